// Where records are inserted, and how their axis is spelled.
import { describe, expect, test } from "vitest";
import { compile, Decimal } from "../../../src/index.js";
import { lines } from "../../support/command.js";
import { observe } from "../../support/engines.js";

const ENGINES = ["auto", "interpreted"];
const NEW_YORK = { timeZone: "America/New_York" };

/** The cells of `axis` that start with `>` are left out of the input, and must be inserted. */
async function expectCompleted(clauses, axis, options = {}) {
  const { delimiter = "," } = options;
  const cells = axis.split("|");
  const given = cells.filter((cell) => !cell.startsWith(">"));
  const table = (rows) => lines(`x${delimiter}v`, ...rows);
  const input = table(given.map((cell) => `${cell}${delimiter}1`));
  const expected = table(
    cells.map((cell) => (cell[0] === ">" ? cell.slice(1) + delimiter : `${cell}${delimiter}1`)),
  );
  const program = `complete along x ${clauses}`;
  const needsCsv = axis.includes('"') || delimiter !== ",";
  for (const engine of needsCsv ? ENGINES : ["auto"]) {
    const { text, error } = await observe(program, input, { ...options, engine });
    expect(error ?? text).toBe(expected);
  }
  if (needsCsv) return;
  // The interpreter is much quicker to start over objects.
  const records = compile(program, { ...options, engine: "interpreted" }).applyAll(given.map((x) => ({ x })));
  expect(records.map(({ x }) => x)).toEqual(cells.map((cell) => cell.replace(">", "")));
}

describe("on an axis of numbers", () => {
  test.each([
    ["every 1", "1|>2|>3|4|5"],
    ["every 1", "-2|>-1|>0|1"],
    ["every 2", "1|>3|4|>6|>8|9"],
    ["every 1", "1|1|>2|3|3"],
    ["every 0.1", "0.1|>0.2|>0.3|0.4"],
    ["every 0.1", "0.70|>0.80|>0.90|>1.00|1.1"],
    ["every 0.25", "1|>1.25|>1.5|>1.75|>2|2.1"],
    ["every .5", "-1.0|>-0.5|>0.0|0.5"],
    ["every 1", "0.125|>1.125|2"],
    ["every 1.0", "1|>2|3"],
    ["every 1", "008|>009|>010|011"],
    ["every 1", "+1|>+2|+3"],
    ["every 1", '"1"|>"2"|3'],
    ["every 100", "1e2|>200|3e2"],
    ["every 1", "9007199254740992|>9007199254740993|9007199254740994"],
    ["every 0.00000000000000000001", "1|>1.00000000000000000001|1.00000000000000000002"],
    ["every 1 maxgap 2", "1|>2|>3|4|8|>9|10"],
    ["desc every 1.5", "3|>1.5|>0|>-1.5|-2"],
  ])("%s: %s", expectCompleted);

  test.each([
    ["every 0.5", "1,0|>1,5|2,0", { delimiter: ";", decimalComma: true }],
    ["every 0.5", '1|>"1,5"|2', { decimalComma: true }],
    ["every 1", "01|>02|03", { schema: "x int" }],
    ["every 0.1", "0.1|>0.2|0.30000000000000004", { schema: "x double" }],
    ["every 0.1", "0.1|>0.2|>0.3|0.30000000000000004", {}],
    ["every 1", "-1|>0|1", { null: ["0"] }],
  ])("%s: %s with %j", expectCompleted);
});

describe("on an axis of dates", () => {
  test.each([
    ["every 1 day", "2024-02-27|>2024-02-28|>2024-02-29|2024-03-01"],
    ["every 1 day", "1900-02-27|>1900-02-28|1900-03-01"],
    ["every 1 week", "2023-12-25|>2024-01-01|2024-01-03"],
    ["every 1 day", "2024-1-9|>2024-1-10|2024-1-11"],
    ["every 1 day", '"2024-01-01"|>"2024-01-02"|2024-01-03'],
    ["every 1 day", "1659-12-31|>1660-01-01|1660-01-02"],
    ["every 1 month", "2024-01-31|>2024-02-29|>2024-03-31|2024-04-30"],
    ["every 1 month", "2023-02-28|>2023-03-31|>2023-04-30|2023-05-31"],
    ["every 1 month", "2024-01-30|>2024-02-29|>2024-03-30|2024-04-30"],
    ["every 3 months", "2023-08-15|>2023-11-15|>2024-02-15|2024-02-16"],
    ["every 1 year", "2020-02-29|>2021-02-28|>2022-02-28|>2023-02-28|2024-02-29"],
    ["every 0.5 years", "2020-01-01|>2020-07-01|2021-01-01"],
    ["every 1 month", "1958-11|>1958-12|>1959-01|1959-02"],
    ["every 2 weeks", "2024-01|>2024-01-15|>2024-01-29|2024-02"],
    ["every 12 hours", "2024-01-01|>2024-01-01T12:00|>2024-01-02|2024-01-02 06:00"],
    ["desc every 1 month", "2024-03-31|>2024-02-29|>2024-01-31|2023-12-31"],
  ])("%s: %s", expectCompleted);

  test.each([
    ["every 1 day", "2018-11-03|>2018-11-04|2018-11-05", { timeZone: "America/Sao_Paulo" }],
    ["every 1 day", "28/02/2024|>29/02/2024|01/03/2024", { dateFormat: "dd/MM/yyyy" }],
    ["every 1 day", "20231231|>20240101|20240102", { dateFormat: "yyyyMMdd", schema: "x date" }],
    ["every 1 month", '"Jan, 2024"|>"Feb, 2024"|"Mar, 2024"', { dateFormat: "MMM, yyyy", ...NEW_YORK }],
    ["every 1 year", "1999|>2000|2001", { dateFormat: "yyyy" }],
    ["every 1 year", "1999|>2000|2001", { schema: "x date" }],
    ["every 24 hours", "2024-03-10|>2024-03-11|2024-03-12", { schema: "x date", ...NEW_YORK }],
  ])("%s: %s with %j", expectCompleted);
});

describe("on an axis of timestamps", () => {
  test.each([
    ["every 30 minutes", "2023-12-31T23:30:00Z|>2024-01-01T00:00:00Z|2024-01-01T00:30:00Z"],
    ["every 10 minutes", "2024-01-01 00:02:46|>2024-01-01 00:12:46|>2024-01-01 00:22:46|2024-01-01 00:23:00"],
    ["every 1 hour", "2024-01-01 08:00|>2024-01-01 09:00|2024-01-01 10:00"],
    ["every 1 hour", "2024-01-01 8:00|>2024-01-01 9:00|>2024-01-01 10:00|2024-01-01 11:00"],
    ["every 1 hour", "2024-01-01T08|>2024-01-01T09|2024-01-01T10"],
    ["every 30 seconds", "2024-01-01 08:00|>2024-01-01 08:00:30|>2024-01-01 08:01|2024-01-01 08:01:30"],
    ["every 1 second", "2024-01-01 00:00:00.500|>2024-01-01 00:00:01.500|2024-01-01 00:00:02"],
    ["every 1 second", "2024-01-01 00:00:00.000000000|>2024-01-01 00:00:01.000000000|2024-01-01 00:00:02"],
    [
      "every 0.25 seconds",
      "2024-01-01 00:00:00.5|>2024-01-01 00:00:00.75|>2024-01-01 00:00:01.0|2024-01-01 00:00:01.1",
    ],
    [
      "every 500 milliseconds",
      "1969-12-31 23:59:59|>1969-12-31 23:59:59.5|>1970-01-01 00:00:00|1970-01-01 00:00:00.5",
    ],
    [
      "every 1 microsecond",
      "2500-01-01 00:00:00.000001|>2500-01-01 00:00:00.000002|2500-01-01 00:00:00.000003",
    ],
    ["every 1 hour", "2024-01-01T23:00:00+05:30|>2024-01-02T00:00:00+05:30|2024-01-01T19:30:00Z"],
    [
      "every 1 hour",
      "2024-01-01T00:00:00-0800|>2024-01-01T01:00:00-0800|2024-01-01T03:00:00-0700|>2024-01-01T04:00:00-0700|2024-01-01T05:00:00-0700",
    ],
    ["every 1 hour", "2024-01-01 00:00:00 UTC|>2024-01-01 01:00:00 UTC|2024-01-01 02:00:00 UTC"],
    ["every 1.5 days", "2024-01-01 00:00|>2024-01-02 12:00|2024-01-04 00:00"],
    ["every 1 month", "2024-01-31 18:00|>2024-02-29 18:00|>2024-03-31 18:00|2024-03-31 18:01"],
  ])("%s: %s", expectCompleted);

  test.each([
    ["every 1 hour", "2024-03-10 00:00|>2024-03-10 01:00|>2024-03-10 03:00|2024-03-10 04:00"],
    ["every 1 hour", "2024-11-03 00:00|>2024-11-03 01:00|>2024-11-03 02:00|2024-11-03 03:00"],
    ["every 1 hour", "2024-11-03 01:00|2024-11-03 01:00|2024-11-03 02:00"],
    [
      "every 1 hour",
      "2024-11-03T00:00:00-04:00|>2024-11-03T01:00:00-04:00|>2024-11-03T01:00:00-05:00|2024-11-03T02:00:00-05:00",
    ],
    ["every 1 hour", "2024-11-03 01:00:00-04|>2024-11-03 01:00:00-05|2024-11-03 02:00:00-05"],
    ["every 1 day", "2024-03-09 12:00|>2024-03-10 12:00|>2024-03-11 12:00|2024-03-12 12:00"],
    ["every 1 day", "2024-11-02 12:00|2024-11-03 12:00|2024-11-04 12:00"],
    ["every 24 hours", "2024-03-09 12:00|>2024-03-10 13:00|2024-03-11 12:00"],
    ["every 1 day", "2024-03-09 02:30|>2024-03-10 03:30|>2024-03-11 02:30|2024-03-12 02:30"],
    ["every 1 day", "2024-03-09T17:00:00Z|>2024-03-10T16:00:00Z|2024-03-11T16:00:00Z"],
    ["desc every 1 day", "2024-03-11 12:00|>2024-03-10 12:00|>2024-03-09 12:00|2024-03-08 12:00"],
  ])("%s in New York: %s", (clauses, axis) => expectCompleted(clauses, axis, NEW_YORK));

  test.each([
    [
      "every 1 hour",
      "2024-03-10 01:00|>2024-03-10 02:00|2024-03-10 03:00",
      { schema: "x timestamp_ntz", ...NEW_YORK },
    ],
    [
      "every 1 hour",
      "3.11.2024 00:00|>3.11.2024 01:00|3.11.2024 02:00",
      { timestampFormat: "d.M.yyyy HH:mm", ...NEW_YORK },
    ],
    [
      "every 1 hour",
      "1.1.2024 00 +0900|>1.1.2024 01 +0900|1.1.2024 02 +0900",
      { timestampFormat: "d.M.yyyy HH Z" },
    ],
    ["every 12 hours", '2024-01-01|>"2024-01-01T12:00"|2024-01-02', { delimiter: ":" }],
    ["every 1 day", "2024-01-01|>2024-01-02|2024-01-03", { delimiter: "::" }],
  ])("%s: %s with %j", expectCompleted);
});

test.each([
  ["every 1", [1, 3], 2],
  ["every 0.1", [0.1, 0.1 + 0.2], 0.2],
  ["every 1", [1n, 3n], 2n],
  ["every 1", ["01", "03"], "02"],
  ["every 1", [Decimal.parse("1.50"), Decimal.parse("3")], Decimal.parse("2.50")],
  ["every 1 day", ["2024-01-01", "2024-01-03"], "2024-01-02"],
  ["every 1 second", [new Date(500), new Date(2000)], new Date(1500)],
])("among objects, %s between %s keeps the kind of value", (clauses, [first, last], inserted) => {
  const records = compile(`complete along x ${clauses}`).applyAll([{ x: first }, { x: last }]);
  expect(records).toEqual([{ x: first }, { x: inserted }, { x: last }]);
});

test.each([
  ["every 1", "1||3", "AXIS_IS_NULL", /no value/],
  ["every 1", "3|1", "AXIS_OUT_OF_ORDER", /goes back/],
  ["desc every 1", "1|3", "AXIS_OUT_OF_ORDER", /rises/],
  ["every 1", "2024-01-01", "CAST_INVALID_INPUT", /`every` has no unit/],
  ["every 1 day", "1", "CAST_INVALID_INPUT", /`every` has a unit of time/],
  ["every 1", "0|1000002", "GAP_TOO_LONG", /from "0" to "1000002".* 1,000,001 records/],
  ["every 1", "0|1e400", "GAP_TOO_LONG", /too many records/],
  ["every 31 days", "07/2024|12/2024", "UNWRITABLE_VALUE", /lacks 2024-10-02/, "MM/yyyy"],
  ["every 1 day", "2024-01-01|9024-01-01", "GAP_TOO_LONG", /2,556,696 records/],
  [
    "every 1 hour",
    "1.1.2024|2.1.2024",
    "UNWRITABLE_VALUE",
    /lacks 2024-01-01 01:00:00, but --date-format/,
    "d.M.yyyy",
  ],
])("%s over %s is a bad record", async (clauses, axis, code, message, dateFormat) => {
  for (const engine of ENGINES) {
    const input = lines("x,v", ...axis.split("|").map((cell) => `${cell},1`));
    const { error } = await observe(`complete along x ${clauses}`, input, { engine, dateFormat });
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});

test("a mistyped position that is skipped leaves no trace", async () => {
  const input = lines("x,v", "1,a", "9000000,b", "3,c");
  for (const engine of ENGINES) {
    const { text, rejects } = await observe("complete along x every 1", input, { engine, onError: "skip" });
    expect(text).toBe(lines("x,v", "1,a", "2,", "3,c"));
    expect(rejects).toMatchObject([{ line: 3, error: "GAP_TOO_LONG", record: "9000000,b" }]);
  }
});
