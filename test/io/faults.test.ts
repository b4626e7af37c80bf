// Each fault is brought about for real, through the built command.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { COMMAND, folder, lines, nullfix } from "../support/command.js";

const FILL = "b = nvl(b, 0)";
const table = (rows, b = "") => "a,b\n" + `1,${b}\n`.repeat(rows);

const contents = (root) =>
  Object.fromEntries(
    fs.readdirSync(root).map((name) => [name, fs.readFileSync(path.join(root, name), "latin1")]),
  );

/** What the temporary files hold that a running command has open. They may have no names. */
const temporaries = ({ pid }, root) =>
  fs
    .readdirSync(`/proc/${pid}/fd`)
    .map((fd) => `/proc/${pid}/fd/${fd}`)
    .filter((link) => fs.readlinkSync(link).startsWith(fs.realpathSync(root)))
    .map((link) => fs.readFileSync(link, "latin1"));

/** Runs a script in which `nullfix` is the command, and "$1" the program. */
function shell(script, cwd) {
  const env = { ...process.env, NODE: process.execPath, COMMAND, TMPDIR: cwd };
  const whole = `set -o pipefail; nullfix() { "$NODE" "$COMMAND" "$@"; }; ${script}`;
  return spawnSync("bash", ["-c", whole, "bash", FILL], { cwd, env, encoding: "utf8", maxBuffer: 1 << 26 });
}

/** Starts the command on a pipe that stays open. */
function start(args, cwd) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd, env: { ...process.env, TMPDIR: cwd } });
  onTestFinished(() => child.kill("SIGKILL"));
  child.stdin.on("error", () => {});
  return child;
}

describe.runIf(process.platform === "linux")("a fault leaves the output as it was", () => {
  test("a full device", () => {
    const { status, stderr } = shell('nullfix "$1" in.csv > /dev/full', folder({ "in.csv": table(1) }));
    expect([status, stderr]).toEqual([1, expect.stringContaining("[DISK_FULL]")]);
  });

  test.each(["-i", "--to parquet -o out.csv"])("a limit on file size, with %s", (flags) => {
    const rows = Array.from({ length: 9000 }, (_, i) => `${i},`);
    const files = { "in.csv": lines("a,b", ...rows), "out.csv": "old" };
    const root = folder(files);
    const { status, stderr } = shell(`ulimit -f 8; nullfix "$1" in.csv ${flags}`, root);
    expect([status, stderr]).toEqual([1, expect.stringContaining("[DISK_FULL]")]);
    expect(contents(root)).toEqual(files);
  });

  test("no room to spool a pipe", () => {
    const root = folder({ "in.jsonl": '{"b":1}\n'.repeat(9000) });
    const { status, stderr } = shell('ulimit -f 8; cat in.jsonl | nullfix "$1" -o out.csv', root);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/DISK_FULL[^]*TMPDIR/)]);
    expect(fs.readdirSync(root)).toEqual(["in.jsonl"]);
  });

  // Root obeys a folder's mode only after it gives up the right to override it.
  const humble = process.getuid?.() === 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-all" : "";
  test.runIf(spawnSync("sh", ["-c", `${humble} true`]).status === 0)("an unwritable folder", () => {
    const files = { "in.csv": table(1) };
    const root = folder(files);
    fs.chmodSync(root, 0o555);
    const { status, stderr } = shell(`${humble} "$NODE" "$COMMAND" -i "$1" in.csv`, root);
    fs.chmodSync(root, 0o700);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/in\.csv: \[PERMISSION_DENIED\]/)]);
    expect(contents(root)).toEqual(files);
  });

  test("a truncated gzip, even when bad records are skipped", async () => {
    const cut = gzipSync(table(9999)).subarray(0, -12);
    const root = folder({ "in.csv.gz": cut });
    const { code, stderr } = await nullfix(["-i", "--on-error", "skip", FILL, "in.csv.gz"], { cwd: root });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/in\.csv\.gz.*truncated/)]);
    expect(contents(root)).toEqual({ "in.csv.gz": cut.toString("latin1") });
  });

  test("a worker that exits, even with status 0", async () => {
    const udf = `import { isMainThread } from "node:worker_threads";
      const invoke = (text) => (isMainThread ? text : process.exit(0));
      export default [{ name: "die", inputTypes: ["string"], resultType: "string", invoke }];`;
    const root = folder({ "in.csv": table(40_000, "x".repeat(1000)), "out.csv": "old", "udf.mjs": udf });
    const args = ["-j", "2", "--udf", "./udf.mjs", "a = die(a)", "in.csv", "-o", "out.csv"];
    const { code, stderr } = await nullfix(args, { cwd: root });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/worker|thread/i)]);
    expect(fs.readdirSync(root)).toEqual(["in.csv", "out.csv", "udf.mjs"]);
    expect(fs.readFileSync(path.join(root, "out.csv"), "utf8")).toBe("old");
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])("%s", async (signal) => {
    const root = folder({ "out.csv": "old" });
    const child = start([FILL, "-o", "out.csv", "--rejects", "bad.jsonl"], root);
    child.stdin.write(table(3));
    await vi.waitFor(() => expect(temporaries(child, root)).toContain(table(3, 0)), 30_000);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    const left = Object.entries(contents(root)).filter(([name]) => signal !== "SIGKILL" || name[0] !== ".");
    expect(left).toEqual([["out.csv", "old"]]);
  });

  test("SIGINT while a pipe is being spooled", async () => {
    const root = folder({});
    const child = start([FILL, "--to", "csv"], root);
    child.stdin.write('{"b":1}\n');
    await vi.waitFor(() => expect(temporaries(child, root)).toContain('{"b":1}\n'), 30_000);
    child.kill("SIGINT");
    await once(child, "exit");
    expect(contents(root)).toEqual({});
  });
});

describe.runIf(process.platform === "linux")("an output is written through", () => {
  test("a link", () => {
    const root = folder({ "real.csv": table(1) });
    fs.symlinkSync("real.csv", path.join(root, "link.csv"));
    expect(shell('nullfix -i "$1" link.csv', root).status).toBe(0);
    expect(fs.readlinkSync(path.join(root, "link.csv"))).toBe("real.csv");
    expect(contents(root)).toEqual({ "link.csv": table(1, 0), "real.csv": table(1, 0) });
  });

  test("a FIFO, from a process substitution", () => {
    const root = folder({ "in.csv": table(50_000) });
    execFileSync("mkfifo", [path.join(root, "fifo")]);
    const { stdout } = shell('cat fifo & nullfix "$1" <(cat in.csv) -o fifo; wait', root);
    expect(stdout === table(50_000, 0)).toBe(true);
    expect(fs.statSync(path.join(root, "fifo")).isFIFO()).toBe(true);
  });

  test("a device", () => {
    const { status, stderr } = shell('nullfix "$1" in.csv -o /dev/full', folder({ "in.csv": table(1) }));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/\/dev\/full: \[DISK_FULL\]/)]);
    expect(fs.statSync("/dev/full").isCharacterDevice()).toBe(true);
  });

  test("/dev/stdout, when that appends to a file", () => {
    const root = folder({ "in.csv": table(1), log: "before\n" });
    shell('nullfix "$1" -o /dev/stdout < in.csv >> log', root);
    expect(contents(root).log).toBe(`before\n${table(1, 0)}`);
  });
});

describe.runIf(process.platform === "linux")("pipes", () => {
  // Touching `process.stdout` makes the pipe non-blocking.
  const nonBlocking = `"$NODE" --import 'data:text/javascript,process.stdout' "$COMMAND"`;

  test("a non-blocking one with a slow reader gets everything", () => {
    const root = folder({ "in.csv": table(60_000) });
    const { status, stdout } = shell(
      `${nonBlocking} "$1" in.csv | { read -r h; echo "$h"; sleep 0.1; cat; }`,
      root,
    );
    expect([status, stdout === table(60_000, 0)]).toEqual([0, true]);
  });

  test.each(["nullfix", nonBlocking])("a reader that leaves ends the run quietly (%#)", (command) => {
    const root = folder({ "in.csv": table(60_000) });
    const result = shell(`${command} "$1" in.csv | { sleep 0.3; head -n 1; }`, root);
    expect(result).toMatchObject({ status: 0, stdout: "a,b\n", stderr: "" });
  });

  test("a trickle is answered at once, and a bad record ends the run while the writer stays", async () => {
    const child = start(["b = a + 1"], folder({}));
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk));
    child.stdin.write(table(1));
    await vi.waitFor(() => expect(output).toBe(table(1, 2)), 30_000);
    child.stdin.write("x,\n");
    expect(await once(child, "exit")).toEqual([1, null]);
  });

  test("a file that its own output is appended to is read only as far as it went", () => {
    const root = folder({ "in.csv": table(30_000) });
    expect(shell('ulimit -f 9000; nullfix "$1" in.csv >> in.csv', root).status).toBe(0);
    expect(contents(root)["in.csv"] === table(30_000) + table(30_000, 0)).toBe(true);
  });
});
