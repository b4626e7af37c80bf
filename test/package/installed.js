// The project in which scripts/test-package.js has installed the packed package.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

if (!process.env.PACKED) throw new Error("Run these tests with `npm run test:package`.");
const packed = JSON.parse(process.env.PACKED);

export const { tarball, otherNodes } = packed;
export const installedAt = path.join(packed.home, "node_modules/nullfix");

/** A new folder, and ways to work in it. `run` and `node` give what is printed, and throw if the program fails. */
function projectIn(parent) {
  const home = fs.mkdtempSync(path.join(parent, "project-"));
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: home, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
  return {
    home,
    run,
    node: (...args) => run(process.execPath, ...args),
    write: (file, text) => fs.writeFileSync(path.join(home, file), text),
    read: (file) => fs.readFileSync(path.join(home, file), "utf8"),
  };
}

/** A folder of ES modules that can import the package. Each test file has its own. */
export const app = projectIn(packed.home);

/** A folder from which no package can be reached. */
export const emptyProject = () => projectIn(packed.scratch);

/** Runs one of this repository's development tools, and gives its status and all that it printed. */
export function tool(name, ...args) {
  try {
    return { status: 0, printed: app.run(path.resolve("node_modules/.bin", name), ...args) };
  } catch ({ status, stdout, stderr }) {
    return { status, printed: stdout + stderr };
  }
}

/** Has a project's Node note in loaded.txt each worker that answers and each kernel that starts. */
export function witness(project) {
  project.write("loaded.txt", "");
  return ["--require", path.resolve("test/package/apps/witness.cjs")];
}
