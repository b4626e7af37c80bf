import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { lines, repairText } from "../support/command.js";
import { observe } from "../support/engines.js";

const series = (axis) =>
  lines("d,v", ...axis.split(" ").map((at, index) => `${at},${index === 1 ? "" : index}`));

test.each([
  [
    "fill v linear along d",
    "20240131 20240201 20240202",
    /20240131 and 20240201 lie 70 apart.*--date-format yyyyMMdd\./,
  ],
  ["fill v nearest along d desc", "202502 202501 202412", /--date-format yyyyMM\./],
  ["fill v forward along d within 5", "202401010859 202401010900", /--timestamp-format yyyyMMddHHmm\./],
  ["complete along d every 1", "20240131 20240201", /yyyyMMdd/],
  [
    'set schema = "d int"; fill v linear along d',
    "20240131 20240201",
    /to_date\(cast\(d AS string\), "yyyyMMdd"\)/,
  ],
])("%s along %s is noted", async (program, axis, words) => {
  expect((await observe(program, series(axis))).notes).toEqual([expect.stringMatching(words)]);
});

test.each([
  ["fill v forward along d", "20240131 20240201 20240202"],
  ["fill v linear along d", "20240101 20240102 20240131"],
  ["fill v linear along d", "20240131 20240201 20240250"],
  ["fill v linear along d", "1706659200 1706745600 1706832000"],
  ["fill v linear along d", "1999 2000 2001"],
  ['set date_format = "yyyyMMdd"; fill v linear along d', "20240131 20240201 20240202"],
])("%s along %s is not", async (program, axis) => {
  expect(await observe(program, series(axis))).toMatchObject({ notes: [], text: expect.any(String) });
});

test("JavaScript records get the note on an axis too", () => {
  const notes = [];
  const program = compile("fill v linear along d", { onNote: (note) => notes.push(note) });
  program.applyAll([20240131, 20240201].map((d) => ({ d, v: 1 })));
  expect(notes).toEqual([expect.stringContaining("yyyyMMdd")]);
});

const SERIAL = lines("d,v", "2024-01-04,1", "45296,2", ",3");

test.each([['set schema = "d date"'], ['set schema = "d timestamp"'], ["y = year(d)"]])(
  "%s notes a serial date",
  async (program) => {
    const { notes } = await observe(program, SERIAL);
    expect(notes).toEqual([expect.stringMatching(/"d" holds 45296.*number for 2024-01-05/)]);
  },
);

test("the remedy mends serial dates and no others, and then there is no note", async () => {
  const [note] = (await observe("y = year(d)", SERIAL)).notes;
  const program = `${note.slice(note.indexOf("d = if"))} y = year(d)`;
  const text = lines("d,v,y", "2024-01-04,1,2024", "2024-01-05,2,2024", ",3,");
  expect(await observe(program, SERIAL)).toMatchObject({ text, notes: [] });
  expect((await observe("fill d with 0", SERIAL)).notes).toEqual([]);
});

test.each([[lines("d", "45296.5")], ['{"d": 45296}']])(
  "one that cannot be read is explained: %j",
  async (input) => {
    await expect(repairText("", input, { schema: "d date" })).rejects.toMatchObject({
      hint: expect.stringContaining("number for 2024-01-05"),
    });
  },
);
