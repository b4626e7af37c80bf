import { expect, test } from "vitest";
import { cell, failure, json, resultOf } from "../../support/untyped.js";

const declared = (type, value, options) => resultOf("a", [value], { schema: `a ${type}`, ...options });

test.each([
  ["int", cell(" 007 "), "7"],
  ["int", json("7.0"), "7"],
  ["bigint", json("9007199254740993"), "9007199254740993"],
  ["decimal(10,2)", cell("1.5"), "1.50"],
  ["decimal(10,2)", 1.005, "1.01"],
  ["float", json("0.1"), "0.1"],
  ["double", json('"NaN"'), "NaN"],
  ["string", json("1.50"), "1.50"],
  ["binary", cell("QUI="), "QUI="],
  ["date", 19753, "2024-01-31"],
  ["timestamp", new Date(1500), "1970-01-01 00:00:01.5"],
  ["array<decimal(3,1)>", cell(' [1, "2", null] '), "[1.0,2.0,null]"],
  ["map<string,binary>", json('{"k":"QQ=="}'), '{"k":"QQ=="}'],
  ["struct<x:int,y:double>", { y: Infinity }, '{"x":null,"y":"Infinity"}'],
])("a column of %s reads %o", (type, value, written) => {
  expect(declared(type, value)).toBe(written);
});

test.each([
  ["int", cell("1.5")],
  ["int", json("1.5")],
  ["int", json("true")],
  ["tinyint", 128],
  ["decimal(3,1)", cell("100")],
  ["boolean", json("2")],
  ["binary", cell("not base64!")],
  ["date", json("19753")],
  ["timestamp", 1500],
  ["array<int>", cell('[1, "x"]')],
  ["array<int>", cell("[1")],
  ["map<int,int>", json('{"x":1}')],
  ["struct<x:int>", json('{"x":1,"lost":2}')],
])("a column of %s refuses %o, in either mode", (type, value) => {
  for (const noAnsi of [false, true]) {
    expect(failure(() => declared(type, value, { noAnsi }))).toMatchObject({
      blame: "data",
      code: "CAST_INVALID_INPUT",
    });
  }
});

test("a date column must be in the date format", () => {
  const options = { dateFormat: "d.M.yyyy" };
  expect(declared("date", cell("01.02.2024"), options)).toBe("1.2.2024");
  expect(failure(() => declared("date", cell("2024-02-01"), options)).hint).toContain("d.M.yyyy");
});
