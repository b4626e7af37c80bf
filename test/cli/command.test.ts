import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { parseCommandLine } from "../../src/cli/arguments/command-line.js";
import { COMMAND, folder, lines, nullfix } from "../support/command.js";

const TABLE = lines("a,b", "1,");

describe("the call", () => {
  test.each([
    [
      ["--null", "-999", "--null=007", "p", "x"],
      { flags: { null: ["-999", "007"] }, positionals: ["p", "x"] },
    ],
    [["-qij4", "-d", "tab", "p"], { flags: { quiet: true, inPlace: true, jobs: 4, delimiter: "\t" } }],
    [
      ["-e", "a = 1", "profile", "-e", "b = 2"],
      { command: "repair", positionals: ["profile"], recipes: [{ text: "a = 1" }, { text: "b = 2" }] },
    ],
    [["-- a comment\na = 1", "-", "--", "-x.csv"], { positionals: ["-- a comment\na = 1", "-", "-x.csv"] }],
    [["eval", "-abs(1)"], { command: "eval", positionals: ["-abs(1)"] }],
    [["--max-record-size", "2M", "--null", "", "p"], { flags: { maxRecordSize: 2 << 20, null: [""] } }],
    [["spark", "p", "x", "--", "--conf", "k=v"], { positionals: ["p", "x"], rest: ["--conf", "k=v"] }],
  ])("%j", (argv, call) => expect(parseCommandLine(argv)).toMatchObject(call));

  test.each([
    [["--nul", "x"], /no flag --nul/],
    [["--null"], /needs a value/],
    [["--union=no"], /takes no value/],
    [["--to", "xml"], /--to cannot be/],
    [["-j", "0"], /--jobs cannot be/],
    [["-i", "-o", "x"], /Only one of/],
    [["eval", "--union"], /does not go with/],
  ])("%j is refused", (argv, message) => expect(() => parseCommandLine(argv)).toThrow(message));
});

test("a fault in a recipe gives its line, a mark and a remedy", async () => {
  const cwd = folder({ "r.nullfix": "-- fix\r\nb = nvl(b, amout);" });
  const { code, stderr } = await nullfix(["-f", "r.nullfix"], { cwd, stdin: "amount,b\n" });
  expect([code, stderr]).toEqual([
    2,
    lines(
      "nullfix: r.nullfix:2: [UNRESOLVED_COLUMN] There is no column amout.",
      "  b = nvl(b, amout);",
      "             ^^^^^",
      "  Did you mean amount? The columns are amount, b.",
    ),
  ]);
});

test("a file in the program's place is pointed out", async () => {
  expect(await nullfix(["x.csv"], { cwd: folder({ "x.csv": TABLE }) })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/program comes first/),
  });
});

test("skipping says how many, even when quiet", async () => {
  const result = await nullfix(["-q", "--on-error", "skip", "b = a + 1"], {
    stdin: lines("a,b", "x,", "1,"),
  });
  expect(result).toMatchObject({
    code: 0,
    stdout: lines("a,b", "1,2"),
    stderr: expect.stringMatching(/Skipped 1 bad record of 2/),
  });
});

test.each([
  [[], /csv spans/],
  [["--disallow-code-generation-from-strings"], /interpreted, over rows/],
  [["--jitless"], /generated, over rows/],
])("under node %j the engine is chosen by itself, and gives the same", async (nodeFlags, engine) => {
  const program = "b = nvl(b, a + 0.50)";
  const [ran, explained] = await Promise.all([
    nullfix([program], { stdin: TABLE, nodeFlags }),
    nullfix(["explain", program], { nodeFlags }),
  ]);
  expect(ran.stdout).toBe(lines("a,b", "1,1.50"));
  expect(explained.stdout).toMatch(engine);
});

test("explain gives types, nullability, memory, passes and code", async () => {
  const { stdout } = await nullfix([
    "explain",
    "--code",
    "--schema",
    "a decimal(10,2)",
    "a = zeroifnull(a); fill b median",
  ]);
  for (const part of [
    "a: decimal(12,2), not null",
    "8 bytes each",
    "Passes:  2",
    "function (progress, stop)",
  ])
    expect(stdout).toContain(part);
});

test("eval reports a batch line by line", async () => {
  const { code, stdout } = await nullfix(["eval", "--json"], { stdin: lines("1.5", "1 / 0", "null") });
  expect([
    code,
    ...stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ]).toMatchObject([0, { type: "decimal(2,1)", value: "1.5" }, { error: "DIVIDE_BY_ZERO" }, { value: null }]);
});

test("help opens with an example, and fits 80 columns", async () => {
  const { stdout } = await nullfix(["--help"]);
  expect(stdout.indexOf("Examples:")).toBeLessThan(stdout.indexOf("Usage:"));
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test("completion offers flags and their choices", async () => {
  const offered = async (...words) =>
    (
      await nullfix(["--get-yargs-completions", "nullfix", ...words], { env: { SHELL: "bash" } })
    ).stdout.split("\n");
  expect(await offered("--nu")).toContain("--null-in");
  expect(await offered("--to", "")).toContain("parquet");
});

describe("on a pipe that stays open", () => {
  function start(program) {
    const child = spawn(process.execPath, [COMMAND, program]);
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (seen[name] += chunk));
    child.stdin.on("error", () => {}).write(TABLE);
    return { child, seen, closed: once(child, "close") };
  }

  test("records come out at once, and a closed output ends the run quietly", async () => {
    const { child, seen, closed } = start("b = nvl(b, a)");
    await expect.poll(() => seen.stdout, { timeout: 30_000 }).toBe(lines("a,b", "1,1"));
    await once(child.stdout.destroy(), "close");
    child.stdin.write("2,\n");
    expect([(await closed)[0], seen.stderr]).toEqual([0, ""]);
  });

  test("a bad record ends the run", async () => {
    const { closed } = start("check b is not null");
    expect((await closed)[0]).toBe(1);
  });
});
