import { describe, expect, test } from "vitest";
import { Decimal } from "../../src/types/decimal/decimal.js";
import { cell, failure, json, LATIN1, resultOf, TEXT_FORMS } from "../support/untyped.js";

function onText(expression, texts, expected, options) {
  for (const form of TEXT_FORMS) {
    const values = texts.map((text) => (text === null ? null : form(text)));
    expect(resultOf(expression, values, options)).toBe(expected);
  }
}

describe("untyped text", () => {
  test.each([
    ["zeroifnull(a)", ["12.50"], "12.50"],
    ["zeroifnull(a)", [null], "0"],
    ["coalesce(a, 1, 2.50, DATE '2024-01-31')", [null], "1"],
    ["nvl2(a, b, 0.0)", ["x", "007"], "007"],
    ["nullif(a, -999)", ["-999.0"], null],
    ["nullif(a, -999)", ["unknown"], "unknown"],
    ["nullif(5, a)", ["5.0"], null],
    ["nullifzero(a)", [" -0.00 "], null],
    ["nanvl(a, -1)", ["NaN"], "-1"],
    ["nanvl(a, -1)", ["1.50"], "1.50"],
    ["nanvl(a, -1)", ["unknown"], "unknown"],
    ["nanvl(a, -1)", [null], null],
    ["nanvl(double('NaN'), a)", ["007"], "007"],
    ["if(a, b, 1.0)", ["yes", "01"], "01"],
    ["CASE a WHEN 1 THEN b WHEN 'x' THEN 2.0 END", ["x", "01"], "2.0"],
    ["greatest(a, b, c)", ["9", "010", null], "010"],
    ["least(a, 0)", ["-1.50"], "-1.50"],
    ["greatest(a, DATE '2024-01-31')", ["2024-2-1"], "2024-2-1"],
  ])("is carried as written by %s on %j", onText);

  test.each([
    ["a + b", ["0.1", " 0.20 "], "0.30"],
    ["a - 1", ["9007199254740993"], "9007199254740992"],
    ["a * b", ["1.50", "-2.0"], "-3.000"],
    ["a + b", ["1e3", "1.5e-3"], "1000.0015"],
    ["a + b", ["9".repeat(50), "1"], `1${"0".repeat(50)}`],
    ["a + '1'", ["+.5"], "1.5"],
    ["a + null", ["1"], null],
    ["a + 0.2D", ["0.1"], "0.30000000000000004"],
    ["a * 2F", ["0.1"], "0.2"],
    ["a / b", ["10.00", "4"], "2.50"],
    ["a / b", ["1", "3"], "0.333333333333333"],
    ["a / b", ["-200", "3"], "-66.6666666666667"],
    ["a / b", ["1", "30000"], "0.0000333333333333333"],
    ["a / b", ["100", "0.50"], "200.00"],
    ["a / b", ["0.0", "7"], "0.0"],
    ["a / 1", ["12345678901234567890"], "12345678901234567890"],
    ["a % b", ["-7.5", "2"], "-1.5"],
    ["a div b", ["7.5", "2"], "3"],
    ["try_divide(a, b)", ["1", "0.0"], null],
    ["try_add(a, 1)", ["x"], null],
    ["try_add(a, 1D)", ["x"], null],
    ["-a", ["1.50"], "-1.50"],
    ["abs(a)", ["-007.50"], "7.50"],
    ["round(a, 2)", ["1.005"], "1.01"],
    ["round(a, -2000000000)", ["15"], "0"],
    ["floor(a)", ["-0.1"], "-1"],
    ["ceil(a, -1)", ["11"], "20"],
    ["DATE '2024-02-28' + a", ["2"], "2024-03-01"],
  ])("is an exact number in %s on %j", onText);

  test.each([
    ["a = 7", ["007"], "true"],
    ["a = 9007199254740993", ["9007199254740992"], "false"],
    ["a = 1", ["1.4"], "false"],
    ["1 < a", ["1.4"], "true"],
    ["a <> 1", ["x"], "true"],
    ["a <=> 1", ["x"], "false"],
    ["a = 1", ["1e999999999"], "false"],
    ["a = 0.1F", ["0.1"], "true"],
    ["a = '7'", ["7.0"], "false"],
    ["a < '9'", ["10"], "true"],
    ["a IS TRUE", ["Y"], "true"],
    ["a IS TRUE", ["maybe"], "false"],
    ["a = DATE '2024-01-31'", ["soon"], "false"],
    ["a > DATE '2024-01-31'", ["2024-2-1"], "true"],
    ["a = array(1, null)", ["[1, null]"], "true"],
    ["a IN (1, 'n/a')", ["1.0"], "true"],
    ["a IN (1, 'n/a')", ["n/a"], "true"],
    ["a IN (1, null)", ["2"], null],
    ["a BETWEEN 9 AND b", ["10", "11"], "true"],
    ["a < b", ["9", "10"], "true"],
    ["a < b", ["9", "10x"], "false"],
    ["a = b", ["1.50", "1.5"], "true"],
    ["a = b", ["0.5", ".50"], "true"],
    ["a = b", ["007", "7"], "false"],
    ["a = b", ["007", "007"], "true"],
    ["a >= b", ["007", "7"], "true"],
    ["a = b", ["x", "X"], "false"],
    ["a <=> b", [null, null], "true"],
  ])("compares in %s on %j", onText);

  test.each([
    ["a + 1", "x", "CAST_INVALID_INPUT"],
    ["a + 1", "NaN", "CAST_INVALID_INPUT"],
    ["a + 1", "1e999999999", "CAST_INVALID_INPUT"],
    ["a + 1D", "x", "CAST_INVALID_INPUT"],

    ["a > 1", "x", "CAST_INVALID_INPUT"],
    ["greatest(a, 1)", "x", "CAST_INVALID_INPUT"],
    ["a < DATE '2024-01-31'", "soon", "CAST_INVALID_INPUT"],
    ["a + true", "1", "DATATYPE_MISMATCH"],
  ])("fails in %s on %j, in either mode", (expression, text, code) => {
    for (const noAnsi of [false, true]) {
      expect(failure(() => resultOf(expression, [cell(text)], { noAnsi })).code).toBe(code);
    }
  });

  test.each([
    ["1 / a", "0.0", "DIVIDE_BY_ZERO"],
    ["1 % a", "0", "REMAINDER_BY_ZERO"],
    ["int(a)", "x", "CAST_INVALID_INPUT"],
    ["cast(a AS decimal(3,1))", "100", "NUMERIC_VALUE_OUT_OF_RANGE"],
  ])("fails in %s on %j, or gives null in legacy mode", (expression, text, code) => {
    expect(failure(() => resultOf(expression, [cell(text)])).code).toBe(code);
    onText(expression, [text], null, { noAnsi: true });
  });

  test("is read and written with a decimal comma, and a point is then no number", () => {
    const options = { decimalComma: true };
    onText("a + 0.25", ["1,5"], "1,75", options);
    onText("double(a)", ["1,5"], "1,5", options);
    onText("a = 1.5", ["1,50"], "true", options);
    onText("try_cast(a AS double)", ["1.500"], null, options);
  });

  test("is read by the date formats, beside the program's own ISO strings", () => {
    const options = { dateFormat: "dd/MM/yyyy", timestampFormat: "dd/MM/yyyy HH:mm", timeZone: "Asia/Tokyo" };
    onText("a > DATE '2024-01-31'", ["01/02/2024"], "true", options);
    onText("date(coalesce(a, '2024-01-31'))", [null], "31/01/2024", options);
    onText("bigint(timestamp(a))", ["01/01/1970 09:00"], "0", options);
    onText("try_cast(a AS date)", ["2024"], null, options);
  });
});

describe("values that are not text", () => {
  test.each([
    ["a + b", [0.1, 0.2], "0.3"],
    ["a + b", [json("1.50"), 2n ** 64n], "18446744073709551617.50"],
    ["a * 2", [Decimal.parse("1.25")], "2.50"],
    ["coalesce(a, 0.1F) + 1", [null], "1.1"],
    ["a = b", [json("7"), cell("7.0")], "true"],
    ["a = 1", [true], "false"],
    ["a = true", [json("5")], "false"],
    ["a = true", [json("true")], "true"],
    ["a > 1", [Infinity], "true"],
    ["a < b", [-Infinity, -5], "true"],
    ["nanvl(a, 0)", [NaN], "0"],
    ["a > TIMESTAMP '2024-01-31 00:00:00'", [new Date("2024-01-31T00:00:01Z")], "true"],
    ["date(a)", [new Date("2024-01-31T23:00:00Z")], "2024-01-31"],
    ["int(a)", [json("2.9")], "2"],
    ["bigint(a)", [json("9007199254740993")], "9007199254740993"],
    ["int(a / 2)", [5], "2"],
    ["int(a)", [json("true")], "1"],
    ["cast(a AS array<int>)", [["1", 2.5, undefined]], "[1,2,null]"],
    ["try_cast(a AS array<int>)", [json('["x", 1]')], "[null,1]"],
    ["cast(a AS struct<x:int,y:date>)", [{ y: "2024-1-1", z: 1 }], '{"x":null,"y":"2024-01-01"}'],
    ["cast(a AS map<int,double>)", [cell('{"1": 2}')], '{"1":2.0}'],
    ["string(a)", [{ n: 1n, m: new Map([[1, new Uint8Array([65])]]) }], '{"n":1,"m":{"1":"QQ=="}}'],
  ])("%s, case %#", (expression, values, expected) => {
    expect(resultOf(expression, values)).toBe(expected);
  });

  test.each([[true], [{}], [json("[1]")], [new Date(0)], [NaN]])("%o is not a number", (value) => {
    expect(failure(() => resultOf("a + 1", [value])).code).toBe("CAST_INVALID_INPUT");
  });

  test("an object that holds itself is a bad record", () => {
    const loop = {};
    loop.self = loop;
    expect(failure(() => resultOf("string(a)", [loop])).blame).toBe("data");
  });
});

describe.each([[LATIN1], [json('"caf\udce9"')]])("bytes that are not UTF-8 (%#)", (value) => {
  test.each(["a = 'x'", "a = 1", "a <> b", "a = X'41'", "a IN ('x', 1)"])(
    "can be matched by %s",
    (expression) => {
      expect(resultOf(expression, [value, value])).toBe("false");
    },
  );

  test.each(["string(a)", "try_cast(a AS string)", "binary(a)", "a < 'x'"])(
    "cannot be decoded by %s",
    (expression) => {
      expect(failure(() => resultOf(expression, [value])).hint).toContain("--encoding");
    },
  );
});

test("a JSON escape for half a character cannot be decoded, though a whole pair can", () => {
  expect(failure(() => resultOf("string(a)", [json('"\\ud83d"')])).code).toBe("UNDECODABLE_TEXT");
  expect(resultOf("string(a)", [json('"\\ud83d\\ude00"')])).toBe("😀");
});

test.each([
  ["coalesce", (many) => `coalesce(${many("b", ", ")}, a)`, "2"],
  ["greatest", (many) => `greatest(${many("1", ", ")}, a)`, "2"],
  ["IN", (many) => `a IN (${many("b", ", ")}, 2)`, "true"],
  ["OR", (many) => `${many("a = 1", " OR ")} OR a = 2`, "true"],
  ["CASE", (many) => `CASE a ${many("WHEN 1 THEN b", " ")} ELSE a END`, "2"],
])("%s takes five thousand arguments", (_, write, expected) => {
  const many = (text, separator) => Array(5000).fill(text).join(separator);
  expect(resultOf(write(many), [cell("2")])).toBe(expected);
});

test.each([
  "nullif(tick(), 0)",
  "nullifzero(tick())",
  "nanvl(tick(), 0)",
  "nvl(tick(), tick())",
  "tick() IN (0, -1, a)",
  "tick() BETWEEN 0 AND 9",
  "CASE tick() WHEN 0 THEN 0 WHEN -1 THEN 0 END",
])("%s evaluates its argument once", (expression) => {
  let calls = 0;
  const tick = {
    name: "tick",
    inputTypes: [],
    resultType: "int",
    deterministic: false,
    invoke: () => ++calls,
  };
  resultOf(`isnull(${expression})`, [], { functions: [tick] });
  expect(calls, "once for each evaluator").toBe(2);
});
