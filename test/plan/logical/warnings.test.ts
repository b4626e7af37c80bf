import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { compile, run } from "../../../src/index.js";
import { folder, lines, nullfix, repairText } from "../../support/command.js";

const TABLE = lines("city,zip", "Oslo,00501", ",");
const json = (...records) => lines(...records.map((record) => JSON.stringify(record)));

async function notesOf(program, input, options) {
  const notes = [];
  await repairText(program, input, { ...options, onNote: (note) => notes.push(note) });
  return notes.filter((note) => !note.includes("nothing but delimiters")).join("\n");
}

test.each([
  ["x = (city = null)", "Write city IS NULL."],
  ["where null <> city or true", "Write city IS NOT NULL."],
  ["x = if(upper(city) != NULL, 1, 2)", "Write upper(city) IS NOT NULL."],
  ['x = coalesce("city", "x")', "For the column, write city."],
  ["x = nvl2('City', 1, 2)", "For the column, write city."],
  ['x = if(zip is null, "city", "x")', "For the text, put it in single quotes."],
  ["zip = coalesce(zip, 0)", "write fill zip with 0."],
  ["zip = zeroifnull(zip)", "write fill zip with 0."],
])("%s is a warning", async (program, fix) => {
  const options = { schema: "zip string" };
  expect(await notesOf(program, TABLE, options)).toContain(fix);
  await expect(repairText(program, TABLE, { ...options, failOnWarning: true })).rejects.toMatchObject({
    blame: "program",
    hint: expect.stringContaining(fix),
  });
});

test.each([
  "city = null",
  "x = (city <=> null)",
  'city = coalesce(city, "zip")',
  "x = nvl2(city, 'city', 'zip')",
  'x = case city when "zip" then 1 else 2 end',
  "n = coalesce(zip, 0)",
  "zip = coalesce(zip, '0')",
])("%s is no warning", async (program) => {
  expect(await notesOf(program, TABLE, { schema: "zip string", failOnWarning: true })).toBe("");
});

const filler = Array.from({ length: 300 }, (_, id) => ({ id, note: "x" }));
const SLIPS = [
  ["fill sex with 1", { Sex: null }, "Did you mean Sex?"],
  ["fill amount with 1", { amonut: null }, "Did you mean amonut?"],
  ["x = nvl(city, 1)", { cit: null }, "Did you mean cit?"],
  ["fill i* with 1; x = prix", { príx: 1 }, "Did you mean príx?"],
  ['x = coalesce("city", "x")', { city: null }, "For the column, write city."],
  ["fill items.qty with 0", { items: [{ qty: null }] }, "items[*].qty"],
  ["fill order.items.qty forward", { order: { items: [] } }, "order.items[*].qty"],
];

describe.each([
  ["the kernel", {}],
  ["workers", { jobs: 2, blockSize: 256 }],
  ["the interpreter", { engine: "interpreted" }],
  ["a conversion", { to: "csv" }],
])("a slip that only a late record shows, through %s", (_, options) => {
  test.each(SLIPS)("%s", async (program, record, fix) => {
    expect(await notesOf(program, json(...filler, record, ...filler), options)).toContain(fix);
  });
});

test.each(SLIPS)("over objects, %s", (program, record, fix) => {
  const notes = [];
  compile(program, { onNote: (note) => notes.push(note) }).applyAll([...filler, record]);
  expect(notes.join("\n")).toContain(fix);
  const strict = compile(program, { failOnWarning: true });
  expect(() => strict.applyAll([...filler, record])).toThrow(
    expect.objectContaining({ hint: expect.stringContaining(fix) }),
  );
});

test("a key that the program reads too is not taken for the one that was meant", async () => {
  expect(await notesOf("x = coalesce(tel1, tel2)", json({ tel1: 1 }))).toBe(
    "No record has the key tel2, so it was read as null. Keys must match exactly, in case too.",
  );
});

test("under -i, each input is judged by its own keys, and one with a slip is left as it was", async () => {
  const files = { "a.jsonl": json({ sex: "F" }, { sex: null }), "b.jsonl": json({ Sex: "F" }) };
  const cwd = folder(files);
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  const { code, stderr } = await nullfix(["-q", "-i", "dropna sex", "a.jsonl", "b.jsonl"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(/b\.jsonl: \[MISSPELLED_KEY\][^]*--force/);
  expect([read("a.jsonl"), read("b.jsonl")]).toEqual([json({ sex: "F" }), files["b.jsonl"]]);
  expect((await nullfix(["-i", "--force", "dropna sex", "b.jsonl"], { cwd })).code).toBe(0);
  expect(read("b.jsonl")).toBe("");
});

test("failOnWarning refuses a key that is never seen, and writes no output", async () => {
  const cwd = folder({ "in.jsonl": json({ a: null }) });
  const job = {
    program: "a = coalesce(a, legacy)",
    inputs: [path.join(cwd, "in.jsonl")],
    failOnWarning: true,
  };
  await expect(run({ ...job, output: path.join(cwd, "out.jsonl") })).rejects.toMatchObject({
    code: "UNSEEN_KEY",
  });
  expect(fs.readdirSync(cwd)).toEqual(["in.jsonl"]);
});

test.each([["explain"], ["sql"], ["--preview"]])("%s gives warnings too", async (command) => {
  const cwd = folder({ "t.csv": TABLE });
  const { code, stderr } = await nullfix([command, "where city != null", "t.csv"], { cwd });
  expect([code, stderr]).toEqual([0, expect.stringContaining("IS NOT NULL")]);
});

test("a run that leaves no record says so", async () => {
  expect(await notesOf("where false", TABLE)).toMatch(/^Every record was dropped \(2 in all\)/);
  expect(await notesOf("check false", TABLE, { onError: "skip" })).toMatch(/^Every record was rejected/);
  expect(await notesOf("where false", "city,zip\n")).toBe("");
});

test("a fill method that is read as a key gets its own spelling", async () => {
  expect(await notesOf("fill n with mean", json({ n: null }))).toContain("write fill COLUMNS mean");
});

test("another tool's flag with an underscore is not taken for a comment", async () => {
  const { code, stderr } = await nullfix(["--na_values=NA"], { stdin: TABLE });
  expect([code, stderr]).toEqual([2, expect.stringContaining("--null")]);
});
