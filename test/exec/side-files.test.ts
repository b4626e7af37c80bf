import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { run } from "../../src/exec/run.js";
import { createTransform } from "../../src/exec/transform.js";
import { COMMAND, folder, lines, nullfix } from "../support/command.js";

const TABLE = lines("a,b", "1,", "x,2");
const FILLED = lines("a,b", "1,0", "x,2");
const FILL = "fill b with 0";
const read = (cwd, name) => fs.readFileSync(path.join(cwd, name), "utf8");
const onUnix = test.skipIf(process.platform === "win32");

/** Runs the command with standard input or output redirected to files, as `<` and `>` do. */
function redirected(args, cwd, { from, to }) {
  const fds = [from && fs.openSync(path.join(cwd, from), "r"), to && fs.openSync(path.join(cwd, to), "w")];
  const stdio = [fds[0] ?? "ignore", fds[1] ?? "pipe", "pipe"];
  const result = spawnSync(process.execPath, [COMMAND, ...args], { cwd, stdio, encoding: "utf8" });
  for (const fd of fds) if (fd) fs.closeSync(fd);
  return result;
}

describe("a side file", () => {
  const WRITTEN = {
    rejects: '{"file":"in.csv","line":3,"error":"CAST_INVALID_INPUT","message":"No.","record":"x,2"}\n',
    audit:
      '{"file":"in.csv","line":2,"column":"b","before":null,"after":"0","statement":"fill b with 0","source":"0"}\n',
    summaryJson: `${JSON.stringify({ read: 2, written: 2, dropped: 0, rejected: 0, statements: [] }, null, 2)}\n`,
  };
  const DATA = [
    TABLE,
    gzipSync(TABLE),
    gzipSync(TABLE).subarray(0, 12),
    '{"file":"app.js","line":3,"error":"E","message":"a log of some other tool"}\n',
    `${WRITTEN.rejects}${WRITTEN.audit}`,
  ];

  async function attempt(option, content, more) {
    const cwd = folder({ "in.csv": TABLE, side: content });
    const [input, output, side] = ["in.csv", "out.csv", "side"].map((name) => path.join(cwd, name));
    const job = { program: `${FILL}; check a = 1`, inputs: [input], output, onError: "skip" };
    const code = await run({ ...job, [option]: side, ...more }).then(
      () => "done",
      (error) => error.code,
    );
    return { code, kept: fs.readFileSync(side).equals(Buffer.from(content)), written: fs.readFileSync(side) };
  }

  test.each(Object.keys(WRITTEN))("%s replaces only an empty file or its own kind", async (option) => {
    const { [option]: own, ...others } = WRITTEN;
    const { written } = await attempt(option, "");
    for (const content of [own, gzipSync(own), own.repeat(option === "summaryJson" ? 1 : 2000), written])
      expect(await attempt(option, content)).toMatchObject({ code: "done" });
    for (const content of [...DATA, ...Object.values(others)])
      expect(await attempt(option, content)).toMatchObject({ code: "INVALID_OPTION", kept: true });
    expect(await attempt(option, TABLE, { force: true })).toMatchObject({ code: "done", kept: false });
  });

  test("of rejects is known by a first record that is very long", async () => {
    const long = WRITTEN.rejects.replace("x,2", "x".repeat(200_000));
    expect(await attempt("rejects", long)).toMatchObject({ code: "done", kept: false });
  });

  test("never replaces an input, by any link, even with force", async () => {
    const cwd = folder({ "in.csv": TABLE });
    const [input, rejects] = [path.join(cwd, "in.csv"), path.join(cwd, "link")];
    fs.linkSync(input, rejects);
    await expect(run({ program: FILL, inputs: [input], rejects, force: true })).rejects.toThrow("an input");
  });

  test("is checked by createTransform too", async () => {
    const cwd = folder({ "jan.csv": TABLE });
    const transform = createTransform(FILL, { audit: path.join(cwd, "jan.csv") });
    await expect(pipeline([TABLE], transform.resume())).rejects.toThrow("is not an audit log");
    expect(read(cwd, "jan.csv")).toBe(TABLE);
  });

  test("does not replace a recipe or a module", async () => {
    const cwd = folder({ "in.csv": TABLE, "r.nf": "", "f.mjs": "export default [];" });
    const args = ["-f", "r.nf", "--udf", "f.mjs", "in.csv", "--audit"];
    for (const [file, what] of Object.entries({ "r.nf": "a recipe", "f.mjs": "a --udf module" })) {
      const stderr = expect.stringContaining(what);
      expect(await nullfix([...args, file], { cwd })).toMatchObject({ code: 2, stderr });
    }
  });

  onUnix("does not replace the file behind standard input or output, but may be /dev/stdout", () => {
    const cwd = folder({ "in.csv": TABLE });
    expect(redirected([FILL, "--rejects", "in.csv"], cwd, { from: "in.csv" }).stderr).toMatch(
      "standard input",
    );
    expect(redirected([FILL, "in.csv", "--audit", "o"], cwd, { to: "o" }).stderr).toMatch("standard output");
    expect(read(cwd, "in.csv")).toBe(TABLE);
    const args = [FILL, "in.csv", "-o", "out.csv", "--audit", "/dev/stdout"];
    expect(redirected(args, cwd, { to: "log" }).status).toBe(0);
    expect(JSON.parse(read(cwd, "log"))).toMatchObject({ after: "0" });
  });

  test("that is a profile page replaces only a profile page", async () => {
    const cwd = folder({ "in.csv": TABLE, "index.html": "<!doctype html><title>Mine</title>" });
    const page = async (...args) => (await nullfix(["profile", "in.csv", "--html", ...args], { cwd })).code;
    expect(await page("index.html")).toBe(2);
    expect(await page("index.html", "--force")).toBe(0);
    expect(read(cwd, "index.html")).not.toMatch("--force");
    expect(await page("index.html")).toBe(0);
  });
});

describe("an output inside an input folder is not read", () => {
  test("so a run can be repeated", async () => {
    for (const [option, name, result] of [
      ["output", "all.csv", "all.csv"],
      ["outDir", "out", "out/1.csv"],
    ]) {
      const root = folder({ "1.csv": TABLE });
      const [audit, summaryJson] = [path.join(root, "audit.jsonl"), path.join(root, "summary.json")];
      const notes = [];
      const job = { program: FILL, inputs: [root], [option]: path.join(root, name), audit, summaryJson };
      await run(job);
      expect(await run({ ...job, onNote: (note) => notes.push(note) })).toMatchObject({ read: 2 });
      expect(read(root, result)).toBe(FILLED);
      expect(notes).toContain(`${job[option]} is an output of this run, so it is not read as an input.`);
    }
  });

  test("unless it is named, or the folder is its own --out-dir", async () => {
    const root = folder({ "1.csv": TABLE });
    const output = path.join(root, "1.csv");
    await expect(run({ program: FILL, inputs: [root], output })).rejects.toThrow("which is an output");
    expect(await run({ program: FILL, inputs: [output], output })).toMatchObject({ read: 2 });
    expect(await run({ program: FILL, inputs: [root], outDir: root })).toMatchObject({ read: 2 });
  });

  test("but another hard link to it is", async () => {
    const root = folder({ "1.csv": TABLE });
    const output = path.join(root, "all.csv");
    fs.linkSync(path.join(root, "1.csv"), output);
    expect(await run({ program: FILL, inputs: [root], output })).toMatchObject({ read: 2 });
  });

  onUnix("when standard output is redirected to it", () => {
    const cwd = folder({ "d/1.csv": TABLE });
    expect(redirected([FILL, "d"], cwd, { to: "d/all.csv" })).toMatchObject({ status: 0, stderr: "" });
    expect(read(cwd, "d/all.csv")).toBe(FILLED);
  });
});
