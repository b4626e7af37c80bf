// Each test follows the remedy, on the value that prompted it and on others that the same column might hold.
import { expect, test } from "vitest";
import { repairText } from "../../support/command.js";

const sum = async (statement, text, options) =>
  (await repairText(`${statement} y = x + 0; drop x`, `x|n\n${text}|1\n`, { delimiter: "|", ...options }))
    .split("\n")[1]
    .split("|")[1];

/** Each way that the hint offers, as the statement to put first and the options to run with. */
async function waysFor(text, options = {}) {
  const { hint } = await sum("", text, options).catch((error) => error);
  return hint.split(/\n(?! )/).map((way) => ({
    way,
    statement: /\n {2}(.*)/.exec(way)?.[1] ?? "",
    options: way.includes("--decimal-comma") ? { decimalComma: way.includes("add --") } : options,
  }));
}

const follow = ({ statement, options }, text) =>
  sum(statement, text, options).then(
    (number) => Number(number.replace(",", ".")),
    (error) => error.code,
  );

/** Texts with one meaning. */
const MEANINGS = {
  "$12.50": 12.5,
  "$0.123456789": 0.123456789,
  "-$3.00": -3,
  "$-3.00": -3,
  " $7.25 ": 7.25,
  "($3.00)": -3,
  "(3.50)": -3.5,
  "$1,234.50": 1234.5,
  "1,234.50": 1234.5,
  "12,34,567.5": 1234567.5,
  "1.234,50": 1234.5,
  "1.234.567": 1234567,
  "1 234,50 €": 1234.5,
  "1\u202f234,50\u00a0€": 1234.5,
  "1'234.50": 1234.5,
  "1,5": 1.5,
  "0,125": 0.125,
  "12.3%": 0.123,
  "12,5 %": 0.125,
};
const UNREADABLE = ["$1.2M", "3.00-", "$5 CR", "1$2", "$", "1,2,3", "12 34", "(-3)"];

test.each(Object.keys(MEANINGS))("the remedy for %j reads it, and misreads no other form", async (seen) => {
  const [way, ...others] = await waysFor(seen);
  expect(others).toEqual([]);
  expect(way.statement).not.toContain("'");
  expect(await follow(way, seen)).toBe(MEANINGS[seen]);
  for (const [text, meaning] of Object.entries(MEANINGS))
    expect([meaning, "CAST_INVALID_INPUT"], text).toContain(await follow(way, text));
  for (const text of UNREADABLE) expect(await follow(way, text), text).toBe("CAST_INVALID_INPUT");
});

test.each([
  ["1,234", {}, /comma groups thousands/, /decimal comma/, [1234, 1.234]],
  ["€1.234", {}, /decimal point/, /point groups thousands/, [1.234, 1234]],
  ["1.234", { decimalComma: true }, /decimal point/, /point groups thousands/, [1.234, 1234]],
])("%s gets both of its readings", async (text, options, first, second, numbers) => {
  const ways = await waysFor(text, options);
  expect(ways.map(({ way }) => way)).toEqual([expect.stringMatching(first), expect.stringMatching(second)]);
  expect(await Promise.all(ways.map((way) => follow(way, text)))).toEqual(numbers);
});

test.each(UNREADABLE)("nothing is advised that would make a number of %j", async (text) => {
  for (const way of await waysFor(text)) expect(await follow(way, text)).toBe("CAST_INVALID_INPUT");
});
