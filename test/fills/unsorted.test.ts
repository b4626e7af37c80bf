import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, fill } from "../../src/index.js";
import { lines, repairBytes, repairText } from "../support/command.js";
import { observe } from "../support/engines.js";
import { memorySpill, planOf, recordsOf, runPasses } from "./harness.js";

const AXES = {
  "whole numbers with ties": fc.integer({ min: -40, max: 40 }),
  "numbers of every size": fc
    .tuple(fc.integer({ min: -9, max: 9 }), fc.nat(15))
    .map(([n, zeros]) => n * 10 ** zeros),
  "long fractions": fc.nat(9999).map((n) => n / 7),
};

test.each(Object.entries(AXES))("%s are filled as if they were sorted, through runs on disk", (_, x) => {
  const record = fc.record({ g: fc.constantFrom("a", "b"), x, v: fc.option(fc.nat(99), { freq: 2 }) });
  const records = fc
    .sample(record, { seed: 3, numRuns: 1500, unbiased: true })
    .map((each, id) => ({ id, ...each }));
  // One gap is longer than a page.
  for (const each of records) if (each.g === "b" && each.x > 0 && each.id > 3) each.v = null;
  const sorted = records.toSorted((a, b) => a.x - b.x);
  const expected = compile("fill v nearest by g along x")
    .applyAll(sorted)
    .toSorted((a, b) => a.id - b.id);

  expect(compile(fill("v").nearest({ by: "g", along: "x", order: "unsorted" })).applyAll(records)).toEqual(
    expected,
  );
  const plan = planOf("fill v nearest by g along x unsorted", ["id", "g", "x", "v"]);
  // Chunks of five make enough runs to be merged twice.
  for (const size of [5, 500]) {
    const chunks = Array.from({ length: records.length / size }, (_, at) =>
      records.slice(at * size, (at + 1) * size),
    );
    const spill = memorySpill(0);
    const batches = runPasses(plan, [chunks], { spill, reread: true });
    expect(batches.flatMap((batch) => recordsOf(plan, batch))).toEqual(expected);
    expect([spill.puts > 100, spill.live]).toEqual([true, 0]);
  }
});

test("groups that share a bucket stay apart", async () => {
  const groups = Array.from({ length: 200 }, (_, group) => group);
  const table = (...values: ((group: number) => string | number)[]): string =>
    lines("g,x,v", ...[3, 1, 2].flatMap((x, at) => groups.map((g) => `${g},${x},${values[at](g)}`)));
  const none = (): string => "";
  expect(await repairText("fill v forward by g along x unsorted", table(none, none, String))).toBe(
    table(String, none, String),
  );
});

const INPUT = lines(
  "at,v",
  "2024-01-04,4.0",
  "2024-01-02,",
  "2024-01-09,",
  "2024-01-01,1.0",
  "2024-01-03,NaN",
);

test("typed Parquet columns are filled, and the values serve every later pass", async () => {
  const input = await repairBytes("", INPUT, { to: "parquet", schema: "at date, v double" });
  expect(await repairText("fill v linear along at unsorted; fill v mean", input, { to: "csv" })).toBe(
    lines("at,v", "2024-01-04,4.0", "2024-01-02,2.0", "2024-01-09,2.5", "2024-01-01,1.0", "2024-01-03,3.0"),
  );
});

test("a bad record is reported once, on its line, and gives no value", async () => {
  const { text, rejects } = await observe("fill v linear along at unsorted", `${INPUT},7\n`, {
    onError: "skip",
  });
  expect(text).toBe(lines("at,v", "2024-01-04,4.0", "2024-01-02,2.0", "2024-01-09,", "2024-01-01,1.0"));
  expect(rejects.map(({ line, error }) => [line, error])).toEqual([
    [6, "CAST_INVALID_INPUT"],
    [7, "AXIS_IS_NULL"],
  ]);
});

test("inserted records are filled like any others, however the passes cut them", async () => {
  const input = lines("n,v", "1,a", "3000,b", "3003,c");
  const [plain, unsorted] = ["", " unsorted"].map((order) =>
    repairText(`complete along n every 1; fill v nearest along n${order}`, input, {
      blockSize: 256,
      jobs: 1,
    }),
  );
  expect(await unsorted).toBe(await plain);
});

test("the error for an axis that goes back names both remedies", async () => {
  const { error } = await observe("fill v forward along at", INPUT);
  expect(error.hint).toMatch(/`along at desc`.*`along at unsorted`/);
});
