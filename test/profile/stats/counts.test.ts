import fc from "fast-check";
import { expect, test } from "vitest";
import { lines } from "../../support/command.js";
import { csvOf } from "../cells.js";
import { columnOf, reportOf } from "../support.js";

const CSV = { from: "csv", delimiter: "|" };

test("nulls, gaps, strips and patterns are those that a plain count finds", async () => {
  const runs = fc.array(
    fc.tuple(fc.nat({ max: 7 }), fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 70 }))),
    { minLength: 1, maxLength: 40, size: "max" },
  );
  const property = fc.asyncProperty(runs, fc.integer({ min: 20, max: 3000 }), async (runs, blockSize) => {
    const rows = runs.flatMap(([mask, length]) =>
      Array(length).fill([1, 2, 4].map((bit) => (mask & bit ? "" : "v"))),
    );
    const report = await reportOf(csvOf(rows), { ...CSV, blockSize });
    report.columns.forEach(({ nulls, longestGap, strip }, column) => {
      const marks = rows.map((row) => row[column] || "_").join("");
      const [longest] = (marks.match(/_+/g) ?? []).sort().reverse();
      const slices = marks.match(new RegExp(`.{1,${report.sliceSize}}`, "g"));
      expect(nulls).toBe(marks.replaceAll("v", "").length);
      expect(longestGap).toEqual(
        longest ? { length: longest.length, from: marks.indexOf(longest) + 1 } : null,
      );
      expect(strip).toEqual(slices.map((slice) => slice.replaceAll("v", "").length));
    });
    const counts = new Map();
    for (const row of rows) {
      const missing = row.flatMap((cell, column) => (cell ? [] : `c${column}`)).join();
      counts.set(missing, (counts.get(missing) ?? 0) + 1);
    }
    expect(report.complete).toBe(counts.get("") ?? 0);
    expect(report.patterns.map(({ missing, count }) => [missing.join(), count])).toEqual(
      [...counts].filter(([missing]) => missing).sort((a, b) => b[1] - a[1]),
    );
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
});

test("a common pattern is found after more rare ones than can be followed", async () => {
  const row = (mask) => Array.from({ length: 14 }, (_, bit) => (mask & (1 << bit) ? "" : "v"));
  const text = csvOf([
    ...Array.from({ length: 9000 }, (_, mask) => row(mask)),
    ...Array(500).fill(row(3 << 12)),
  ]);
  const { patterns } = await reportOf(text, CSV);
  expect(patterns[0]).toEqual({ missing: ["c12", "c13"], count: 500, exact: false });
  expect((await reportOf(text, { ...CSV, blockSize: 5000 })).patterns).toEqual(patterns);
});

test("nulls are counted by their spelling", async () => {
  const cells = ["", "", "", '""', "  ", "NA", " NA ", "1"];
  const spelled = async (options) => (await columnOf(cells, options)).spellings.map(Object.values);
  expect(await spelled({ null: ["NA"] })).toEqual([
    ["empty", 3],
    ["NA", 2],
    ['""', 1],
    ["spaces", 1],
  ]);
  expect(await spelled({ strictNulls: true })).toEqual([["empty", 3]]);
});

test("JSON keys become columns as they come, and an absent key is null", async () => {
  const text = lines('{"a":1,"b":"NA"}', '{"b":null,"__proto__":[1]}', '{"a":2.5,"b":"x","__proto__":[]}');
  const report = await reportOf(text, { nullIn: ["b=NA"], blockSize: 8 });
  expect(
    report.columns.map(({ name, type, spellings }) => [name, type, spellings.map(Object.values)]),
  ).toEqual([
    ["a", "decimal(2,1)", [["absent", 1]]],
    [
      "b",
      "string",
      [
        ["NA", 1],
        ["null", 1],
      ],
    ],
    ["__proto__", "array", [["absent", 1]]],
  ]);
  expect(report.complete).toBe(1);
});

test("keys without end stop becoming columns, and the rest are counted", async () => {
  const report = await reportOf(Array.from({ length: 10_050 }, (_, key) => `{"k${key}":1}\n`).join(""));
  expect([report.columns.length, report.unlisted]).toEqual([10_000, 50]);
});

test("later inputs are matched by name", async () => {
  const report = await reportOf(["a,b\n1,\n", "c,a\nx,\n"], { union: true });
  expect(report.columns.map(({ name, strip }) => [name, strip])).toEqual([
    ["a", [0, 1]],
    ["b", [1, 1]],
    ["c", [1, 0]],
  ]);
  await expect(reportOf(["a,b\n1,\n", "c,a\nx,\n"])).rejects.toMatchObject({ code: "COLUMN_MISMATCH" });
});

test("skipped records are counted apart", async () => {
  expect(await reportOf("a,b\n1,2\n1,2,3\n,4\n", { onError: "skip" })).toMatchObject({
    records: 2,
    rejected: 1,
    nulls: 1,
  });
});

test("a declared column counts the values that its type refuses", async () => {
  expect(await columnOf(["1", "x", "1.5", ""], { schema: "x int" })).toMatchObject({
    type: "int",
    declared: true,
    misfits: 2,
  });
});
