// Builds the released commit from git, with its own locked dependencies, once for each machine.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const COMMIT = "68f7b1a2f4f4067792159acd914b0b0e64102dc0";
const CACHE = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "nullfix");

export const TREE_ROOT = fileURLToPath(new URL("../..", import.meta.url));
// It lies outside the tree so that it cannot fall back on the tree's node_modules.
export const RELEASE_ROOT = path.join(CACHE, `release-${COMMIT}`);

function requireCommit() {
  const git = (...args) => spawnSync("git", args, { cwd: TREE_ROOT, encoding: "utf8" });
  if (git("cat-file", "-e", `${COMMIT}^{commit}`).status === 0) return;
  const remedy =
    git("rev-parse", "--is-shallow-repository").stdout?.trim() === "true"
      ? "This clone is shallow. Run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`."
      : "Install git, and run this check in a clone that has the project's history.";
  throw new Error(`The released commit ${COMMIT.slice(0, 7)} cannot be read from git. ${remedy}`);
}

export function setup() {
  if (fs.existsSync(RELEASE_ROOT)) return;
  requireCommit();
  console.log(`Building the release in ${RELEASE_ROOT}`);
  fs.mkdirSync(CACHE, { recursive: true });
  const cwd = fs.mkdtempSync(path.join(CACHE, "building-"));
  const execute = (command, ...args) => execFileSync(command, args, { cwd, stdio: "inherit" });
  try {
    execute("git", "-C", TREE_ROOT, "archive", "--output", path.join(cwd, "source.tar"), COMMIT);
    execute("tar", "-xf", "source.tar");
    execute("npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
    execute("npm", "run", "build");
    // The release crashes on bytecode that another patch release of Node saved, and runs well without any.
    fs.rmSync(path.join(cwd, "dist/command.bytecode"));
    // The rename comes last, so an interrupted build is never taken for a whole one.
    if (!fs.existsSync(RELEASE_ROOT)) fs.renameSync(cwd, RELEASE_ROOT);
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}
