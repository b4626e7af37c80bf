// Conversions are written by the kernel. These hold it against other writers.
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lines, repairText } from "../support/command.js";

const unit = fc.constantFrom(
  "a",
  "1",
  " ",
  ",",
  ";",
  '"',
  "\\",
  "\n",
  "\t",
  "\x7f",
  "é",
  "😀",
  "z".repeat(70),
);
const cell = fc.option(fc.string({ unit, maxLength: 4 }));
const table = fc.array(fc.record({ id: fc.constant("007"), x: cell, y: cell }), { minLength: 1 });
const asJsonLines = (records) => lines(...records.map((record) => JSON.stringify(record)));
const columns = ["id", "x", "y"];

test("CSV becomes the JSON that JSON.stringify writes", async () => {
  await fc.assert(
    fc.asyncProperty(table, async (records) => {
      const csv = stringify(records, { header: true, columns, quoted_match: /^$/ });
      expect(await repairText("", csv, { to: "jsonl", strictNulls: true })).toBe(asJsonLines(records));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([",", ";", "\t", "1;"])(
  "JSON becomes CSV that csv-parse reads back, delimited by %j",
  async (delimiter) => {
    const cast = (text, { quoting }) => (text === "" && !quoting ? null : text);
    await fc.assert(
      fc.asyncProperty(table, async (records) => {
        const csv = await repairText("", asJsonLines(records), { to: "csv", outDelimiter: delimiter });
        expect(parse(csv, { columns: true, delimiter, cast })).toEqual(records);
      }),
      { seed: 2, numRuns: 40 },
    );
  },
);

test("a record that cannot be written leaves none of its cells behind", async () => {
  const input = lines('{"a":1,"b":2}', '{"a":3,"b":"\\ud800"}', '{"a":4,"b":5}', '{"a":6,"b":"\\ud800"}');
  expect(await repairText("", input, { to: "csv", onError: "skip" })).toBe(lines("a,b", "1,2", "4,5"));
});
