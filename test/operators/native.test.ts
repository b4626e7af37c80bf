import { describe, expect, test } from "vitest";
import { readCsv } from "../../operators/index.js";
import { compile, evaluate } from "../../src/index.js";

const LONG = "12345678901234567890.12";

describe.each(["auto", "interpreted"])('values: "native" with the engine %s', (engine) => {
  const repaired = (program, records, options) =>
    compile(program, { values: "native", engine, ...options }).applyAll(records);

  test.each([
    ["date(a)", "2024-01-31", new Date("2024-01-31")],
    ["timestamp(a)", "2024-01-31 10:00:00.123456", new Date("2024-01-31T10:00:00.123Z")],
    ["array(date(a))", "2024-01-31", [new Date("2024-01-31")]],
    ["named_struct('d', cast(a as decimal(30,2)))", LONG, { d: LONG }],
    ["cast(a as decimal(10,2))", "1.50", 1.5],
    ["a * a", 0.123456789012345, Number("0.015241578753238669120562399025")],
    ["a * 1000000", 2 ** 53, 2 ** 53 * 1e6],
    ["abs(a) + 1", -2n, 3n],
    ["a / 2", 7n, 3.5],
    ["a + 1", LONG, "12345678901234567891.12"],
    ["a + 1", "1.5", 2.5],
    ["round(a) + 1", NaN, null],
    ["coalesce(nvl(a, 0) + 1, -1)", NaN, -1],
    ["coalesce(a, 0)", NaN, NaN],
  ])("%s of %s", (expression, a, expected) => {
    expect(repaired(`b = ${expression}`, [{ a }])).toEqual([{ a, b: expected }]);
    expect(evaluate(expression, { a }, { values: "native", engine })).toEqual(expected);
  });

  test.each([
    ["v mean", [1e-20, NaN, 1], 0.5],
    ["v linear", [1n, null, 3n], 2n],
    ["v median", [LONG, null, "12345678901234567890.14"], "12345678901234567890.13"],
    ["* forward", [4, NaN, 5], 4],
    ["* with 0", [4, NaN, 5], 0],
  ])("fill %s", (rule, values, expected) => {
    const records = values.map((v) => ({ v }));
    expect(repaired(`fill ${rule}`, records)).toEqual(records.with(1, { v: expected }));
  });

  test("a NaN that is not filled stays, and dropna drops it", () => {
    expect(repaired("fill v forward", [{ v: NaN, w: NaN }])).toEqual([{ v: NaN, w: NaN }]);
    expect(repaired("dropna v", [{ v: NaN }, { v: 1, w: NaN }])).toEqual([{ v: 1, w: NaN }]);
  });

  test("nested values, and the time zone of a date", () => {
    const records = [{ u: { d: "2024-01-31" }, items: [{ n: LONG }] }];
    expect(repaired("u.d = date(u.d); items[*].n = _ + 0", records, { timeZone: "Europe/Oslo" })).toEqual([
      { u: { d: new Date("2024-01-30T23:00:00Z") }, items: [{ n: LONG }] },
    ]);
  });

  test("user functions get Spark's forms, and a result can be read again", () => {
    const functions = [
      { name: "next", inputTypes: ["date"], resultType: "date", invoke: (days) => days + 1 },
    ];
    const once = repaired("d = next(d)", [{ d: "2024-01-31" }], { functions });
    expect(repaired("d = next(d)", once, { functions })).toEqual([{ d: new Date("2024-02-02") }]);
  });
});

test("readCsv takes it too", async () => {
  const options = { schema: "d date, n decimal(5,2)", values: "native" };
  const records = [];
  for await (const record of readCsv([Buffer.from("d,n\n2024-01-31,1.50\n")], options)) records.push(record);
  expect(records).toEqual([{ d: new Date("2024-01-31"), n: 1.5 }]);
});

test("another word is refused", () => {
  expect(() => compile("a = 1", { values: "plain" })).toThrow(/values cannot be/);
});
