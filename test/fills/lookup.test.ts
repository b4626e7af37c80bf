import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { fillFrom } from "../../operators/index.js";
import { compile, fill, run } from "../../src/index.js";
import { printStatement } from "../../src/language/printer.js";
import { statementsOf } from "../../src/language/program.js";
import { folder, lines, nullfix, repairBytes, repairText } from "../support/command.js";
import { ENGINES, observe } from "../support/engines.js";

const CITIES = lines(
  "name;zip;region",
  'Oslo;0150;"East; ""x"", y"',
  "Tromsø;9008;Nörd",
  "Oslo;;",
  ";9999;None",
);
const PEOPLE = lines("id,city,zip,region", '1,"Oslo",,', "2,Tromsø,9020,", "3,Bodo,,", "4,,,", "5,Bodo,1,1");
const FILLED = PEOPLE.replace('"Oslo",,', '"Oslo",0150,"East; ""x"", y"').replace("9020,", "9020,Nörd");
const PROGRAM = "fill zip, region from cities on city = name";

const fileWith = (content, name = "table.csv") => path.join(folder({ [name]: content }), name);
const withTable = (content, name?: string) => ({ lookups: { t: fileWith(content, name) } });
const asJson = async (bytes) =>
  (await repairText("", bytes, { to: "jsonl" }))
    .split("\n")
    .flatMap((line) => (line ? JSON.parse(line) : []));

describe("from files", () => {
  test.each(["csv", "jsonl", "json", "parquet"])("a table of %s fills every format", async (to) => {
    const lookups = { cities: fileWith(await repairBytes("", CITIES, { to }), `cities.${to}`) };
    for (const engine of ENGINES.slice(0, 2))
      expect(await repairText(PROGRAM, PEOPLE, { lookups, engine })).toBe(FILLED);
    const expected = await asJson(FILLED);
    for (const format of ["jsonl", "parquet"]) {
      const input = await repairBytes("", PEOPLE, { to: format });
      const output = await repairBytes("fill * from cities on city = name", input, { lookups });
      expect(await asJson(output)).toEqual(expected);
    }
  });

  test("a table may be a folder of zipped parts, or records", async () => {
    const [header, ...rows] = CITIES.trimEnd().split("\n");
    const parts = folder(
      Object.fromEntries(rows.map((row, at) => [`${at}.csv.gz`, gzipSync(lines(header, row))])),
    );
    for (const cities of [parts, await asJson(CITIES)])
      expect(await repairText(PROGRAM, PEOPLE, { lookups: { cities } })).toBe(FILLED);
  });

  test("the flags for reading are the input's, and --null is the table's too", async () => {
    const options = { ...withTable(lines("k,v", "a,NA", "b,x|y")), delimiter: "|", null: ["NA"] };
    expect(await repairText("fill v from t on k", lines("k|v", "a|", "b|NA"), options)).toBe(
      lines("k|v", "a|", 'b|"x|y"'),
    );
  });

  test("values keep their JSON kind in JSON, and are text in CSV", async () => {
    const lookups = {
      t: [
        { k: 1, v: 2.5 },
        { k: 2, v: { a: [true] } },
      ],
    };
    expect(
      await repairText("fill v from t on k", lines('{"k":1}', '{"k":"2","v":null}', '{"k":3}'), { lookups }),
    ).toBe(lines('{"k":1,"v":2.5}', '{"k":"2","v":{"a":[true]}}', '{"k":3}'));
    for (const engine of ENGINES) {
      const output = await repairText("v = null; fill v from t on k", lines("k,x", "1,"), {
        lookups,
        engine,
        to: "jsonl",
      });
      expect(output).toBe(lines('{"k":"1","x":null,"v":"2.5"}'));
    }
  });

  test("keys match by text, or by value where either side has a type", async () => {
    const input = lines("k,v", "01,", "1.0,", "x,");
    const table = lines("k,v", "1,one", "y,why");
    expect(await repairText("fill v from t on k", input, withTable(table))).toBe(input);
    const declared = await repairText("fill v from t on k", lines("k,v", "01,"), {
      ...withTable(table),
      schema: "k int",
    });
    expect(declared).toBe(lines("k,v", "01,one"));
    const typed = await repairBytes("", lines("k,v", "1,one"), { to: "parquet", schema: "k double" });
    expect(await repairText("fill v from t on k", input, withTable(typed, "t.parquet"))).toBe(
      lines("k,v", "01,one", "1.0,one", "x,"),
    );
  });

  test("a typed column takes a value as a declared cell is read", async () => {
    const options = { ...withTable(lines("k,v", "a,007", "b,n/a")), schema: "v int", to: "jsonl" };
    expect(await repairText("fill v from t on k", lines("k,v", "a,"), options)).toBe(
      lines('{"k":"a","v":7}'),
    );
    const { error } = await observe("fill v from t on k", lines("k,v", "b,"), {
      ...options,
      onError: "skip",
    });
    expect(error).toMatchObject({ code: "CAST_INVALID_INPUT", file: options.lookups.t, line: 3 });
  });

  test("a new Parquet column takes the type of the table's values", async () => {
    const input = await repairBytes("", lines("k,x", "a,1"), { to: "parquet" });
    const output = await repairBytes("v = null; fill v from t on k", input, {
      lookups: { t: [{ k: "a", v: 7 }] },
    });
    expect(await asJson(output)).toEqual([{ k: "a", x: "1", v: 7 }]);
  });

  test("workers and tiny blocks change nothing", async () => {
    const keys = Array.from({ length: 600 }, (_, at) => [`key number ${(at * 7) % 50}`, at % 3]);
    const table = lines("a,b,v", ...keys.slice(0, 100).map(([a, b]) => `${a},${b},"${b},${a}"`));
    const known = new Set(keys.slice(0, 100).map(String));
    const input = lines("a,b,v", ...keys.map((key) => `${key},`));
    expect(
      await repairText("fill v from t on a, b", input, { ...withTable(table), jobs: 2, blockSize: 256 }),
    ).toBe(
      lines("a,b,v", ...keys.map(([a, b]) => `${a},${b},${known.has(`${a},${b}`) ? `"${b},${a}"` : ""}`)),
    );
  });

  test.each([
    [
      "LOOKUP_CONFLICT",
      lines("k,v", 'z,"two\nlines"', "a,1", "", "a,2"),
      /"a" has two values of v: "1" on line 4, and "2" on line 6/,
    ],
    ["LOOKUP_CONFLICT", lines('{"k":"a","v":1}', '{"k":"a","v":2}'), /on line 1, and "2" on line 2/],
    ["MALFORMED_RECORD", lines("k,v", "a,1", "b,2,3"), /lookup table t has a bad record/],
    ["UNDECODABLE_TEXT", Buffer.from("k,v\na,\xe9\n", "latin1"), /lookup table t has text that is not UTF-8/],
    ["UNRESOLVED_COLUMN", lines("k,w", "a,1"), /lookup table t has no column v/],
  ])("%s ends the run, even if bad records are skipped", async (code, table, message) => {
    const { error } = await observe("fill v from t on k", lines("k,v", "q,"), {
      ...withTable(table, "t"),
      onError: "skip",
    });
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test("a column that only the table has must be made first", async () => {
    const { error } = await observe("fill v from t on k", lines("k,w", "a,"), withTable(lines("k,v", "a,1")));
    expect(error.hint).toContain("v = null;");
  });

  test("text beyond ASCII is not put among bytes that are not UTF-8", async () => {
    const input = Buffer.from("k,v,w\na,,\xe9\n", "latin1");
    const { error } = await observe("fill v from t on k", input, withTable(lines("k,v", "a,é")));
    expect(error.code).toBe("UNDECODABLE_TEXT");
  });
});

describe("a job", () => {
  test("counts the keys that were wanted and not found, once however many passes it takes", async () => {
    const cwd = folder({ "cities.csv": CITIES, "people.csv": PEOPLE + lines("6,Bodo,,", "7,Alta,,") });
    const [cities, people, output] = ["cities.csv", "people.csv", "out.csv"].map((name) =>
      path.join(cwd, name),
    );
    const changes = [];
    const { statements } = await run({
      program: `${PROGRAM}; fill zip mode`,
      inputs: [people],
      output,
      lookups: { cities },
      onChange: ({ line, source }) => changes.push([line, source]),
    });
    expect(statements[0]).toMatchObject({
      changed: 3,
      notFound: { keys: 2, records: 3, examples: [["Bodo"], ["Alta"]] },
    });
    expect(changes.slice(0, 3)).toEqual([
      [2, "cities"],
      [2, "cities"],
      [3, "cities"],
    ]);
  });

  test("stops telling missing keys apart at 100,000, and still finds the others", async () => {
    const keys = Array.from({ length: 100_010 }, (_, at) => `${at},x,\n`).join("");
    const cwd = folder({ "in.csv": `k,l,v\n${keys}a,x,\n` });
    const [input, output] = ["in.csv", "out.csv"].map((name) => path.join(cwd, name));
    for (const on of ["k", "k, l"]) {
      const lookups = { t: [{ k: "a", l: "x", v: 1 }] };
      const { statements } = await run({
        program: `fill v from t on ${on}`,
        inputs: [input],
        output,
        lookups,
      });
      expect(statements[0]).toMatchObject({ changed: 1, notFound: { keys: 100_000, records: 100_010 } });
    }
  });

  test("says so when no key is found", async () => {
    const { notes } = await observe(
      "fill v from t on k",
      lines("k,v", "1,"),
      withTable(lines("k,v", "01,x")),
    );
    expect(notes).toEqual([expect.stringMatching(/No key was found .* "1", .* such as "01"/)]);
  });

  test("never writes over a table", async () => {
    const cwd = folder({ "people.csv": PEOPLE, "t/people.csv": CITIES });
    const [input, table] = ["people.csv", "t/people.csv"].map((name) => path.join(cwd, name));
    const job = { program: PROGRAM, inputs: [input], lookups: { cities: table }, force: true };
    const output = path.join(cwd, "out.csv");
    for (const writing of [
      { output: table },
      { output: table, lookups: { cities: path.dirname(table) } },
      { outDir: path.dirname(table) },
      { inPlace: true, inputs: [table] },
      { output, audit: table },
      { output, summaryJson: table },
    ])
      await expect(run({ ...job, ...writing })).rejects.toThrow("would replace the lookup table cities");
    expect(fs.readFileSync(table, "utf8")).toBe(CITIES);
  });

  test("names a table that does not fit in memory", async () => {
    const rows = Array.from({ length: 250_000 }, (_, at) => `${at},value ${at}\n`).join("");
    const cwd = folder({ "big.csv": `k,v\n${rows}` });
    const { code, stderr } = await nullfix(
      ["--lookup", "big=big.csv", "--engine", "interpreted", "fill v from big on k"],
      {
        cwd,
        stdin: lines("k,v", "1,"),
        nodeFlags: ["--max-old-space-size=24"],
      },
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/OUT_OF_MEMORY.*lookup table big does not fit/),
    ]);
  });
});

describe("over JavaScript records", () => {
  const opened = new Date(0);
  const cities = [
    { name: "Oslo", zip: 150, opened },
    { name: null, zip: 0 },
  ];

  test("values come as they were given, and one record is enough", () => {
    const program = compile("fill zip, opened, at.zip from cities on city = name", { lookups: { cities } });
    expect(program.apply({ city: "Oslo", at: {} })).toEqual({
      city: "Oslo",
      zip: 150,
      opened,
      at: { zip: 150 },
    });
    expect(program.apply({ city: null, zip: null })).toEqual({ city: null, zip: null });
  });

  test("a glob fills only the keys that a record has", async () => {
    const filled = from([{ city: "Oslo", zip: null, other: null }]).pipe(
      fillFrom("*", cities.values(), { on: { city: "name" } }),
      toArray(),
    );
    expect(await lastValueFrom(filled)).toEqual([{ city: "Oslo", zip: 150, other: null }]);
  });

  test("an empty table fills nothing", () => {
    expect(compile("fill v from t on k", { lookups: { t: [] } }).apply({ k: 1 })).toEqual({ k: 1 });
  });

  test.each([
    [{}, /no lookup table t/],
    [{ t: "t.csv" }, /must be an array of records/],
    [{ t: [{ k: 1, v: 1 }, 5] }, /Record 2 of the lookup table t/],
    [
      {
        t: [
          { k: 1, v: 1 },
          { k: "1", v: 2 },
        ],
      },
      /"1" in record 1, and "2" in record 2/,
    ],
  ])("%j is refused at once", (lookups, message) => {
    expect(() => compile("fill v from t on k", { lookups })).toThrow(message);
  });

  test.each([
    ["fill a from t on k", fill("a").from("t", { on: "k" })],
    ["fill a, b from `my table` on k, l", fill(["a", "b"]).from("my table", { on: ["k", "l"] })],
    ["fill on from on on on = on", fill("on").from("on", { on: { on: "on" } })],
  ])("%s is built, printed and parsed", (text, built) => {
    for (const program of [text, built]) expect(statementsOf(program).map(printStatement)).toEqual([text]);
  });
});
