import { describe, expect, test } from "vitest";
import { filled, memorySpill, planOf, recordsOf, runPasses, table } from "./harness.js";

describe("options", () => {
  test.each([
    ["forward", "_ _ 1 1 1 1 5 5 5"],
    ["forward limit 1", "_ _ 1 1 _ _ 5 5 _"],
    ["forward maxgap 2", "_ _ 1 _ _ _ 5 5 5"],
    ["forward limit 1 maxgap 2", "_ _ 1 _ _ _ 5 5 _"],
    ["backward", "1 1 1 5 5 5 5 _ _"],
    ["backward limit 2", "1 1 1 _ 5 5 5 _ _"],
    ["backward maxgap 2", "1 1 1 _ _ _ 5 _ _"],
    ["linear", "_ _ 1 2 3 4 5 _ _"],
    ["linear limit 2", "_ _ 1 2 3 _ 5 _ _"],
    ["linear maxgap 2", "_ _ 1 _ _ _ 5 _ _"],
    ["nearest", "1 1 1 1 1 5 5 5 5"],
    ["nearest limit 1", "_ 1 1 1 _ 5 5 5 _"],
    ["nearest maxgap 2", "1 1 1 _ _ _ 5 5 5"],
    ["nearest along x within 1", "_ 1 1 1 _ 5 5 5 _"],
    ["forward along x within 1", "_ _ 1 1 _ _ 5 5 _"],
    ["backward along x within 1", "_ 1 1 _ _ 5 5 _ _"],
    ["linear along x within 2", "_ _ 1 _ 3 _ 5 _ _"],
  ])("%s", (rule, after) => {
    expect(filled(`fill v ${rule}`, { v: "_ _ 1 _ _ _ 5 _ _", x: "1 2 3 4 5 6 7 8 9" })).toBe(after);
  });
});

describe("untyped numbers", () => {
  test.each([
    ["linear", "1.50 _ 2.5", "2.00"],
    ["linear", "0 _ _ 1", "0.333333333333333"],
    ["linear", "9007199254740993 _ 9007199254740995", "9007199254740994"],
    ["mean", "0.1 _ 0.2", "0.15"],
    ["mean", "1e2 _ -50", "25"],
    ["mean", `999999999999999 _ ${"999999999999999 ".repeat(20)}999999999999999`, "999999999999999"],
    ["median", "1 _ 2", "1.5"],
    ["median", "1.25 _ 3 10", "3.00"],
    ["median", "001 _ 007 010", "007"],
    ["median", '"1" _ "2" "3"', '"2"'],
    ["median", "9007199254740993 _ 9007199254740992 9007199254740994", "9007199254740993"],
    ["mode", '1.0 _ "1" 1 1.00', '"1"'],
  ])("%s of %s", (method, cells, value) => {
    expect(filled(`fill v ${method}`, cells).split(" ")[1]).toBe(value);
  });

  test("a decimal comma is read and written", () => {
    for (const method of ["linear", "mean", "median"]) {
      expect(filled(`fill v ${method}`, "1,5 _ 2", { decimalComma: true })).toBe("1,5 1,75 2");
    }
  });

  test("a record with a non-number gives none of its cells", () => {
    for (const method of ["linear", "mean", "median"]) {
      const after = filled(`fill v, w ${method}`, { v: "1 100 _ 3", w: "1 n/a 1 1" });
      expect(after).toBe("1 CAST_INVALID_INPUT 2 3");
    }
  });

  test.each([
    ["plain", (n) => `${n}`],
    ["quoted", (n) => `"${n}"`],
    ["too long for a double", (n) => `0.1${String(n).padStart(24, "0")}`],
  ])("the median of many %s numbers", (_, spell) => {
    const count = 20_001;
    const v = Array.from({ length: count }, (_, index) => spell((index * 7919) % count));
    const plan = planOf("fill v median", ["v"]);
    const spill = memorySpill(0);
    const batches = runPasses(plan, [[table({ v }), [{ v: null }]]], { spill, reread: true });
    expect(recordsOf(plan, batches[1])).toEqual([{ v: spell(10_000) }]);
    expect(spill.live).toBe(0);
  });
});

describe("typed columns", () => {
  test.each([
    ["int", "linear", "1 _ 2 _ -3", "1 2 2 -1 -3"],
    ["int", "mean", "-1 -2 _", "-1 -2 -2"],
    ["tinyint", "median", "127 126 _", "127 126 127"],
    [
      "bigint",
      "mean",
      "9223372036854775807 9223372036854775805 _",
      "9223372036854775807 9223372036854775805 9223372036854775806",
    ],
    [
      "bigint",
      "median",
      "9007199254740993 9007199254740995 _",
      "9007199254740993 9007199254740995 9007199254740994",
    ],
    ["decimal(5,2)", "linear", "0 _ _ 2", "0 0.67 1.33 2"],
    ["decimal(5,2)", "median", "1 2 3 _", "1 2 3 2.00"],
    ["int", "mode", "2 07 7 _", "2 07 7 07"],
    ["double", "forward", "NaN 1.50 NaN _", "NaN 1.50 1.50 1.50"],
    ["double", "linear", "1 NaN 2", "1 1.5 2"],
    ["double", "linear", "-1e308 _ 1e308", "-1e308 0.0 1e308"],
    ["double", "linear", "-Infinity _ Infinity _ 1", "-Infinity _ Infinity Infinity 1"],
    ["double", "mean", "1e100 1 -1e100 NaN 3", "1e100 1 -1e100 1.0 3"],
    ["double", "mean", "1e308 1e308 _", "1e308 1e308 1.0E308"],
    ["double", "mean", "Infinity -Infinity _", "Infinity -Infinity _"],
    ["double", "median", "NaN 4 1 2 3", "2.5 4 1 2 3"],
    ["double", "mode", "NaN NaN 1", "1 1 1"],
    ["float", "mean", "0.1 0.2 _", "0.1 0.2 0.15"],
  ])("%s, %s of %s", (type, method, before, after) => {
    expect(filled(`fill v ${method}`, before, { schema: `v ${type}` })).toBe(after);
  });

  test("NaN is a value in an untyped column", () => {
    expect(filled("fill v forward", "1 NaN _")).toBe("1 NaN NaN");
  });

  test("a format for writing times does not merge groups", () => {
    const columns = { g: [new Date(1), new Date(2), new Date(1)], v: "a _ _" };
    expect(filled("fill v forward by g", columns, { timestampFormat: "yyyy" })).toBe("a _ a");
  });

  test("groups are told apart by typed value, and otherwise by text", () => {
    const columns = { g: '1 01 "1"', v: "a _ _" };
    expect(filled("fill v forward by g", columns)).toBe("a _ a");
    expect(filled("fill v forward by g", columns, { schema: "g decimal(3,1)" })).toBe("a a a");
  });
});

describe("round", () => {
  test.each([
    [undefined, "linear round 1", "1 _ _ 2", "1 1.3 1.7 2"],
    [undefined, "linear round 2", "1 _ 3", "1 2.00 3"],
    [undefined, "mean round 0", "-1 -2 _", "-1 -2 -2"],
    [undefined, "mean round 1", "-0.01 _", "-0.01 0.0"],
    [undefined, "median round 1", "001 007 _ 010", "001 007 7.0 010"],
    ["int", "mean round 2", "1 2 _", "1 2 2"],
    // Rounded first to the column's scale, 0.145 would become 0.15 and then 0.2.
    ["decimal(5,2)", "mean round 1", "0.14 0.15 _", "0.14 0.15 0.10"],
    ["decimal(30,20)", "linear round 1", "0 _ _ 1", `0 0.3${"0".repeat(19)} 0.7${"0".repeat(19)} 1`],
    ["double", "median round 2", "1.005 _", "1.005 1.01"],
    ["double", "linear round 1", "-1 _ _ -2 _ Infinity", "-1 -1.3 -1.7 -2 Infinity Infinity"],
    ["float", "mean round 1", "0.1 0.24 _", "0.1 0.24 0.2"],
  ])("%s, %s of %s", (type, rule, before, after) => {
    expect(filled(`fill v ${rule}`, before, { schema: type && `v ${type}` })).toBe(after);
  });

  test("a result that outgrows its decimal type is an error", () => {
    expect(() => filled("fill v mean round 0", "9.99 _", { schema: "v decimal(3,2)" })).toThrow(
      "gives 10, which does not fit decimal(3,2)",
    );
  });

  test.each(["forward round 1", "mode round 1", "mean round 39", "linear by v desc"])(
    "%s is refused",
    (rule) => {
      expect(() => planOf(`fill v ${rule}`, ["v"])).toThrow(
        expect.objectContaining({ code: "INVALID_FILL_OPTION" }),
      );
    },
  );
});

describe("along", () => {
  const along = (x, options) => filled("fill v linear along x", { x, v: "0 _ 10" }, options);

  test.each([
    [["-1", "0.5", "14"], {}],
    [["1e20", "2e20", "11e20"], {}],
    [["2024-02-28", "2024-02-29", "2024-03-09"], {}],
    [["9999-01-01", "9999-01-02", "9999-01-11"], {}],
    [["2024-01-01T00:00:00Z", "2024-01-01T02:00:00+01:00", "2024-01-01 10:00:00"], {}],
    [["2024-01-01", "2024-01-01 01:00", "2024-01-01T10:00"], { timeZone: "Asia/Tokyo" }],
    [["2023-12-31 14:00", "2023-12-31 15:00", "2024-01-01"], { timeZone: "America/New_York" }],
    [["2024-03-09", "2024-03-10", "2024-03-19"], { timeZone: "America/New_York" }],
    [["2024-02-28T23:59:59", "2024-02-29 00:00:00.0", "2024-02-29T00:00:09Z"], {}],
    [["2024-01-01T00:00:00Z", "2024-01-01T10:00:00", "2024-01-01T10:00:00Z"], { timeZone: "Asia/Tokyo" }],
    [["20240228", "20240229", "20240309"], { dateFormat: "yyyyMMdd" }],
    [["2024-02-28", "2024-02-29", "2024-03-09"], { schema: "x date" }],
    [["2024-01-01 00:00:00", "2024-01-01 00:00:01", "2024-01-01 00:00:10"], { schema: "x timestamp" }],
    [["0", "0.25", "2.5"], { schema: "x double" }],
    [[new Date(0), new Date(1), new Date(10)], {}],
  ])("%j with %j", (x, options) => {
    expect(along(x, options)).toBe("0 1 10");
    expect(filled("fill v linear along x desc", { x: x.toReversed(), v: "10 _ 0" }, options)).toBe("10 1 0");
  });

  test("the options of nearest never change which neighbour it takes", () => {
    const columns = { x: "0 8 9 10", v: "a _ _ b" };
    expect(filled("fill v nearest along x", columns)).toBe("a b b b");
    expect(filled("fill v nearest limit 1 along x", columns)).toBe("a _ b b");
  });

  test("the words of a fill are not reserved", () => {
    const columns = { desc: "3 2 1", round: "g g g", nearest: "1 2 3", v: "1 _ 2" };
    expect(filled("fill nearest, v linear by round along desc desc round 0", columns)).toBe("1 2 2");
  });

  test("ends at one position give the first value", () => {
    expect(along("5 5 5")).toBe("0 0 10");
  });

  test.each([
    ["5 1 10", "AXIS_OUT_OF_ORDER"],
    ["5 _ 10", "AXIS_IS_NULL"],
    ["5 soon 10", "CAST_INVALID_INPUT"],
    ["2024-01-01 2024-02-30T00:00:00 2024-03-01", "CAST_INVALID_INPUT"],
    ["5 2024-01-01 10", "CAST_INVALID_INPUT"],
    ["2024-01-01 2024-02-30 2024-03-01", "CAST_INVALID_INPUT"],
  ])("%s has a bad record", (x, code) => {
    expect(along(x)).toBe(`0 ${code} 10`);
  });

  test("`within` takes a unit for times, and none for numbers", () => {
    const x = ["2024-01-01 00:00:00", "2024-01-01 01:30:00", "2024-01-01 01:30:00.000001"];
    expect(filled("fill v forward along x within 1.5 hours", { x, v: "a _ _" })).toBe("a a _");
    expect(filled("fill v forward along x within 2", { x: "2024-01-01", v: "a" })).toBe("CAST_INVALID_INPUT");
    expect(filled("fill v forward along x within 2 days", { x: "1", v: "a" })).toBe("CAST_INVALID_INPUT");
  });
});
