import { expect, test } from "vitest";
import { evaluate } from "../../src/index.js";

class IntegerAdd {
  name() {
    return "add";
  }
  inputTypes() {
    return ["int", "int"];
  }
  resultType() {
    return "int";
  }
  produceResult(input) {
    return input.getInt(0) + input.getInt(1);
  }
}

class StaticAdd extends IntegerAdd {
  static extra = 100;
  static invoke(left, right) {
    return left + right + this.extra;
  }
}

class Unbound {
  name = () => "add";
  bind = ([type]) => (type === "int" ? new IntegerAdd() : StaticAdd);
}

test.each([
  ["a class", IntegerAdd, "add(1, 2)", 3],
  ["an instance", new IntegerAdd(), "add(1, 2)", 3],
  ["a null read as an int", IntegerAdd, "add(1, null)", 1],
  ["a static invoke", StaticAdd, "add(1, 2)", 103],
  ["a static invoke of an instance, which a null skips", new StaticAdd(), "add(1, null)", null],
  ["bind that gives an instance", Unbound, "add(1, 2)", 3],
  ["bind that gives a class", Unbound, "add('1', 2)", 103],
  [
    "a class without a name",
    class Twice {
      inputTypes = ["int"];
      resultType = "int";
      invoke = (n) => n * 2;
    },
    "twice(4)",
    8,
  ],
])("%s", (_, definition, call, expected) => {
  expect(evaluate(call, undefined, { functions: [definition] })).toBe(expected);
});

const GETTERS = [
  ["getBoolean", "boolean", "true"],
  ["getByte", "tinyint", "1Y"],
  ["getShort", "smallint", "1S"],
  ["getInt", "date", "date'2024-01-31'"],
  ["getLong", "bigint", "1L"],
  ["getFloat", "float", "1.5F"],
  ["getDouble", "double", "1.5D"],
  ["getDecimal", "decimal(2,1)", "1.5"],
  ["getString", "string", "'a'"],
  ["getBinary", "binary", "x'00'"],
  ["getArray", "array<int>", "array(1)"],
  ["getMap", "map<int,int>", "map(1, 2)"],
  ["getStruct", "struct<a:int>", "named_struct('a', 1)"],
];

test.each(GETTERS)("%s reads %s, and no other getter does", (own, type, value) => {
  const through = (getter) => {
    const definition = {
      name: "f",
      inputTypes: [type],
      resultType: type,
      produceResult: (row) => row[getter](0),
    };
    return evaluate(`f(${value})`, undefined, { functions: [definition] });
  };
  expect(through(own)).toEqual(evaluate(value));
  for (const [other] of GETTERS)
    if (other !== own) expect(() => through(other)).toThrow(`read it with ${own}, not ${other}`);
});

test.each([async () => 1, () => Promise.reject(new Error("late")), () => ({ then() {} })])(
  "a promise points to mapOrdered",
  (invoke) => {
    const functions = [{ name: "f", inputTypes: [], resultType: "int", invoke }];
    expect(() => evaluate("f()", undefined, { functions })).toThrow(
      expect.objectContaining({ hint: expect.stringContaining("mapOrdered") }),
    );
  },
);

test("a constructor that throws is a fault in the definition", () => {
  class NeedsTable {
    constructor(table) {
      this.size = table.size;
    }
  }
  expect(() => evaluate("1", undefined, { functions: [NeedsTable] })).toThrow(
    expect.objectContaining({ code: "INVALID_USER_FUNCTION" }),
  );
});
