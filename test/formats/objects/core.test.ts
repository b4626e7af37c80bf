import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  coalesce,
  col,
  compile,
  Decimal,
  evaluate,
  fill,
  lit,
  NullfixError,
  when,
} from "../../../src/browser.js";
import { thrownBy } from "../../support/trees.js";

// The three ways in which a record can be run. `onChange` takes the one that fills use.
const PATHS = { generated: {}, interpreted: { engine: "interpreted" }, batched: { onChange() {} } };

describe.each(Object.entries(PATHS))("%s", (_, path) => {
  const all = (program, records, options) =>
    compile(program, { ...path, ...options }).applyAll(records.map(Object.freeze));
  const one = (program, record, options) => all(program, [record], options)[0];

  test("replaces keys in place, appends new ones and removes dropped ones", () => {
    const repaired = one("z = nvl(a, b); a = zeroifnull(a); drop c", { a: null, b: "x", c: 1, d: 2 });
    expect(Object.entries(repaired)).toEqual([
      ["a", 0],
      ["b", "x"],
      ["d", 2],
      ["z", "x"],
    ]);
  });

  test.each([new Date(5), 5n, { x: [1] }, [], new Map(), NaN, -0, "", false, () => {}])(
    "carries %s untouched",
    (value) => {
      const repaired = one(
        "c = coalesce(a, b, 0); d = if(a is null, b, 'x'); e = nvl2(b, b, 1.5); fill a with b",
        { b: value },
      );
      for (const key of "acde") expect(repaired[key]).toBe(value);
    },
  );

  test("an assignment always writes its key, and a fill only when it has a value", () => {
    expect(one("x = a; fill y, u with a", { u: undefined })).toStrictEqual({ u: undefined, x: null });
  });

  test("a star means the keys that the record has, undefined ones too", () => {
    expect(one("fill * with 0; b = b", { a: undefined, c: null, d: 1 })).toStrictEqual({
      a: 0,
      c: 0,
      d: 1,
      b: null,
    });
    expect(one("drop q*", { q1: 1, q2: undefined, r: 3 })).toStrictEqual({ r: 3 });
    expect(all("dropna", [{ a: 1 }, { a: undefined }, { a: 1, b: null }])).toEqual([{ a: 1 }]);
  });

  test.each(["__proto__", "constructor", "toString", 'a"]; throw 1; //\u2028'])(
    "%s is an ordinary key",
    (key) => {
      const name = `\`${key}\``;
      const value = { polluted: true };
      const made = one(`seen = ${name}; ${name} = v`, { v: value });
      expect(Object.entries(made)).toEqual([
        ["v", value],
        ["seen", null],
        [key, value],
      ]);
      expect(Object.getPrototypeOf(made)).toBe(Object.prototype);
      expect(Object.entries(one("added = 1", { [key]: value }))).toEqual([
        [key, value],
        ["added", 1],
      ]);
      for (const columns of [name, "*"]) {
        expect(Object.entries(one(`fill ${columns} with 1`, { [key]: null }))).toEqual([[key, 1]]);
        expect(Object.keys(one(`drop ${columns}`, { [key]: 1 }))).toEqual([]);
      }
    },
  );

  test("reads own keys only", () => {
    expect(one("b = a", Object.create({ a: 1 }))).toStrictEqual({ b: null });
    expect(one("b = a", Object.assign(Object.create(null), { a: 1 }))).toStrictEqual({ a: 1, b: 1 });
  });

  test("sets a nested field on a copy", () => {
    const at = new Date(0);
    const record = { a: Object.freeze({ at, n: null }) };
    expect(one("a.n = nvl(a.n, 0); a.m.k = 1.5; b.c = a.at", record)).toStrictEqual({
      a: { at, n: 0, m: { k: 1.5 } },
      b: { c: at },
    });
  });

  test("arithmetic is exact, and gives a number when that loses nothing", () => {
    const sums = all("a = a + b", [
      { a: 0.1, b: 0.2 },
      { a: "9007199254740992", b: 1 },
      { a: "0.10000000000000000001", b: 1 },
    ]);
    expect(sums.map(({ a }) => a)).toEqual([0.3, 9007199254740993n, Decimal.parse("1.10000000000000000001")]);
  });

  test("a literal comes out as it went in, and records share no constant", () => {
    const at = new Date(1234);
    const program = [
      fill("at").with(at),
      fill("n").with(3e9),
      fill("tags").with([]),
      lit(5n).alias("big"),
      when(col("n").isNull(), new Date(0)).otherwise(at).alias("w"),
    ];
    const [first, second] = all(program, [{}, {}]);
    expect(first).toStrictEqual({ at, n: 3e9, tags: [], big: 5n, w: at });
    expect(first.tags).not.toBe(second.tags);
    expect(first.at).not.toBe(second.at);
  });

  test("null tokens match strings and numbers, and keep their spelling unless replaced", () => {
    const options = { null: ["NA", ""], nullIn: { n: ["-999"] } };
    const record = { a: " NA ", b: "", c: "NA", d: "na", n: -999, m: -999 };
    expect(one("fill a, b, d, n, m with 0; fill c with null", record, options)).toEqual({
      ...record,
      a: 0,
      b: 0,
      n: 0,
    });
    expect(one("fill * with 0", record, options)).toEqual({ ...record, a: 0, b: 0, c: 0, n: 0 });
    expect(one("a = nvl(a, 0)", { a: "" })).toEqual({ a: "" });
  });

  test("a declared column is checked, and converted only when it is written", () => {
    const options = { schema: "a int, b int, f double" };
    expect(one("a = a + 1; fill f with 2", { a: "01", b: "02", f: NaN }, options)).toEqual({
      a: 2,
      b: "02",
      f: 2,
    });
    expect(thrownBy(() => all("", [{ a: 1 }, { b: "x" }], options))).toMatchObject({
      code: "CAST_INVALID_INPUT",
      line: 2,
    });
  });

  test("bad records go to onReject as they came, with their numbers", () => {
    const records = [{ a: 1 }, { a: "x" }, null, [1], "a,b", { a: -1 }, { a: 2 }];
    const rejected = [];
    const onReject = ({ error, line, record }) => rejected.push([error, line, record]);
    expect(all("a = a * 2; check a > 0", records, { onReject })).toEqual([{ a: 2 }, { a: 4 }]);
    expect(rejected).toEqual([
      ["CAST_INVALID_INPUT", 2, { a: "x" }],
      ["MALFORMED_RECORD", 3, null],
      ["MALFORMED_RECORD", 4, [1]],
      ["MALFORMED_RECORD", 5, "a,b"],
      ["CHECK_FAILED", 6, { a: -1 }],
    ]);
  });

  test("onError says whether a bad record ends the run", () => {
    expect(all("check a", [{ a: false }, { a: true }], { onError: "skip" })).toEqual([{ a: true }]);
    expect(thrownBy(() => all("check a", [{}], { onError: "fail", onReject() {} })).code).toBe(
      "CHECK_FAILED",
    );
    expect(thrownBy(() => all("", [], { onError() {} })).code).toBe("INVALID_OPTION");
  });

  test("a user function runs once for each record that reaches it", () => {
    let calls = 0;
    const functions = [
      { name: "tick", inputTypes: [], resultType: "int", deterministic: false, invoke: () => ++calls },
    ];
    expect(all("fill a with tick()", [{}, { a: 9 }, {}], { functions })).toEqual([
      { a: 1 },
      { a: 9 },
      { a: 2 },
    ]);
  });

  test("takes 5,000 operands", () => {
    expect(one(`b = ${Array(5000).fill("a").join(" + ")}`, { a: 1 }).b).toBe(5000);
  });
});

test("every path gives the same records and errors", () => {
  const statement = fc.constantFrom(
    ...["a = coalesce(b, c, 0)", "d = a + 1", "b = nullif(b, 1)", "c = nvl(a, 1.50) || ''", "fill * with b"],
    ...[
      "fill a, d with c",
      "drop a",
      "drop * except (b)",
      "dropna thresh 2",
      "where a <> 1",
      "check b is not null",
    ],
  );
  const value = fc.constantFrom(null, undefined, 1, 2.5, "1", "NA", "x", true);
  const record = fc.record({ a: value, b: value, c: value, e: value }, { requiredKeys: [] });
  fc.assert(
    fc.property(fc.array(statement, { maxLength: 4 }), fc.array(record), (program, records) => {
      const [first, ...others] = Object.values(PATHS).map((path) => {
        const errors = [];
        const onReject = ({ error, line }) => errors.push([error, line]);
        return [
          compile(program, { ...path, null: ["NA"], onReject })
            .applyAll(records)
            .map(Object.entries),
          errors,
        ];
      });
      for (const other of others) expect(other).toStrictEqual(first);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("onChange hears of each changed cell, in the order of the records", () => {
  const heard = [];
  const onChange = (change, record) => heard.push([...Object.values(change), record.id]);
  compile("a = coalesce(a, b, 0); fill b backward", { onChange }).applyAll([
    { id: "x" },
    { id: "y", b: 5 },
    { id: "z", a: 1 },
  ]);
  expect(heard).toEqual([
    [1, "a", null, "0", "a = coalesce(a, b, 0)", "0", "x"],
    [1, "b", null, "5", "fill b backward", "backward", "x"],
    [2, "a", null, "5", "a = coalesce(a, b, 0)", "b", "y"],
  ]);
});

describe("compile", () => {
  test("throws a fault in the program at once", () => {
    const error = thrownBy(() => compile("a = colesce(a, 1)"));
    expect(error).toBeInstanceOf(NullfixError);
    expect(error).toMatchObject({ code: "UNRESOLVED_ROUTINE", blame: "program" });
  });

  test("keeps nothing between calls", () => {
    const program = compile("fill a forward");
    expect(program.applyAll([{ a: 1 }, {}])).toEqual([{ a: 1 }, { a: 1 }]);
    expect(program.applyAll([{ a: null }])).toEqual([{ a: null }]);
    expect(thrownBy(() => program.apply({})).code).toBe("NEEDS_OTHER_RECORDS");
  });

  test("apply gives undefined for a dropped record", () => {
    expect([{ a: 1 }, { a: 0 }].map(compile("where a > 0").apply)).toEqual([{ a: 1 }, undefined]);
  });

  test("a source may use one object again while its records wait", () => {
    function* reusing(record = {}) {
      for (const [id, a] of [null, null, 3].entries()) yield Object.assign(record, { id, a });
    }
    expect(compile("fill a backward").applyAll(reusing())).toEqual([0, 1, 2].map((id) => ({ id, a: 3 })));
  });
});

describe("evaluate", () => {
  test.each([
    ["coalesce(null, 'hello')", "hello"],
    ["1L + 1", 2n],
    ["1.50 * 2", Decimal.parse("3.00")],
    ["date '1970-01-03'", 2],
    ["named_struct('a', array(1))", { a: [1] }],
    ["nullif(1, 1)", null],
  ])("%s has the same value with a record and without", (text, value) => {
    expect(evaluate(text)).toStrictEqual(value);
    expect(evaluate(text, {})).toStrictEqual(value);
  });

  test("reads a record's keys, and takes options and built expressions", () => {
    expect(evaluate(coalesce(col("value"), col("b")), { value: "NA", b: 2 }, { null: ["NA"] })).toBe(2);
    expect(evaluate("1 / 0", undefined, { noAnsi: true })).toBe(null);
    expect(thrownBy(() => evaluate("1 / 0")).code).toBe("DIVIDE_BY_ZERO");
    expect(thrownBy(() => evaluate("a")).code).toBe("UNRESOLVED_COLUMN");
  });
});
