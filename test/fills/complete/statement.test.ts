// The statement as its users meet it: its syntax, its formats, what is reported of it, and its memory.
import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { from, lastValueFrom, Subject, take, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { completeSeries, recordTransform, repair, repairIterable } from "../../../operators/index.js";
import { compile, complete, run } from "../../../src/index.js";
import { printStatement } from "../../../src/language/printer.js";
import { statementsOf } from "../../../src/language/program.js";
import { folder, lines, nullfix, repairBytes, repairText } from "../../support/command.js";
import { observe } from "../../support/engines.js";
import { footerOf, parquetFixture } from "../../support/parquet-footers.js";

const BY_ONE = "complete along n every 1";

describe("the syntax", () => {
  test("takes its clauses in any order, and is what the builder builds", () => {
    const text = "complete along at desc every 10 minutes by a, b maxgap 3";
    const built = complete({ along: "at", order: "desc", every: "10 minutes", by: ["a", "b"], maxgap: 3 });
    const programs = [text, "COMPLETE maxgap 3 by a, b every 10 minute along at desc", built];
    expect(statementsOf(programs).map(printStatement)).toEqual([text, text, text]);
  });

  test("reserves no word", () => {
    const program =
      "complete = nvl(complete, 0); complete + 1 AS along; every = 1; complete along along every 1 by every";
    expect(compile(program).applyAll([{ complete: null }, { complete: 2 }])).toEqual([
      { complete: 0, along: 1, every: 1 },
      { complete: null, along: 2, every: 1 },
      { complete: 2, along: 3, every: 1 },
    ]);
  });

  test.each([
    ["complete along n", /Expected EVERY/],
    ["complete every 1", /Expected ALONG/],
    ["complete along n every 0", /more than zero/],
    ["complete along n every -1 day", /more than zero/],
    ["complete along n every 1 fortnight", /a unit of time/],
    ["complete along n every 1.5 months", /whole number of months/],
    ["complete along n every 0.5 microseconds", /whole number of microseconds/],
    ["complete along n every 1 maxgap 0", /from 1 up/],
    ["complete along n every 1 every 2", /twice/],
    ["complete along n unsorted every 1", /does not apply/],
    ["complete along n every 1 by n", /both the axis and a key/],
    ["n = int(n); complete along n every 0.5", /n is int, which cannot hold/],
    ["n = date(n); complete along n every 6 hours", /n is date, which cannot hold/],
    ["n = date(n); complete along n every 1", /`every` needs a unit/],
    [() => complete({ along: "n" }), /needs "along" and "every"/],
    [() => complete({ along: "n", every: -1 }), /more than zero/],
  ])("%s is an error in the program", (program, message) => {
    expect(() => compile(typeof program === "string" ? program : program())).toThrow(
      expect.objectContaining({ blame: "program", message: expect.stringMatching(message) }),
    );
  });
});

describe("an inserted record", () => {
  test.each([
    ["ends as the first line does", BY_ONE, "n,v\r\n1,a\r\n3,b", "n,v\r\n1,a\r\n2,\r\n3,b", {}],
    ["may be a whole line", BY_ONE, "n\n1\n3\n", "n\n1\n2\n3\n", {}],
    [
      "keeps to its columns",
      BY_ONE,
      "n    v\n1  1.5\n3  2.5\n",
      "n    v\n1  1.5\n2   NA\n3  2.5\n",
      { dialect: "whitespace", null: ["NA"] },
    ],
    ["follows comments", BY_ONE, "n,v\n1,a\n#\n\n3,b\n", "n,v\n1,a\n#\n\n2,\n3,b\n", { comment: "#" }],
    ["has nulls as they are asked for", BY_ONE, "n,v\n1,a\n3,b\n", "n,v\n1,a\n2,NA\n3,b\n", { nullAs: "NA" }],
    [
      "has a dump's nulls",
      BY_ONE,
      "n\tv\n1\ta\n3\tb\n",
      "n\tv\n1\ta\n2\t\\N\n3\tb\n",
      { dialect: "postgres" },
    ],
    [
      "is null where earlier statements wrote",
      `k = 1; ${BY_ONE}; j = 2`,
      "n\n1\n3\n",
      "n,k,j\n1,1,2\n2,,2\n3,1,2\n",
      {},
    ],
    [
      "may have a computed axis",
      "n = v * 1; complete along n every 1",
      "v\n1\n3\n",
      "v,n\n1,1\n,2\n3,3\n",
      {},
    ],
    [
      "has nested keys and axes",
      "complete along at.n every 1 by k.id",
      lines('{"k":{"id":7,"x":0},"at":{"n":1}}', '{"k":{"id":7,"x":0},"at":{"n":3}}'),
      lines(
        '{"k":{"id":7,"x":0},"at":{"n":1}}',
        '{"k":{"id":7},"at":{"n":2}}',
        '{"k":{"id":7,"x":0},"at":{"n":3}}',
      ),
      { from: "jsonl" },
    ],
    [
      "has the keys of the next",
      `drop z*; ${BY_ONE}`,
      '{"n":"1","a":1}\n{ "b": [2], "z": 0, "n": "3" }',
      '{"n":"1","a":1}\n{ "b": null, "n": "2" }\n{ "b": [2], "n": "3" }',
      { from: "jsonl" },
    ],
  ])("%s", async (_, program, input, output, options) => {
    for (const engine of ["auto", "interpreted"])
      expect(await observe(program, input, { ...options, engine })).toMatchObject({
        text: output,
        notes: [],
      });
  });

  test.each(["nested", "awkward", "scalars"])(
    "leaves the other values of %s.parquet as they are",
    async (name) => {
      let count = 0;
      const functions = [
        { name: "next", inputTypes: [], resultType: "int", deterministic: false, invoke: () => (count += 2) },
      ];
      const input = parquetFixture(name);
      const completed = await repairBytes("place = next(); complete along place every 1", input, {
        functions,
      });
      const { num_rows: rows, schema } = footerOf(completed).metadata;
      expect(rows).toBe(footerOf(input).metadata.num_rows * 2 - 1);
      expect(schema.at(-1)).toMatchObject({ name: "place", type: "INT32" });
      const shown = (bytes, program) => observe(program, bytes, { from: "parquet", to: "jsonl" });
      const unreadable = name === "awkward" ? "select 1 AS one" : "";
      const { text } = await shown(input, unreadable);
      expect(text).toContain("{");
      expect((await shown(completed, `where place % 2 = 0; drop place; ${unreadable}`)).text).toBe(text);
    },
  );
});

describe("across inputs", () => {
  async function completed(files, options) {
    const root = folder(files);
    const outDir = path.join(root, "out");
    const inputs = Object.keys(files).map((name) => path.join(root, name));
    await run({ program: BY_ONE, inputs, outDir, ...options });
    return Object.keys(files).map((name) => fs.readFileSync(path.join(outDir, name), "utf8"));
  }
  const tables = { "a.csv": "n,v\n1,a\n", "b.csv": "v;n\nb;4\n" };

  test("a series runs on, in the spelling of the input that ends its gap", async () => {
    expect(await completed(tables)).toEqual([tables["a.csv"], "v;n\n;2\n;3\nb;4\n"]);
    expect(await completed(tables, { perPartition: true })).toEqual(Object.values(tables));
  });

  test.each([undefined, 8])("an array may gain its first elements, in blocks of %s", async (blockSize) => {
    const [, second] = await completed({ "a.json": '[{"n":1}]', "b.json": '[{"n":5}]' }, { blockSize });
    expect(second).toBe('[{"n":2},{"n":3},{"n":4},{"n":5}]');
  });
});

describe("what is reported", () => {
  const input = lines("n,v", "1,a", "4,b", "9,c");

  test("the counts have the records that were inserted, and the gaps that were left", async () => {
    const root = folder({ "in.csv": input });
    const files = { output: path.join(root, "out.csv"), summaryJson: path.join(root, "summary.json") };
    const job = {
      program: `${BY_ONE} maxgap 2; where n != 2`,
      inputs: [path.join(root, "in.csv")],
      ...files,
    };
    await run(job);
    // The second run must know the first one's summary for what it is.
    expect(await run(job)).toMatchObject({
      ...{ read: 3, inserted: 2, written: 4, dropped: 1, rejected: 0 },
      statements: [{ inserted: 2, gaps: 1 }, { changed: 0 }],
    });
  });

  test("the audit and the rejects tell an inserted record from the one whose line it has", async () => {
    const changes = [];
    const program = `${BY_ONE} maxgap 2; check n != 2; v = upper(nvl(v, "x"))`;
    const { rejects } = await observe(program, input, {
      onError: "skip",
      onChange: (each) => changes.push(each),
    });
    expect(changes.map(({ line, inserted, after }) => [line, inserted, after])).toEqual([
      [2, undefined, "A"],
      [3, 1, "2"],
      [3, 2, "3"],
      [3, 2, "X"],
      [3, undefined, "B"],
      [4, undefined, "C"],
    ]);
    expect(rejects).toMatchObject([
      { line: 3, record: "", message: expect.stringContaining("inserted record 1") },
    ]);
  });

  test("the preview shows them", async () => {
    const { stdout } = await nullfix(["--preview", `${BY_ONE} maxgap 2; fill v forward`], { stdin: input });
    expect(stdout).toBe(
      lines(
        "line    n  v",
        "     +  2  a",
        "     +  3  a",
        "",
        "None of 3 records would change, and 2 would be inserted. Nothing was written.",
      ),
    );
  });
});

describe("a gap of a million records", () => {
  const ends = [{ n: 0 }, { n: 1_000_001 }];

  test("is written in pieces", async () => {
    const text = await repairText(BY_ONE, "n,v\n0,a\n1000001,b\n", { from: "csv", jobs: 1 });
    expect(text.endsWith("\n999999,\n1000000,\n1000001,b\n")).toBe(true);
    expect(text.split("\n")).toHaveLength(1_000_004);
  });

  test.each([
    ["repairIterable", (options) => repairIterable(ends, BY_ONE, options)],
    ["recordTransform", (options) => Readable.from(ends).pipe(recordTransform(BY_ONE, options))],
  ])("is made by %s only as it is read", async (_, open) => {
    let made = 0;
    for await (const { n } of open({ onChange: () => made++ })) if (n === 3000) break;
    expect(made).toBeGreaterThanOrEqual(3000);
    expect(made).toBeLessThan(5000);
  });

  test("ends with its subscription", async () => {
    const records = from(ends).pipe(completeSeries({ along: "n", every: 1 }), take(3), toArray());
    expect(await lastValueFrom(records)).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }]);
  });
});

test.each([
  ["repairIterable", (records, program) => Readable.from(repairIterable(records, program))],
  ["recordTransform", (records, program) => Readable.from(records).pipe(recordTransform(program))],
])("%s gives every record of long gaps, before the end and at it", async (_, open) => {
  for (const program of [BY_ONE, `fill n mode; ${BY_ONE}`]) {
    const records = await open([{ n: 0 }, { n: 2000 }, { n: 4000 }], program).toArray();
    expect(records.map(({ n }) => n)).toEqual(Array.from({ length: 4001 }, (_, n) => n));
  }
});

test("a subscriber may push a record while a gap is given out", () => {
  const [source, seen] = [new Subject(), []];
  source.pipe(repair(BY_ONE)).subscribe(({ n }) => seen.push(n) === 2 && source.next({ n: 1002 }));
  source.next({ n: 0 });
  source.next({ n: 1000 });
  expect(seen).toEqual(Array.from({ length: 1003 }, (_, n) => n));
});

test("a warning is still given if the record that bears it out had to wait for its reader", async () => {
  const records = Array.from({ length: 3000 }, (_, n) => ({ n, items: n < 2999 ? { qty: 1 } : [] }));
  const notes = [];
  const program = "fill n mode; fill items.qty with 0";
  await Readable.from(repairIterable(records, program, { onNote: (note) => notes.push(note) })).toArray();
  expect(notes).toEqual([expect.stringContaining("items[*].qty")]);
});
