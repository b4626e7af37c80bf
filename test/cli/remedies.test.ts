import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { COMMAND, folder, lines, nullfix } from "../support/command.js";

/** Runs a command line as a user would type it. */
const typed = (line, options) =>
  execFileSync("sh", ["-c", `nullfix() { "$NODE" "$COMMAND" "$@"; }; ${line}`], {
    env: { ...process.env, NODE: process.execPath, COMMAND },
    encoding: "utf8",
    stdio: "pipe",
    ...options,
  });

const faultOf = async (args, stdin) => (await nullfix(args, { stdin })).stderr;

test("a remedy can be pasted inside the shell's single quotes", async () => {
  const input = lines("unit price,n", "$1'200.50,1", ",2", "$0.125,3");
  const [statement] = /`unit price` = .*;/.exec(await faultOf(["fill `unit price` mean"], input));
  expect(typed(`nullfix '${statement} fill \`unit price\` mean'`, { input })).toBe(
    lines("unit price,n", "1200.50,1", "600.3125,2", "0.125,3"),
  );
});

test("the mean of a text column has two ways out, and both keep every record", async () => {
  const input = lines("a,b", "1,x", ",y", "3,");
  const ways = [...(await faultOf(["fill * mean"], input)).matchAll(/`(fill .*?)`/g)].map(([, way]) => way);
  expect(typed(`nullfix '${ways.join("; ")}'`, { input })).toBe(lines("a,b", "1,x", "2,y", "3,x"));
});

test("the remedy for a null on the axis keeps the records that are to be filled", async () => {
  const [program, input] = ["fill v linear along t", lines("t,v", "1,1", ",7", "2,", "3,3")];
  const [statement] = /dropna.*;/.exec(await faultOf([program], input));
  expect(typed(`nullfix '${statement} ${program}'`, { input })).toBe(lines("t,v", "1,1", "2,2", "3,3"));
});

test("the hint on a disguised null spares a column in which it is a value", async () => {
  const input = lines("n,country", "1,NO", "NA,NA", "2,SE", "3,DK");
  const [, flag] = /Add (.*) if/.exec(await faultOf(["fill n, country with 0"], input));
  expect(typed(`nullfix 'fill n, country with 0' ${flag}`, { input })).toBe(input.replace("NA,", "0,"));
});

const counting = Array.from({ length: 200 }, (_, index) => `${index},1`);

test.each([
  ["the mean of text", ["fill * mean"], lines("a,b", "1,x", ",y")],
  ["an axis that descends", ["fill v linear along t"], lines("t,v", "3,1", "2,", "1,3")],
  ["a late spike on the axis", ["fill v linear along t"], lines("t,v", ...counting, "9999,1", "201,1")],
  ["a wrong type", ["", "--schema", "a int"], lines("a,b", "x,1", "y,2")],
  ["a wrong delimiter", ["", "-d", ","], lines("a;b", "1,5;2", "2,5;3")],
  ["a wrong format", ["", "--from", "jsonl"], lines("a,b", "1,2")],
  ["an open quote", [""], lines("t,v", ...counting, '"1,1', ...counting)],
])("skipping is not advised for %s", async (_, args, stdin) => {
  const { code, stderr } = await nullfix(args, { stdin });
  expect(code).toBe(1);
  expect(stderr).not.toMatch(/--on-error|--rejects/);
});

test("a stray record far into the input can be set aside", async () => {
  const input = lines("t,v", ...counting, "x,1");
  const [flag] = /--rejects FILE/.exec(await faultOf(["t = t + 0"], input));
  expect(typed(`nullfix 't = t + 0' ${flag}`, { input, cwd: folder() })).toBe(lines("t,v", ...counting));
});

test.each([
  [["--sep", ";"], "a;b\n;1\n", "a;b\n0;1\n"],
  [["-F;"], "a;b\n;1\n", "a;b\n0;1\n"],
  [["--na-values=NA,n/a,$x"], "a,b,c\nNA,n/a,$x\n", "a,b,c\n0,0,0\n"],
  [["--na_values", "-999"], "a,b\n-999,1\n", "a,b\n0,1\n"],
  [["--ojsonl"], "a,b\nx,y\n", '{"a":"x","b":"y"}\n'],
  [["--headerless"], ",1\n", "0,1\n"],
])("%j is answered with flags that do the same", async (flags, input, output) => {
  const [, ours] = /In nullfix, write: (.*)/.exec(await faultOf(["fill * with 0", ...flags], input));
  expect(typed(`nullfix 'fill * with 0' ${ours}`, { input })).toBe(output);
});

test.each([
  [["profle", "t.csv"], "`nullfix profile`"],
  [["profle", "t.csv", "--html", "t.html"], "`nullfix profile`"],
  [["describe", "t.csv"], "`nullfix profile`"],
  [["help"], "`nullfix --help`"],
  [["preview", "", "t.csv"], "`nullfix --preview`"],
  [["profile", "t.csv", "-o", "t.html"], "It goes with a repair and `nullfix explain`."],
  [["fill unit price with 0", "t.csv"], "backticks"],
  [["fill a with 0 by b", "t.csv"], "`fill COLUMNS mean by COLUMNS`"],
  [['set nul = "NA"', "t.csv"], "Did you mean null?"],
  [["a = to_date(a, '%Y-%m-%d')", "t.csv"], "write yyyy-MM-dd"],
  [["ffill", "t.csv"], "fill * forward"],
  [["fill", "a", "with", "0", "t.csv"], "put it in quotes"],
  [["", "--inplace", "t.csv"], "write: --in-place\n"],
  [["", "--header", "t.csv"], "leave this out"],
  [["", "--ansi", "t.csv"], "leave it out"],
])("%j is told %s", async (args, remedy) => {
  const { code, stderr } = await nullfix(args, { cwd: folder({ "t.csv": "a\n1\n" }) });
  expect([code, stderr]).toEqual([2, expect.stringContaining(remedy)]);
});

test.each([
  [["", "t.csv", "out.csv"], "put -o before it"],
  [["", "t.csv", "--null", "NA", "-999"], "--null -999"],
])("the missing input of %j is told %s", async (args, remedy) => {
  const { stderr } = await nullfix(args, { cwd: folder({ "t.csv": "a\n1\n" }) });
  expect(stderr).toContain(remedy);
});

test("a file's name is quoted in the command that is advised", async () => {
  const cwd = folder({ "a$b's.csv": lines("a,b", ",1") });
  const [command] = /nullfix 'fill.*/.exec((await nullfix(["a$b's.csv"], { cwd })).stderr);
  expect(typed(command, { cwd })).toBe(lines("a,b", "0,1"));
});
