import { expect, test } from "vitest";
import { columnOf } from "../support.js";

const times = (count, text) => `${text} `.repeat(count).trim();

test.each([
  ["1 2 NA", "NA"],
  ["male female NA", "NA"],
  ["Y N NA", "NA"],
  ["NA NA", "NA"],
  ["ZA NA BW", ""],
  ["ZA N/A BW", "N/A"],
  ["male . female", "."],
  ["+ - +", ""],
  ["mild None severe Null", ""],
  ["1 None None 2 unknown", "None unknown"],
  ["true false null", "null"],
  ["-12.5 30 -999", "-999"],
  ["20000 90000 -999", "-999"],
  ["-2000 3000 -999", ""],
  ["0.15 1.3 -9.99", "-9.99"],
  ["-25.5 40 -9.99", ""],
  ["18 85 999", "999"],
  ["18 85 99", ""],
  ["1 5 99 999", "99 999"],
  ["998 999 1000", ""],
  ["4.99 29.99 99.99", ""],
  ["-1 -1 -1 0 1", ""],
  ["-1 0 1 2 3 4 5", ""],
  ["-1 -1 -1 12 28 31", "-1"],
  ["2024-01-01 0000-00-00 9999-12-31", "0000-00-00 9999-12-31"],
  ["2024-01-01 1970-01-01", "1970-01-01"],
  ["1965-03-02 1970-01-01", ""],
  ["4.5 5 6 : :", ":"],
  ["4.5 5 6 *** *** *** x x None", "*** x None"],
  ["2024-01-01 2024-01-02 2024-01-03 pending pending", "pending"],
  [`1 2 3 ${times(40, "MM")} -999`, "MM -999"],
  [`1 2 3 ${times(400, "MM")}`, ""],
  ["4.5 5 6 MM", ""],
  ["4.5 5 6 <5 <5", ""],
  [`${times(20, "1 2")} C2 C2 CT CT`, ""],
  ["0 0 0 yes yes", ""],
  [`1 2 3 ${times(9, "red blue")}`, ""],
  [`${times(50, "1 2")} ${times(2, "a b c d e")}`, ""],
  [`${times(50, "1 2")} MM MM a b c d e f g h`, ""],
])("among %s, the suspects are %j", async (cells, suspects) => {
  const column = await columnOf(cells.split(" "));
  expect(column.suspects.map(({ token }) => token).join(" ")).toBe(suspects);
  expect(column.nulls).toBe(0);
});

test.each(["MM", "suppressed", "not recorded that day"])(
  "%s is counted exactly, in blocks that have no number too",
  async (token) => {
    const cells = [
      ...Array(200).fill(token),
      "1",
      "2",
      `"${token}"`,
      "3",
      ` ${token}`,
      ...Array(99).fill("4"),
    ];
    for (const options of [{}, { blockSize: 300 }, { engine: "interpreted" }]) {
      const { type, suspects } = await columnOf(cells, options);
      expect([type, suspects]).toEqual(["int", [{ token, count: 202, reason: "among numbers" }]]);
    }
  },
);

test("a quoted cell is no suspect where no token could make it null", async () => {
  const { suspects } = await columnOf(["ab", '"N/A"', "N/A"], { strictNulls: true });
  expect(suspects).toEqual([{ token: "N/A", count: 1, reason: "among words" }]);
});

test.each([
  ["1 -2 NA", { type: "int", min: -2, max: 1 }],
  ["1 2147483648", { type: "bigint" }],
  ["1 9223372036854775808", { type: "decimal(19,0)" }],
  ["123.5 0.25 -999", { type: "decimal(5,2)", min: 0.25 }],
  ["998 999 99", { type: "int", min: 99, max: 999 }],
  ["1 2.5e3", { type: "double", max: 2500 }],
  ["12 007", { type: "string" }],
  ["+4930123 4930124", { type: "string" }],
  ["2024-02-29", { type: "date" }],
  ["2023-02-29", { type: "string" }],
  ["2024-01-01 2024-01-01T10:00:00Z", { type: "timestamp" }],
  ["true FALSE", { type: "boolean" }],
  [`${times(19, "1")} <5`, { type: "string", mostly: "int" }],
  ["NA", { type: "void" }],
])("%s looks like %j", async (cells, expected) => {
  expect(await columnOf(cells.split(" "))).toMatchObject(expected);
});

test("the flags say how numbers and dates are written", async () => {
  expect(await columnOf(["1,5", "-9,99"], { decimalComma: true })).toMatchObject({
    type: "decimal(2,1)",
    suspects: [{ token: "-9,99" }],
  });
  expect((await columnOf(["31/01/2024"], { dateFormat: "dd/MM/yyyy" })).type).toBe("date");
  expect((await columnOf(["2024-01-31"], { dateFormat: "dd/MM/yyyy" })).type).toBe("string");
});
