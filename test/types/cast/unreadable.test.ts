import { expect, test } from "vitest";
import { cell, failure, resultOf } from "../../support/untyped.js";

const hintFor = (expression, text, options) =>
  failure(() => resultOf(expression, [cell(text)], options)).hint;

test.each([
  ["a + 1", "1,5", "--decimal-comma"],

  ["a + 1", "1,234", "If it is a decimal comma"],

  ["a + 1", "#N/A", "--null '#N/A'"],
  ["date(a)", "NULL", "--null 'NULL'"],
  ["a + 1", "2024-01-31", "date_add"],
  ["a + 1", "1e9999", "exponent"],
  ["int(a)", "1.5", "longer one is rounded"],
  ["tinyint(a)", "300", "wider type"],
  ["boolean(a)", "on", "true"],
  ["date(a)", "2023-02-29", "no such day"],
  ["date(string(a))", "31/01/2024", "to_date"],
  ["a + 1", "twelve", "only if those may be lost"],
])("%s on %j suggests %s", (expression, text, remedy) => {
  expect(hintFor(expression, text)).toContain(remedy);
});

test.each([
  ["date", "31/01/2024"],
  ["date", "1/31/24"],
  ["date", "31.1.2024"],
  ["date", "31-Jan-2024"],
  ["date", "2024/01/31"],
  ["date", "20240131"],
  ["timestamp", "31/01/2024 00:00"],
  ["timestamp", "1/31/2024 9:30:00 AM"],
])("the pattern suggested for the %s %s reads it", (type, text) => {
  const [, pattern] = new RegExp(`--${type}-format "(.*?)"`).exec(hintFor(`${type}(a)`, text));
  const day = resultOf(`string(date(${type}(a)))`, [cell(text)], { [`${type}Format`]: pattern });
  expect(day).toBe("2024-01-31");
});

test("a date that can be read in several orders gets each of them, and none is preferred", () => {
  const ways = [
    ...hintFor("date(a)", "01/02/03").matchAll(/If the (\w+) comes first, use --date-format "(.*?)"/g),
  ];
  const days = ways.map(([, first, dateFormat]) => [
    first,
    resultOf("string(date(a))", [cell("01/02/03")], { dateFormat }),
  ]);
  expect(days).toEqual([
    ["day", "2003-02-01"],
    ["month", "2003-01-02"],
    ["year", "2001-02-03"],
  ]);
  expect(hintFor("date(a)", "1/31/85")).toContain("2000 to 2099");
});
