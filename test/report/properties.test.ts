import fc from "fast-check";
import { expect, test } from "vitest";
import { lines, repairBytes } from "../support/command.js";
import { reportOf, table } from "./support.js";

const csv = (text) => ({ "in.csv": text });

test("neither the output nor the page depends on the format, the engine or the blocks", async () => {
  const day = (at) => new Date(Date.UTC(2024, 0, 1 + (at >> 1) + (at >> 5))).toISOString().slice(0, 10);
  const text = table("day,site,v,n,kind", 700, (at) =>
    [day(at), "ab"[at % 2], at % 7 ? (at % 50) + 0.5 : "", at % 5 ? at : "", ["x", "", "y"][at % 3]].join(),
  );
  const program = "complete along day every 1 day by site; fill v forward; n = nvl(n, 0); fill kind with 'z'";
  const { columns } = await reportOf(program, csv(text));
  const as = async (to) => ({ [`in.${to}`]: await repairBytes("", text, { to, inferTypes: true }) });
  for (const [files, options] of [
    [csv(text), { blockSize: 1000, jobs: 1 }],
    [csv(text), { engine: "interpreted" }],
    [csv(text), { output: "out.parquet" }],
    [await as("jsonl")],
    [await as("parquet")],
  ]) {
    const reported = await reportOf(program, files, options);
    expect(reported.columns).toEqual(columns);
    const plain = await reportOf(program, files, { ...options, report: undefined });
    expect(reported.output.equals(plain.output)).toBe(true);
  }
});

test("the page stays under 2 MB, and says what it leaves out", async () => {
  const row = (cell) => Array.from({ length: 1100 }, (_, column) => cell(column)).join();
  const text = table(
    row((column) => `${column}${"<é".repeat(100)}`),
    6,
    (at) => row((column) => (at === 1 ? "" : column % 2 ? at : `${at}${"&".repeat(100)}`)),
  );
  const page = await reportOf("fill * forward", csv(text));
  expect(Buffer.byteLength(page.html)).toBeLessThan(2e6);
  expect(page.text).toMatch(
    /Only the first 1,000 columns.* 1,100 cells changed.* with the most changes are drawn/,
  );
});

const KINDS = [
  ["1", "2", "3", "-999"],
  ["0", "-0", "1e-320", "5e-324", "1e-200"],
  ["1e149", "-1e149", "1e308", "Infinity", "NaN", "0.1"],
  ["9007199254740993", "9007199254740994", "9007199254740992"],
  ["1000000.0000001", "1000000.0000002"],
  ["0001-01-01", "9999-12-31", "1969-12-31", "2024-02-29"],
  ["2024-01-01T00:00:00.000001", "2024-01-01T00:00:00.000003", "2024-01-01 00:00:00+05:30"],
  ["9999-12-31T23:59:59.999998", "9999-12-31T23:59:59.999999"],
  ["007", "x", "é😀", "7", "2024-01-01"],
];
const PROGRAMS = [
  "fill a, b forward by g along t",
  "fill a backward by g; fill b mode",
  "fill * with 0",
  "a = coalesce(a, b); dropna a",
  "a = nullif(a, b); fill a nearest along t; b = upper(b)",
  "complete along t every 1 by g; fill a forward limit 1; where g = 'p'",
  "c = nvl(a, b); drop b",
  "fill a, b forward across; flag a",
  "select t, g, nvl(a, 'n') as a, b as c; fill c forward",
];

test("any values give a sound page, whose counts are those of the audit", async () => {
  const column = fc
    .constantFrom(...KINDS)
    .chain((kind) => fc.array(fc.constantFrom("", ...kind), { minLength: 8, maxLength: 8 }));
  const cases = fc.tuple(
    column,
    column,
    fc.constantFrom(...PROGRAMS),
    fc.constantFrom("csv", "jsonl", "parquet"),
  );
  await fc.assert(
    fc.asyncProperty(cases, async ([a, b, program, to]) => {
      const text = lines("t,g,a,b", ...a.map((_, at) => [at + (at >> 2), "pq"[at % 2], a[at], b[at]].join()));
      const files = { [`in.${to}`]: await repairBytes("", text, { to }) };
      const changes = [];
      const plain = await reportOf(program, files, { report: undefined });
      await reportOf(program, files, { report: undefined, onChange: (change) => changes.push(change) });
      const page = await reportOf(program, files);
      expect(page.output.equals(plain.output)).toBe(true);
      expect(page.html).not.toMatch(/undefined|(style|d|viewBox)="[^"]*(NaN|Infinity)/);
      if (!program.startsWith("fill")) return;
      const filled = changes.filter(({ statement }) => statement.startsWith("fill"));
      expect(page.text).toContain(`cells filled ${filled.length} `);
    }),
    { numRuns: 150, seed: 19 },
  );
});
