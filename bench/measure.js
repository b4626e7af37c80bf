// Times whole processes. Peak memory comes from GNU time, where there is one.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const NULLFIX = [process.execPath, fileURLToPath(new URL("../dist/nullfix.cjs", import.meta.url))];

export const SCRATCH = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-bench-"));
process.on("exit", () => fs.rmSync(SCRATCH, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const GNU_TIME = ["time", "gtime"].find((name) => spawnSync(name, ["-f", "%M", "true"]).status === 0);
const PEAK_FILE = path.join(SCRATCH, "peak");

/** Starts a command. `done` gives its seconds and its peak resident megabytes, or rejects if it fails. */
export function start(command, { stdin = "ignore", stdout, env }) {
  const [program, ...args] = GNU_TIME ? [GNU_TIME, "-f", "%M", "-o", PEAK_FILE, ...command] : command;
  const began = performance.now();
  const child = spawn(program, args, { stdio: [stdin, stdout, "pipe"], env });
  let complaint = "";
  child.stderr.on("data", (chunk) => (complaint = (complaint + chunk).slice(-2000)));
  const done = once(child, "close").then(([code]) => {
    const seconds = (performance.now() - began) / 1000;
    if (code !== 0) throw new Error(`it exited with ${code}: ${complaint.trim()}`);
    return { seconds, megabytes: GNU_TIME && (Number(fs.readFileSync(PEAK_FILE, "utf8")) * 1024) / 1e6 };
  });
  return { child, done };
}

/** Runs a command that names `output` or else writes it to standard output. */
export async function measure(command, output, { env, sideFile }) {
  // Freeing an old output's pages takes time that no contender should be charged for.
  for (const file of [output, sideFile]) if (file) fs.rmSync(file, { recursive: true, force: true });
  const stdout = command.includes(output) ? "ignore" : fs.openSync(output, "w");
  try {
    return await start(command, { stdout, env }).done;
  } finally {
    if (stdout !== "ignore") fs.closeSync(stdout);
  }
}
