import { expect, test } from "vitest";
import { parseType } from "../../src/language/parser/parse.js";
import { UNTYPED } from "../../src/types/data-type.js";
import { Decimal } from "../../src/types/decimal/decimal.js";
import { fromJavaScript, toJavaScript } from "../../src/types/javascript.js";
import { Exact } from "../../src/types/untyped/untyped.js";
import { failure, json } from "../support/untyped.js";

const through = (type, value) => toJavaScript(fromJavaScript(value, parseType(type)), parseType(type));

test.each([
  ["int", -0, 0],
  ["bigint", 5, 5n],
  ["float", 0.1, Math.fround(0.1)],
  ["decimal(4,2)", 1.5, new Decimal(150n, 2)],
  ["string", undefined, null],
  ["array<smallint>", [1n, undefined], [1, null]],
  ["map<string,struct<n:int>>", new Map([["k", {}]]), new Map([["k", { n: null }]])],
  [
    "struct<__proto__:int,toString:int>",
    JSON.parse('{"__proto__":1}'),
    JSON.parse('{"__proto__":1,"toString":null}'),
  ],
])("%s takes %o", (type, value, expected) => {
  expect(through(type, value)).toEqual(expected);
});

test.each([
  ["int", 1.5],
  ["int", 2 ** 31],
  ["int", "1"],
  ["bigint", 2 ** 53],
  ["string", 1],
  ["decimal(2,1)", Decimal.parse("10")],
  ["date", new Date(0)],
  ["array<int>", [true]],
  ["map<int,int>", new Map([[null, 1]])],
  ["struct<n:int>", [1]],
  ["struct<n:int>", Promise.resolve({ n: 1 })],
])("%s refuses %o", (type, value) => {
  expect(failure(() => through(type, value)).blame).toBe("data");
});

test.each([
  ["12.50", 12.5],
  ["9007199254740993", 9007199254740993n],
  ["0.1000000000000000001", Decimal.parse("0.1000000000000000001")],
])("the exact %s loses nothing on its way out", (text, expected) => {
  expect(toJavaScript(new Exact(Decimal.parse(text)), UNTYPED)).toEqual(expected);
  expect(toJavaScript(json(`{"n":[${text},null]}`), UNTYPED)).toEqual({ n: [expected, null] });
});

test("an escaped key is not taken for one that was read before", () => {
  for (const key of ["\\", "\n", "\t"]) {
    const source = JSON.stringify({ a: "x\n", [key]: true });
    expect(toJavaScript(json(source), UNTYPED)).toEqual({ a: "x\n", [key]: true });
  }
});

test("the caller's own values come back as they are", () => {
  for (const value of [{}, new Date(0), Decimal.parse("1.50"), 1n])
    expect(toJavaScript(value, UNTYPED)).toBe(value);
});
