import fc from "fast-check";
import { expect, test } from "vitest";
import {
  isJson,
  jsonElements,
  jsonKind,
  jsonMembers,
  jsonString,
  withJsonMember,
} from "../../../src/types/untyped/json-text.js";

test("takes values apart without respelling them", () => {
  expect(jsonMembers(' { "a" : 1.50 , "b\\u0021":{"c": "}\\""} } ')).toEqual([
    ["a", "1.50"],
    ["b!", '{"c": "}\\""}'],
  ]);
  expect(jsonElements('[ 1e3,"]" , [[ ]],null ]')).toEqual(["1e3", '"]"', "[[ ]]", "null"]);
  expect([jsonMembers("{ }"), jsonElements("[ ]")]).toEqual([[], []]);
  expect(["{}", " []", '""', "-1", "false", "null"].map(jsonKind).join()).toBe(
    "object,array,string,number,boolean,null",
  );
});

test("sets a member in its place, or last", () => {
  expect(withJsonMember('{ "a": 1.0, "b": 2 }', "a", "[]")).toBe('{ "a": [], "b": 2 }');
  expect(withJsonMember('{ "a": 1.0 }', 'q"', "2")).toBe('{ "a": 1.0,"q\\"":2 }');
  expect(withJsonMember("{}", "a", "1")).toBe('{"a":1}');
});

test("a repeated name means its last value", () => {
  expect(jsonMembers('{"a":1,"a":2}')).toEqual([["a", "2"]]);
  expect(withJsonMember('{"a":1,"a":2}', "a", "3")).toBe('{"a":1,"a":3}');
});

test("isJson refuses broken text, and nesting beyond 500", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(["{}", " 1 ", nested(500)].map(isJson)).toEqual([true, true, true]);
  expect(["", "{", '"', "1 2", "{a:1}", nested(501), nested(100_000)].some(isJson)).toBe(false);
});

test("agrees with JSON.parse", () => {
  const rebuild = (source) => {
    const kind = jsonKind(source);
    if (kind === "array") return jsonElements(source).map(rebuild);
    if (kind === "object") return Object.fromEntries(jsonMembers(source).map(([k, v]) => [k, rebuild(v)]));
    return kind === "string" ? jsonString(source) : JSON.parse(source);
  };
  fc.assert(
    fc.property(fc.jsonValue(), fc.nat(2), (value, indent) => {
      const source = JSON.stringify(value, null, indent);
      expect(JSON.stringify(rebuild(source))).toBe(JSON.stringify(value));
    }),
    { seed: 1, numRuns: 300 },
  );
});
