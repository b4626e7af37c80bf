import { describe, expect, test } from "vitest";
import { compile, evaluate } from "../../../src/index.js";
import { lines, nullfix, repairText } from "../../support/command.js";

describe.each(["auto", "interpreted", "reference"])("with the %s engine", (engine) => {
  // The type, the fill, the cell that has a value, what the null becomes, and the type afterwards.
  test.each([
    ["string", "0", "00501", "0", "string"],
    ["string", "1.50", '"x"', "1.50", "string"],
    ["string", "date'2024-01-31'", "soon", "2024-01-31", "string"],
    ["string", "other", "x", '"007"', "string"],
    ["decimal(3,2)", "0", "1.5", "0.00", "decimal(3,2)"],
    ["decimal(3,2)", "'2.5'", "+1.5", "2.50", "decimal(3,2)"],
    ["decimal(3,2)", "10", "1.5", "10.00", "decimal(12,2)"],
    ["decimal(3,2)", "0.125", "1.5", "0.125", "decimal(4,3)"],
    ["tinyint", "if(other is null, 0, 1)", "007", "1", "tinyint"],
    ["tinyint", "300", "007", "300", "int"],
    ["int", "2.0", "01", "2", "int"],
    ["int", "1.5", "01", "1.5", "decimal(11,1)"],
    ["float", "0.1", "1e0", "0.1", "float"],
    ["float", "16777217", "1e0", "1.6777217E7", "double"],
    ["date", "timestamp'2024-01-31 00:00'", "2024-1-2", "2024-01-31", "date"],
    ["date", "timestamp'2024-01-31 10:00'", "2024-1-2", "2024-01-31 10:00:00", "timestamp"],
  ])("a %s filled with %s keeps the cells that have values", async (type, value, cell, filling, after) => {
    const input = lines("a,other", `${cell},"007"`, ',"007"');
    const options = { schema: `a ${type}`, engine };
    const output = await repairText(`fill a with ${value}; drop other; b = 1`, input, options);
    const expected = lines("a,b", `${cell},1`, `${filling},1`);
    // csv-stringify chooses its own quotes.
    if (engine === "reference") expect(output.replaceAll('"', "")).toBe(expected.replaceAll('"', ""));
    else expect(output).toBe(expected);
    const typed = await repairText(`fill a with ${value}; t = typeof(a); drop a, other`, input, options);
    expect(typed.replaceAll('"', "")).toBe(lines("t", after, after));
  });

  test("NaN is filled in a double column", async () => {
    const output = await repairText("fill a with 0", lines("a,b", "NaN,x", "1e1,x"), {
      schema: "a double",
      engine,
    });
    expect(output).toBe(lines("a,b", "0.0,x", "1e1,x"));
  });

  test("a date that the wider type would misread is converted", async () => {
    const options = { schema: "d date", dateFormat: "dd/MM/yyyy", engine };
    const program = "fill d with timestamp'2024-01-31 10:00'; m = month(d)";
    expect(await repairText(program, lines("d,x", "02/03/2024,x"), options)).toBe(
      lines("d,x,m", "2024-03-02 00:00:00,x,3"),
    );
  });
});

test("a glob passes over the typed columns that cannot take the value, and says so", async () => {
  const notes = [];
  const options = { schema: "d date, ok boolean, n int", onNote: (note) => notes.push(note) };
  const input = lines("d,ok,n,u", ",,,", "2024-01-31,true,1,x");
  expect(await repairText("fill * with 0", input, options)).toContain("\n,,0,0\n");
  expect(notes[0]).toBe("The fill passes over d (date), ok (boolean), which cannot take 0.");
  expect(await repairText("fill * with 'none'", input, options)).toContain("\n,,,none\n");
  await expect(repairText("fill d, n with 0", input, options)).rejects.toMatchObject({
    code: "DATATYPE_MISMATCH",
  });
});

test("an assignment remains Spark's", async () => {
  const { stdout } = await nullfix(["--schema", "zip string", "zip = coalesce(zip, 0)"], {
    stdin: "zip\n00501\n",
  });
  expect(stdout).toBe("zip\n501\n");
});

test.each([
  ["a = zeroifnull(a)", '"12.50"', '"0"'],
  ["fill a mean", '"12.50"', '"12.50"'],
  ["a = coalesce(a, true)", '"12.50"', '"true"'],
  ["b = nvl(a, 1.5); a = nullif(b, 7)", '"12.50"', '"1.5"'],
  ["a = coalesce(a + 1, 'none')", '"13.50"', '"none"'],
  ["a = coalesce(a + 1, 0)", "13.50", "0"],
  ["a = round(zeroifnull(a))", "13", "0"],
  ["a = nvl2(a, 1, 2)", "1", "2"],
])("from CSV to JSON, %s gives a column of one type", async (program, first, second) => {
  const output = await repairText(program, lines("a,b", "12.50,x", ",x"), { to: "jsonl" });
  expect(output.match(/(?<="a":)[^,]*/g)).toEqual([first, second]);
});

describe.each(["auto", "interpreted"])("over objects, with the %s engine", (engine) => {
  const repair = (program, record, options) => compile(program, { engine, ...options }).applyAll([record])[0];
  const day = new Date("2024-01-31");

  test.each([
    ["fill d with date'2024-01-31'", { d: null }, { d: day }],
    ["fill * with date'2024-01-31'", { d: null }, { d: day }],
    ["d = nvl(d, timestamp'2024-01-31 00:00:00')", {}, { d: day }],
    ["fill a.d with date'2024-01-31'", { a: { d: null } }, { a: { d: day } }],
    ["d = date'2024-01-31'", {}, { d: 19753 }],
  ])("%s", (program, record, expected) => expect(repair(program, record)).toEqual(expected));

  test("a date is its midnight in the time zone", () => {
    const { d } = repair("fill d with date'2024-01-31'", {}, { timeZone: "Asia/Tokyo" });
    expect(d).toEqual(new Date("2024-01-31T00:00+09:00"));
    expect(evaluate("nvl(d, date'2024-01-31')", {})).toEqual(day);
  });
});
