import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { readBytecode, writeBytecode } from "./bytecode.js";
import type * as roles from "./roles.js";

type Bundle = (
  module: object,
  load: NodeJS.Require,
  filename: string,
  importer: (url: string) => Promise<unknown>,
) => void;

interface BytecodeSaver {
  /** For the build: saves the bytecode that the package ships. */
  saveBytecode(): void;
  /** Saves bytecode beside the bundle, if there was none for this Node and the folder is this user's own. */
  saveMissingBytecode(): void;
}

/** Loads the command's bundle with saved bytecode, since compiling it would take as long as Node's own start. */
export function launch(): typeof roles & BytecodeSaver {
  const filename = path.join(__dirname, "command.bundle");
  const shipped = path.join(__dirname, "command.bytecode");
  const local = path.join(__dirname, `command-${process.version}-${process.arch}.bytecode`);
  const bundle = fs.readFileSync(filename);
  const cachedData = readBytecode(local, bundle) ?? readBytecode(shipped, bundle);
  const script = new vm.Script(bundle.toString("latin1"), { filename, cachedData });
  const module = { exports: {} as typeof roles };
  (script.runInThisContext() as Bundle)(module, require, filename, (url) => import(url));
  return {
    ...module.exports,
    saveBytecode: () => writeBytecode(shipped, bundle, script.createCachedData()),
    saveMissingBytecode() {
      if (cachedData && !script.cachedDataRejected) return;
      // V8 refuses bytecode that was made under other flags, so it would be of no use to a plain run.
      if (process.execArgv.length > 0 || process.env.NODE_OPTIONS) return;
      try {
        if (isOwnFolder(__dirname)) writeBytecode(local, bundle, script.createCachedData());
      } catch {
        // A read-only or full disk costs only start-up time.
      }
    },
  };
}

/** Windows has no such owners or modes. There, whoever can write the folder can change the bundle too. */
function isOwnFolder(folder: string): boolean {
  const { uid, mode } = fs.statSync(folder);
  return !process.geteuid || (uid === process.geteuid() && (mode & 0o002) === 0);
}
