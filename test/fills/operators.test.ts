import { describe, expect, test } from "vitest";
import { Packer, Unpacker } from "../../src/fills/batch/packing.js";
import { arrayType, BIGINT, DOUBLE } from "../../src/types/data-type.js";
import { Decimal } from "../../src/types/decimal/decimal.js";
import { Cell, Exact, Json, Typed } from "../../src/types/untyped/untyped.js";
import { memorySpill, pipelinesOf, planOf, recordsOf, runPasses, table } from "./harness.js";

function start(program, names, spill) {
  const plan = planOf(program, names);
  const pipeline = pipelinesOf(plan, { spill })[0]();
  return { pipeline, push: (record) => [...pipeline.push([record])] };
}

describe("a record comes out as soon as it is settled", () => {
  // How many come out after each record, and then at the end.
  test.each([
    ["forward limit 1", "1 1 1 1 1 1 1 0"],
    ["forward maxgap 2", "1 1 0 0 3 1 0 1"],
    ["backward", "0 2 0 0 0 4 0 1"],
    ["backward limit 1", "0 2 0 1 1 2 0 1"],
    ["backward maxgap 1", "0 2 0 2 1 1 0 1"],
    ["backward along x within 1", "0 2 0 0 1 3 0 1"],
    ["linear", "1 1 0 0 0 4 0 1"],
    ["linear along x within 1", "1 1 0 0 3 1 0 1"],
    ["mean", "0 0 0 0 0 0 0 7"],
  ])("%s", (rule, expected) => {
    const { pipeline, push } = start(`fill v ${rule}`, ["x", "v"]);
    const counts = table({ x: "1 2 3 4 5 6 7", v: "_ 1 _ _ _ 5 _" }).map((record) => push(record).length);
    expect([...counts, [...pipeline.end()].length].join(" ")).toBe(expected);
  });
});

describe("spilling", () => {
  test("starts only past the budget, and closing gives everything back", () => {
    const spill = memorySpill(20_000);
    const { pipeline, push } = start("fill v backward", ["v"], spill);
    for (let count = 0; count < 1000; count++) push({ v: count % 10 === 9 ? "1" : null });
    expect(spill.puts).toBe(0);
    for (let count = 0; count < 1000; count++) push({ v: null });
    expect(spill.live).toBeGreaterThan(900);
    pipeline.close();
    expect(spill.live).toBe(0);
  });

  test("batches are fetched one at a time, as they are asked for", () => {
    const spill = memorySpill(0);
    const { pipeline, push } = start("fill v backward; fill v forward", ["v"], spill);
    for (let count = 0; count < 10; count++) push({ v: null });
    const out = pipeline.end()[Symbol.iterator]();
    out.next();
    expect([1, 2, 3].map(() => out.next() && spill.live)).toEqual([8, 7, 6]);
  });

  test("a bad record keeps its error", () => {
    const plan = planOf("check v is null; fill v backward", ["v"]);
    const input = [[[{ v: null }], [{ v: "1" }]]];
    const [kept, spilled] = [undefined, memorySpill(0)].map((spill) => runPasses(plan, input, { spill })[1]);
    expect(spilled.faults).toEqual(kept.faults);
    expect(spilled.faults[0].error.code).toBe("CHECK_FAILED");
  });

  test("every kind of value comes back as it went", () => {
    const values = [
      ...[undefined, null, true, "", "é😀\udc80", 0, -0, 1.5, -1, NaN, 2 ** 53 - 1, -(2n ** 70n)],
      new Cell("a", "a", false),
      new Cell("a", '"a"', false),
      new Cell('a"', '"a"""', false),
      new Cell("\udcff", "\udcff", true),
      new Json('{"a": 1.50}'),
      new Exact(Decimal.parse("-1.50")),
      new Typed(BIGINT, 1n),
      new Typed(arrayType(DOUBLE), [Infinity, null]),
      new Map([[Decimal.parse("1.0"), Uint8Array.of(1, 2)]]),
    ];
    const packer = new Packer();
    for (const value of values) packer.value(value);
    const unpacker = new Unpacker(structuredClone(packer.finish()));
    expect(values.map(() => unpacker.value())).toStrictEqual(values);
  });
});

describe("passes", () => {
  test.each([
    ["fill a backward; fill b linear", 1],
    ["fill a mean", 2],
    ["fill a mean; fill b median by c; fill c mode", 2],
    ["fill a mean by c; fill a mean", 3],
    ["fill c mode; fill a mean by c", 3],
    ["fill a mean; where a > 1; fill b mean", 3],
  ])("%s takes %i", (program, passes) => {
    expect(pipelinesOf(planOf(program, ["a", "b", "c"]), { reread: true })).toHaveLength(passes);
  });

  test("the final pass can be run again", () => {
    const plan = planOf("fill v mean", ["v"]);
    const passes = pipelinesOf(plan, { reread: true });
    const feed = (pipeline) =>
      ["1 _", "2 _"].flatMap((v) => [...pipeline.push(table({ v })), ...pipeline.end()]);
    feed(passes[0]());
    for (const pipeline of [passes[1](), passes[1]()]) {
      expect(feed(pipeline).flatMap((batch) => recordsOf(plan, batch))).toEqual(table({ v: "1 1 2 2" }));
    }
  });
});
