import fc from "fast-check";
import { expect, test } from "vitest";
import { addCounts } from "../../src/codegen/change-counter.js";
import { filled, memorySpill, planOf, recordsOf, runPasses, table } from "./harness.js";
import { model, programOf } from "./model.js";

const NAMES = ["id", "g", "h", "x", "v1", "v2"];

const often = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const value = often(
  [16, fc.constant(null)],
  [3, fc.constant(undefined)],
  [8, fc.integer({ min: -3, max: 9 }).map(String)],
  [3, fc.constantFrom("1.5", "2.50", "-0.125", "3.00", "999999999999999")],
  [2, fc.constantFrom("007", '"3"', '"2.50"', " 4 ", "+5")],
  [2, fc.constantFrom("0.10000000000000000001", "0.10000000000000000002", "0.1", "9007199254740993")],
  [1, fc.constantFrom("n/a", "é")],
);

const partition = fc
  .array(
    fc.record({
      g: fc.constantFrom("a", '"a"', "ab", "c", null),
      h: fc.constantFrom("b", "bc", null),
      step: often([20, fc.constantFrom(0, 0.5, 1, 1, 3)], [1, fc.constantFrom(-2, null)]),
      v1: value,
      v2: value,
      cut: fc.boolean(),
    }),
    { maxLength: 40, size: "max" },
  )
  .chain((drawn) => fc.tuple(fc.constant(drawn), fc.constantFrom("up", "up", "down", "anywhere")))
  .map(([drawn, direction]) => {
    const chunks = [[]];
    let x = 0;
    drawn.forEach(({ step, cut, ...cells }, id) => {
      x = direction === "anywhere" ? ((id * 7) % 11) + step : direction === "up" ? x + step : x - step;
      chunks.at(-1).push({ id: String(id), x: step === null ? null : String(x), ...cells });
      if (cut) chunks.push([]);
    });
    return chunks;
  });

const target = {
  choice: fc.constantFrom(
    { columns: ["v1"] },
    { columns: ["v2"] },
    { columns: ["v1", "v2"] },
    { columns: ["v1", "v2"], glob: true },
  ),
  by: fc.constantFrom([], ["g"], ["g"], ["g", "h"]),
  places: maybe(fc.constantFrom(0, 1, 2, 17)),
};

const neighbours = fc.record({
  ...target,
  method: fc.constantFrom("forward", "backward", "linear", "nearest"),
  limit: maybe(fc.integer({ min: 1, max: 3 })),
  maxgap: maybe(fc.integer({ min: 1, max: 5 })),
  axis: fc.constantFrom(
    {},
    {},
    { along: true },
    { along: true, within: "2" },
    { along: true, within: "4.5" },
    { along: true, order: "unsorted" },
    { along: true, order: "unsorted", within: "2" },
    { along: true, order: "desc" },
    { along: true, order: "desc", within: "2" },
  ),
});

const aggregate = fc.record({ ...target, method: fc.constantFrom("mean", "median", "mode") });

const other = fc.constantFrom(
  { text: "dropna v2", apply: (records) => records.filter((record) => record.v2 != null) },
  {
    text: "v2 = coalesce(v2, v1)",
    apply: (records) => records.map((record) => ({ ...record, v2: record.v2 ?? record.v1 ?? null })),
  },
  {
    text: "check h is not null",
    apply: (records, bad) => records.filter((record) => record.h !== null || !bad.add(record.id)),
  },
  { method: "mode", columns: ["g"], by: [] },
);

const statements = fc.array(
  often([5, neighbours], [3, aggregate], [1, other]).map(({ choice, axis, places, ...rest }) => ({
    ...rest,
    ...choice,
    ...axis,
    ...(["linear", "mean", "median"].includes(rest.method) && { round: places }),
  })),
  { minLength: 1, maxLength: 4 },
);

/** An open record lacks the keys that are undefined. A table has nulls there. */
function shaped(record, open) {
  const entries = Object.entries(record).filter(([, cell]) => !open || cell !== undefined);
  return Object.fromEntries(entries.map(([name, cell]) => [name, cell ?? null]));
}

test("any program agrees with the naive model, however it is chunked and spilled", () => {
  let spilled = 0;
  const drawn = fc.record({
    statements,
    partitions: fc.array(partition, { minLength: 1, maxLength: 2 }),
    budget: fc.constantFrom(undefined, 0, 0, 6000),
    open: fc.boolean(),
    reread: fc.boolean(),
    interpret: fc.boolean(),
  });
  const property = fc.property(drawn, ({ statements, partitions, budget, open, reread, interpret }) => {
    const input = partitions.map((chunks) =>
      chunks.map((chunk) => chunk.map((record) => shaped(record, open))),
    );
    const plan = planOf(programOf(statements), open ? undefined : NAMES);
    const spill = budget === undefined ? undefined : memorySpill(budget);
    const batches = runPasses(plan, input, { spill, reread, interpret });
    const expected = input.map((chunks) => model(statements, chunks.flat()));

    expect(batches.map((batch) => batch.origin)).toEqual(input.flat());
    expect(batches.flatMap((batch) => recordsOf(plan, batch))).toEqual(
      expected.flatMap(({ records }) => records),
    );
    const bad = batches.flatMap(({ faults, origin }) => faults.map(({ index }) => origin[index].id));
    expect(bad.sort()).toEqual(expected.flatMap((result) => result.bad).sort());
    expect(spill?.live ?? 0).toBe(0);
    spilled += spill?.puts ?? 0;
  });
  fc.assert(property, { seed: 6, numRuns: 600 });
  expect(spilled).toBeGreaterThan(1000);
});

test("the counts and the audit do not depend on chunks, passes or spilling", () => {
  const property = fc.property(statements, partition, fc.boolean(), (statements, chunks, open) => {
    const input = chunks.map((chunk) => chunk.map((record) => shaped(record, open)));
    const plan = planOf(programOf(statements), open ? undefined : NAMES, {}, { watch: "audit" });
    const watch = (partition, options) => {
      const batches = runPasses(plan, [partition], options);
      const changes = batches.flatMap(({ changes, origin }) =>
        changes.map(({ index, ...change }) => JSON.stringify([origin[index].id, { ...change, rank: 0 }])),
      );
      const none = plan.statements.map(({ sources }) => [0, ...sources.map(() => 0)]);
      return {
        changes: changes.sort(),
        counts: batches.reduce((sum, { counts }) => addCounts(sum, counts), none),
      };
    };
    expect(watch(input, { spill: memorySpill(0), reread: true })).toEqual(watch([input.flat()], {}));
  });
  fc.assert(property, { seed: 6, numRuns: 100 });
});

test("a line between numbers of any length agrees with the model", () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const number = fc
    .tuple(fc.constantFrom("", "-"), digits(12), maybe(digits(6)))
    .map(([sign, whole, fraction]) => sign + whole + (fraction === undefined ? "" : `.${fraction}`));
  const statement = { method: "linear", columns: ["v"], by: [], along: true };
  const property = fc.property(number, number, digits(7), digits(14), (first, last, gone, left) => {
    const columns = { x: ["0", gone, String(Number(gone) + Number(left))], v: [first, null, last] };
    const { records } = model([statement], table(columns));
    expect(filled(programOf([statement]), columns)).toBe(records.map(({ v }) => v).join(" "));
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
