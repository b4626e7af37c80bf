import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import type * as roles from "./roles.js";

type Bundle = (
  module: object,
  load: NodeJS.Require,
  filename: string,
  importer: (url: string) => Promise<unknown>,
) => void;

/**
 * Loads the command's bundle with the bytecode that the build saved for it, since compiling it would take as
 * long as Node's own start. V8 ignores bytecode that another version of Node made.
 */
export function launch(): typeof roles & { saveBytecode(): void } {
  const filename = path.join(__dirname, "command.bundle");
  const bytecode = path.join(__dirname, "command.bytecode");
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new vm.Script(fs.readFileSync(filename, "latin1"), { filename, cachedData });
  const module = { exports: {} as typeof roles };
  (script.runInThisContext() as Bundle)(module, require, filename, (url) => import(url));
  return { ...module.exports, saveBytecode: () => fs.writeFileSync(bytecode, script.createCachedData()) };
}
