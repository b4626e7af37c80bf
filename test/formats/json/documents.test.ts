import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { folder, lines, repairText } from "../../support/command.js";
import { ENGINES, observe } from "../../support/engines.js";

const FILL = "fill a with 0";
const bytewise = (text) => [...Buffer.from(text)].map((byte) => Buffer.of(byte));
const read = (program, input, options) => observe(program, input, { from: undefined, ...options });

describe("--records", () => {
  test.each([
    ["data", '{"n": "\\"data\\": [", "x": {"data": [{}]}, "data" :[ @ , {"a":1.0} ] ,"z":[[]]}\n'],
    ["d.items", '{\r\n "d": {"first": [1], "it\\u0065ms": [\r\n  @\r\n ]\r\n }\r\n}'],
    ["[1]", '[{"page": 1}, [@]]'],
    ["$.r[1].`a.b`[*]", '{"r": [{"a.b": [{"a": null}]}, {"a.b": [@]}]}'],
    [".data[]", '{"data": [ ]}'],
  ])("%s in %s", async (records, text) => {
    const [input, output] = ['{"a":null}', '{"a":0}'].map((record) => text.replace("@", record));
    for (const engine of ["auto", "reference"])
      expect(await read(FILL, input, { records, engine })).toMatchObject({ text: output, notes: [] });
    expect(await repairText(FILL, bytewise(input), { records })).toBe(output);
  });

  const DOCUMENT = lines("{", '"n": 3,', '"data": [', '{"a":1},', '{"a":null},', '{"a":3}', '], "z": null}');

  test.each([
    ["dropna a; where a > 1", {}, lines("{", '"n": 3,', '"data": [', '{"a":3}', '], "z": null}')],
    ["where false", {}, lines("{", '"n": 3,', '"data": [', '], "z": null}')],
    ["fill a mean", {}, DOCUMENT.replace('"a":null', '"a":2')],
    ["select a", {}, DOCUMENT],
    ["", { omitNulls: true }, DOCUMENT.replace('"a":null', "")],
    ["fill a backward", { to: "csv" }, lines("a", "1", "3", "3")],
    ["dropna a", { to: "jsonl" }, lines('{"a":1}', '{"a":3}')],
  ])("%s with %j", async (program, options, output) => {
    expect(await repairText(`set records = "data"; ${program}`, DOCUMENT, options)).toBe(output);
  });

  test("a bad record has its line in the document", async () => {
    const { rejects } = await read("check a is not null", DOCUMENT, { records: "data", onError: "skip" });
    expect(rejects).toMatchObject([{ line: 5, record: '{"a":null}' }]);
  });

  test("large surroundings are kept, and may exceed a record's limit", async () => {
    const other = JSON.stringify(Array.from({ length: 1200 }, (_, n) => ({ n, text: "x".repeat(999) })));
    const text = `{"before":${other},"data":[${'{"a":null},'.repeat(2000)}{}],"after":${other}}`;
    const output = await repairText("fill * with 0", text, { records: "data", maxRecordSize: 99 });
    expect(output === text.replaceAll("null", "0")).toBe(true);
  });

  test.each([
    ['{"d": {"items": [{}]}}', "RECORDS_NOT_FOUND", "Did you mean --records d.items?"],
    ['[{"a": 1}]', "RECORDS_NOT_FOUND", "needs no --records"],
    ['{"data": {"items": [{}]}}', "RECORDS_NOT_FOUND", "Did you mean --records data.items?"],
    ['{"data": null}', "RECORDS_NOT_FOUND", "data is null"],
    ['{"n": [1}, "data": []}', "MALFORMED_RECORD", "not valid JSON"],
    ['{"data": []}\n```', "MALFORMED_RECORD", "code fence"],
    ['{"n": 1', "MALFORMED_RECORD", "cut short"],
    ['{"data": [{}', "MALFORMED_RECORD", "cut short"],
    ['{"data": [{}], "n": "}', "MALFORMED_RECORD", "cut short"],
    ['{"data": [{}], "data": [{}]}', "MALFORMED_RECORD", "twice"],
    ['{"data": [{}]}\n{"data": [{}]}', "MALFORMED_RECORD", "one document"],
    ["a,b\n", "INVALID_OPTION", "is for JSON"],
  ])("%s is refused", async (input, code, words) => {
    const { error } = await read("", input, { records: "data", onError: "skip" });
    expect([error.code, `${error.message} ${error.hint}`]).toEqual([code, expect.stringContaining(words)]);
  });

  test.each(["", "a..b", "a[*].b", "a[x]"])("%j is no path", async (records) => {
    expect((await read("", "{}", { records })).error.code).toBe("INVALID_OPTION");
  });

  test("several inputs keep their own documents, or go into the first one's", async () => {
    const root = folder({ "1.json": '{"p":1,"data":[],"z":1}', "2.json": '{"p":2,"data":[{}],"z":2}' });
    const notes = [];
    const job = { program: FILL, inputs: [`${root}/1.json`, `${root}/2.json`], records: "data" };
    await run({ ...job, output: `${root}/all.json`, onNote: (note) => notes.push(note) });
    await run({ ...job, inPlace: true });
    expect(["all", "1", "2"].map((name) => fs.readFileSync(`${root}/${name}.json`, "utf8"))).toEqual([
      '{"p":1,"data":[{"a":0}],"z":1}',
      '{"p":1,"data":[],"z":1}',
      '{"p":2,"data":[{"a":0}],"z":2}',
    ]);
    expect(notes).toContainEqual(expect.stringContaining("first one's document"));
  });
});

describe("a document without --records", () => {
  const ORDER = '{"id": 1, "d": {"my items": [{"a": null}]}}\n';

  test.each([
    [FILL, ORDER, true],
    ["fill * with 0", `\n${ORDER}\n`, true],
    ["fill id with 0", ORDER, false],
    ["x = d.n; fill x, y with 0", ORDER, false],
    [FILL, ORDER + ORDER, false],
    [FILL, '{"tags": ["x"], "none": []}', false],
  ])("%s on %j", async (program, input, isNoted) => {
    for (const chunks of [input, bytewise(input)]) {
      const { notes } = await read(program, chunks);
      expect(notes.some((note) => note.includes("add --records 'd.my items'"))).toBe(isNoted);
    }
  });

  test("one that is too long for a record gets the note too", async () => {
    const { error, notes } = await read(FILL, `{"data": [${"{},".repeat(99)}{}]}`, { maxRecordSize: 50 });
    expect([error.code, notes]).toEqual(["MALFORMED_RECORD", [expect.stringContaining("--records data")]]);
  });
});

describe("bare words", () => {
  const WORDS = ["NaN", "Infinity", "-Infinity"];

  test("they become null at any depth and never in a string, wherever the input is cut", async () => {
    const string = fc.array(fc.constantFrom(...WORDS, '"', "\\", " ", ",", "x".repeat(30)), { maxLength: 5 });
    const item = fc.oneof(
      fc.constantFrom(...WORDS).map((word) => [word, "null"]),
      string.map((parts) => Array(2).fill(JSON.stringify(parts.join("")))),
    );
    const records = fc.array(fc.array(item, { maxLength: 6 }), { minLength: 6 });
    const property = fc.asyncProperty(records, fc.integer({ min: 1, max: 99 }), async (all, size) => {
      const [input, output] = [0, 1].map((side) =>
        lines(...all.map((items) => `{"b":{"c":[${items.map((each) => each[side])}]}}`)),
      );
      const chunks = input.match(new RegExp(`[^]{1,${size}}`, "g"));
      for (const engine of ["auto", "reference"])
        expect(await repairText("", chunks, { null: WORDS, engine })).toBe(output);
    });
    await fc.assert(property, { seed: 1, numRuns: 6 });
  });

  test.each(ENGINES)(
    "only the named ones count, even after an open string, on the %s engine",
    async (engine) => {
      const input = lines('{"a":"x', '{"a":Infinity}', '{"a":-Infinity}', '{"a":NaN}', '{"a":Infinity1}');
      const { text, rejects } = await read(FILL, input, { null: ["Infinity"], onError: "skip", engine });
      expect(text).toBe(lines('{"a":0}'));
      expect(rejects.map(({ record }) => record)).toEqual(
        input.split("\n").filter((line, at) => line && at !== 1),
      );
    },
  );

  test("they reach conversions and the document around the records", async () => {
    const input = '{"mean": NaN, "data": [{"a": NaN, "b": [NaN]}]}';
    const options = { null: ["NaN"], records: "data" };
    expect(await repairText("", input, options)).toBe(input.replaceAll("NaN", "null"));
    expect(await repairText(FILL, input, { ...options, to: "csv" })).toBe(lines("a,b", "0,[null]"));
  });

  test("without the flag, the error names it", async () => {
    expect((await read("", '{"a": -Infinity}')).error.hint).toContain("--null=-Infinity");
  });
});

test("a record whose lines end in CR becomes one line", async () => {
  expect(await repairText("", '[{\r"a": null\r}, {"b": 1}]', { to: "jsonl" })).toBe(
    lines('{"a":null}', '{"b": 1}'),
  );
});
