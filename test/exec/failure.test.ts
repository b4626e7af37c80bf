import childProcess, { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { from } from "rxjs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readCsv } from "../../operators/csv/read-csv.js";
import { run } from "../../src/exec/run.js";
import { COMMAND, folder, lines, nullfix, repairText } from "../support/command.js";

const TABLE = lines("a,b", "1,");
const FILLED = lines("a,b", "1,0");
const FILL = "fill b with 0";
const contents = (cwd) =>
  Object.fromEntries(
    fs.readdirSync(cwd).map((name) => [name, fs.readFileSync(path.join(cwd, name), "utf8")]),
  );

describe("a quote that never closes", () => {
  const STRAY = lines("a,b", "1,", '"x,', "2,", "3,");

  test.each(["auto", "reference"])("cannot be skipped with the lines after it (%s)", async (engine) => {
    for (const [program, end] of [
      [FILL, "\n"],
      ["fill b backward", "\r\n"],
      [FILL, "\r"],
    ]) {
      await expect(
        repairText(program, STRAY.replaceAll("\n", end), { onError: "skip", engine }),
      ).rejects.toMatchObject({ line: 3, message: expect.stringContaining("the 2 lines after the quote") });
    }
  });

  test("is skipped on the last line, or when its text is kept", async () => {
    for (const last of ['"x,', '"x,\n\n', '"two\nlines","x\n'])
      expect(await repairText(FILL, TABLE + last, { onError: "skip" })).toBe(FILLED);
    const kept = [];
    expect(await repairText(FILL, STRAY, { onReject: ({ record }) => kept.push(record) })).toBe(FILLED);
    expect(kept).toEqual(['"x,\n2,\n3,']);
  });

  test("leaves an input as it was, unless --rejects keeps the lines, which the note counts", async () => {
    const cwd = folder({ "q.csv": STRAY });
    for (const args of [["-i", FILL], ["--preview", FILL], ["profile"]])
      expect(await nullfix([...args, "q.csv", "--on-error", "skip"], { cwd })).toMatchObject({ code: 1 });
    expect(contents(cwd)).toEqual({ "q.csv": STRAY });
    const { stderr } = await nullfix(["-i", FILL, "q.csv", "--rejects", "bad.jsonl"], { cwd });
    expect(stderr).toMatch("Skipped 1 bad record of 2 (3 lines).");
  });

  test("ends readCsv too", async () => {
    const file = path.join(folder({ "q.csv": STRAY }), "q.csv");
    await expect(from(readCsv(file, { onError: "skip" })).forEach(() => {})).rejects.toMatchObject({
      file,
      line: 3,
    });
  });
});

describe.skipIf(process.platform === "win32")("a closed pipe", () => {
  const LONG = TABLE + "1,\n".repeat(300_000);

  /** As under `| head -1`. */
  async function headed(...args) {
    const cwd = folder({ "in.csv": LONG });
    const child = spawn(process.execPath, [COMMAND, FILL, "in.csv", ...args], { cwd });
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    expect(contents(cwd)).toEqual({ "in.csv": LONG });
    return { code, stderr };
  }

  test.each([[["-o", "out.csv"]], [["-i"]]])(
    "is a failure when it is a side file's, with %j",
    async (args) => {
      const stderr = expect.stringContaining("BROKEN_PIPE");
      expect(await headed(...args, "--audit", "/dev/stdout")).toEqual({ code: 1, stderr });
    },
  );

  test("is a quiet end when it is the main output's", async () => {
    expect(await headed("-o", "/dev/stdout")).toEqual({ code: 0, stderr: "" });
    expect(await headed("--audit", "/dev/stdout")).toEqual({ code: 0, stderr: "" });
  });

  test("of the main output leaves the side files unwritten, and says so", async () => {
    const stderr = expect.stringContaining("did not write log.jsonl");
    expect(await headed("--audit", "log.jsonl")).toEqual({ code: 0, stderr });
  });
});

describe("a failed run", () => {
  const PARTS = { "1.csv": TABLE, "2.csv": TABLE, "3.csv": `${TABLE}1,2,3\n`, "4.csv": TABLE };

  test.skipIf(!fs.existsSync("/dev/full"))("replaces no input if a side file cannot be written", async () => {
    const files = { "1.csv": TABLE, "2.csv": TABLE };
    const root = folder(files);
    for (const place of [{ inPlace: true }, { outDir: root }]) {
      const job = { program: FILL, inputs: [root], summaryJson: "/dev/full", ...place };
      await expect(run(job)).rejects.toMatchObject({ code: "DISK_FULL" });
      expect(contents(root)).toEqual(files);
    }
  });

  test("names the inputs that it replaced", async () => {
    const cwd = folder(PARTS);
    const { code, stderr } = await nullfix(["-iq", FILL, ...Object.keys(PARTS)], { cwd });
    expect([code, stderr]).toEqual([1, expect.stringContaining("leave out of a retry: 1.csv, 2.csv. ")]);
    expect(contents(cwd)).toEqual({ ...PARTS, "1.csv": FILLED, "2.csv": FILLED });
  });

  test("names them in a note when the error is the caller's own", async () => {
    const root = folder(PARTS);
    const [mine, notes] = [new Error("mine"), []];
    const onReject = () => {
      throw mine;
    };
    const job = {
      program: FILL,
      inputs: [root],
      inPlace: true,
      onReject,
      onNote: (note) => notes.push(note),
    };
    await expect(run(job)).rejects.toBe(mine);
    expect(notes).toEqual([expect.stringMatching(/1\.csv, .*2\.csv\. /)]);
  });

  test("replaces no input whose changes the audit log would lack", async () => {
    const root = folder(PARTS);
    const job = { program: FILL, inputs: [root], inPlace: true, audit: path.join(root, "log") };
    await expect(run(job)).rejects.toMatchObject({ hint: expect.not.stringContaining("replaced") });
    expect(contents(root)).toEqual(PARTS);
  });
});

describe.skipIf(process.platform !== "linux")("a replaced file", () => {
  const realSpawn = childProcess.spawn;
  const hasAcls = (file) => spawnSync("setfacl", ["-m", "u:1234:rw", file]).status === 0;
  const aclOf = (file) => execFileSync("getfacl", ["-cnp", file], { encoding: "utf8" });

  /** Makes the tools whose names match seem not to be installed. */
  function hide(pattern) {
    const spy = vi.spyOn(childProcess, "spawn");
    spy.mockImplementation((tool, ...rest) =>
      realSpawn(pattern.test(tool) ? "/no/such/tool" : tool, ...rest),
    );
    onTestFinished(() => spy.mockRestore());
  }

  test.for([/acl$/, /(cp|ls)$/])(
    "keeps its ACL, and gains none from its folder, without %s",
    async (tools, { skip }) => {
      const root = folder({ "private.csv": TABLE, "plain.csv": TABLE });
      const files = ["private.csv", "plain.csv"].map((name) => path.join(root, name));
      fs.chmodSync(files[0], 0o600);
      if (!hasAcls(files[0])) skip();
      execFileSync("setfacl", ["-d", "-m", "u:4321:rw", root]);
      const before = files.map(aclOf);
      hide(tools);
      await run({ program: FILL, inputs: files, inPlace: true });
      expect(files.map(aclOf)).toEqual(before);
      expect(contents(root)).toEqual({ "private.csv": FILLED, "plain.csv": FILLED });
    },
  );

  test("needs no process of its own among many that have no ACL", async () => {
    const names = Array.from({ length: 20 }, (_, at) => `${at}.csv`);
    const root = folder(Object.fromEntries(names.map((name) => [name, TABLE])));
    for (const name of names) fs.chmodSync(path.join(root, name), 0o660);
    hide(/cp$|acl$/);
    await run({ program: FILL, inputs: [root], inPlace: true });
    expect(names.map((name) => fs.statSync(path.join(root, name)).mode & 0o777)).toEqual(
      names.map(() => 0o660),
    );
  });

  test("gives its group no more than others get, where no tool can copy an ACL", async () => {
    const file = path.join(folder({ "in.csv": TABLE }), "in.csv");
    fs.chmodSync(file, 0o660);
    hide(/./);
    const notes = [];
    await run({ program: FILL, inputs: [file], inPlace: true, onNote: (note) => notes.push(note) });
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    expect(notes).toEqual([expect.stringContaining("in.csv gets the mode 600")]);
  });
});
