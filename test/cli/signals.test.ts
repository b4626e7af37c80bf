// Each run is stuck in a computation that would never end, so only a signal that acts at once lets a test pass.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { COMMAND, folder, nullfix } from "../support/command.js";

const UDF = `import fs from "node:fs";
import { isMainThread } from "node:worker_threads";
function invoke(text) {
  // The main thread must not finish before the worker has started.
  if (isMainThread) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2);
  if (text !== "stop" && (text !== "worker" || isMainThread)) return text;
  fs.writeSync(2, "stuck");
  return String(/^(\\w+\\s?)*$/.test("a".repeat(99) + "!"));
}
export default [{ name: "slow", inputTypes: ["string"], resultType: "string", invoke }];`;
const NO_UNNAMED_FILES = `const fs = require("node:fs"), { openSync, constants } = fs;
fs.openSync = (file, flags, mode) => {
  if (flags & constants.O_DIRECTORY) throw Object.assign(new Error(), { code: "ENOTSUP" });
  return openSync(file, flags, mode);
};`;
const TABLE = "a,b\nx,\nstop,\n";
const FILES = { "udf.mjs": UDF, "old.cjs": NO_UNNAMED_FILES, "in.csv": TABLE, "out.csv": "old" };
const SLOW = "a = slow(a)";

const contents = (root) =>
  Object.fromEntries(
    fs.readdirSync(root).map((name) => [name, fs.readFileSync(path.join(root, name), "utf8")]),
  );

/** Sends the signal once the run is stuck, and expects the folder to be as it was. */
async function interrupt(signal, args, { files, stdin = "", nodeFlags = [], until = "exit" } = {}) {
  const cwd = folder({ ...FILES, ...files });
  const before = contents(cwd);
  const command = [...nodeFlags, COMMAND, ...args, "--udf", "./udf.mjs"];
  const child = spawn(process.execPath, command, {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
    detached: true,
  });
  onTestFinished(() => child.kill("SIGKILL"));
  child.stdin.end(stdin);
  child.stdout.resume();
  expect(String(await once(child.stderr, "data"))).toMatch(/^stuck/);
  // A terminal signals the whole group.
  process.kill(-child.pid, signal);
  expect(await once(child, until)).toEqual([null, signal]);
  expect(Object.keys(contents(cwd))).toEqual(Object.keys(before));
  expect(contents(cwd)).toEqual(before);
}

describe.runIf(process.platform === "linux")("a signal ends a long computation, and leaves no file", () => {
  test.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])("%s", (signal) =>
    interrupt(signal, [SLOW, "in.csv", "-o", "out.csv", "--rejects", "bad.jsonl", "--audit", "log.jsonl"]),
  );

  test.each([
    [[SLOW, "in.csv"]],
    [["-i", SLOW, "in.csv"]],
    [[SLOW, "in.csv", "--preview"]],
    [["eval", "slow('stop')"]],
    [["explain", "a = slow('stop')", "in.csv"]],
  ])("%j", (args) => interrupt("SIGINT", args));

  test("with a pipe spooled for a second pass", () =>
    interrupt("SIGTERM", [`fill b mean; ${SLOW}`, "-o", "out.parquet"], { stdin: TABLE }));

  test("on a worker", () =>
    interrupt("SIGTERM", [SLOW, "in.csv", "-o", "out.csv", "--jobs", "2"], {
      files: { "in.csv": `a,b\n${`worker,${"x".repeat(1000)}\n`.repeat(30_000)}` },
    }));

  test("with several outputs", () =>
    interrupt("SIGINT", ["-i", SLOW, "in.csv", "two.csv"], { files: { "two.csv": TABLE }, until: "close" }));

  test("on a file system that has no files without names", () =>
    interrupt("SIGINT", [SLOW, "in.csv", "-o", "out.csv"], {
      nodeFlags: ["-r", "./old.cjs"],
      until: "close",
    }));
});

test.runIf(process.platform === "linux").each([10, 10_000])(
  "an output of %i kB arrives whole, with the mode of a new file",
  async (size) => {
    const table = `a,b\n${`1,${"x".repeat(997)}\n`.repeat(size)}`;
    const cwd = folder({ "in.csv": table });
    expect((await nullfix(["", "in.csv", "-o", "out.csv"], { cwd })).code).toBe(0);
    const [input, output] = ["in.csv", "out.csv"].map((name) => fs.statSync(path.join(cwd, name)));
    expect([output.mode, output.nlink]).toEqual([input.mode, 1]);
    expect(fs.readdirSync(cwd)).toEqual(["in.csv", "out.csv"]);
    expect(contents(cwd)["out.csv"] === table).toBe(true);
  },
);
