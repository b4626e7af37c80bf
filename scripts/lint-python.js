// Checks every Python file with ruff and mypy, beside the packages whose types those files use.
import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { PYTHON_PEERS } from "../bench/python.js";
import { CACHE, SCIKIT_LEARN, SPARK_VERSION, environment, pinned } from "./python.js";

const peers = pinned({ ...PYTHON_PEERS, ...SCIKIT_LEARN });
const programs = environment("lint", ["ruff==0.17.8", "mypy==2.5.0", `pyspark==${SPARK_VERSION}`, ...peers]);
const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.py"];
const files = execFileSync("git", listing, { encoding: "utf8" }).split("\0").filter(Boolean);

const ruff = ["--no-cache", "--line-length", "110"];
const checks = [
  ["ruff", "check", ...ruff],
  ["ruff", "format", "--diff", ...ruff],
  ["mypy", "--strict", "--follow-untyped-imports", "--cache-dir", path.join(CACHE, "mypy")],
];
for (const [program, ...args] of checks) {
  const { status } = spawnSync(path.join(programs, program), [...args, ...files], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
