import { describe, expect, test } from "vitest";
import { readCsv, repair } from "../../operators/index.js";
import { compile, evaluate, run } from "../../src/index.js";
import { folder, lines, nullfix, repairBytes, repairText } from "../support/command.js";
import { ENGINES, observe } from "../support/engines.js";
import { collect } from "../support/sources.js";

describe.each(ENGINES)("CSV, on the %s engine", (engine) => {
  test.each([
    ["fill b with A; d = c", "a,b,c", lines("1,,3", "4,5,6"), lines("1,1,3,3", "4,5,6,6")],
    ["fill `x,y` with 0", " a , `x,y` ", lines("1,"), lines("1,0")],
    ["fill c with 0", ["a", "b", "c"], lines("1,2", "3,4,"), lines("1,2,0", "3,4,0")],
    ["fill b with 0", "a,b", lines("x,y,z;"), lines("x,y,z;0")],
    ["fill a with 0", "a", lines("", "1"), lines("0", "1")],
  ])("%s with %j", async (program, columns, input, output) => {
    expect(await repairText(program, input, { columns, engine })).toBe(output);
  });

  test("a first record that is too long is bad", async () => {
    const { error } = await observe("", lines("1,2,3"), { columns: "a,b", engine });
    expect(error).toMatchObject({ code: "MALFORMED_RECORD", line: 1 });
  });
});

test("a header under --columns gets a note, and --skip passes it through", async () => {
  const input = lines("a,B", "1,");
  expect((await observe("", input, { columns: "a,b" })).notes).toEqual([expect.stringContaining("--skip")]);
  const renamed = await observe('set columns = "x,y"; set skip = 1; fill y with x', input);
  expect(renamed).toMatchObject({ text: lines("a,B", "1,1"), notes: [] });
});

test("readCsv takes the names", async () => {
  const file = `${folder({ "t.csv": "1,\n" })}/t.csv`;
  expect(await collect(readCsv(file, { columns: ["a", "b"] }))).toEqual([{ a: "1", b: null }]);
});

const UNLISTED = ["fill qyt with 0", "x = QTY", "drop extra", "fill z* with 0", "z.a = 1", "select extra"];

test.each(UNLISTED)("%s names no listed key", async (program) => {
  const options = { columns: ["id", "qty"] };
  const unresolved = expect.objectContaining({ code: "UNRESOLVED_COLUMN" });
  expect(() => repair(program, options)).toThrow(unresolved);
  for (const to of ["jsonl", "csv"])
    await expect(repairText(program, '{"extra":1}\n', { ...options, to })).rejects.toThrow(unresolved);
});

test("other keys are kept, and the listed ones come first in a table or a range", async () => {
  const options = { columns: "q1,q2,q3" };
  const input = lines('{"x":null,"q3":3,"q2":2}');
  expect(await repairText("n = q3; n = n + 1; fill * with 0", input, options)).toBe(
    lines('{"x":0,"q3":3,"q2":2,"n":4}'),
  );
  expect(await repairText("", input, { ...options, to: "csv" })).toBe(lines("q1,q2,q3,x", ",2,3,"));
  const record = { x: null, q3: 3, q2: 2 };
  expect(compile("v = coalesce(q1..q3)", options).apply(record)).toEqual({ ...record, v: 2 });
  expect(() => evaluate("x", record, options)).toThrow("no column x");
});

test.each([["a,,b"], ["a,b,a"], [[]], [[1]], [7]])("%j is refused", (columns) => {
  expect(() => compile("", { columns })).toThrow(expect.objectContaining({ code: "INVALID_OPTION" }));
});

test("Parquet is refused", async () => {
  const root = folder({ "t.parquet": await repairBytes("", "a\n1\n", { to: "parquet" }) });
  await expect(
    run({ program: "", inputs: [`${root}/t.parquet`], columns: "b", output: `${root}/t.csv` }),
  ).rejects.toThrow("names its own");
});

test("explain and sql need no input", async () => {
  const [explained, sql] = await Promise.all(
    ["explain", "sql"].map((command) => nullfix([command, "--columns", "a,b c", "fill * with 0"])),
  );
  expect(explained.stdout).toContain("Columns: a, `b c`");
  expect(sql.stdout).toContain("AS `b c`");
  expect(explained.stderr + sql.stderr).toBe("");
});
