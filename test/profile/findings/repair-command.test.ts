import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shellWord } from "../../../src/profile/shell.js";
import { commandLine, commandLines, repairCommandFor } from "../../../src/profile/findings/repair-command.js";
import { lines, repairText } from "../../support/command.js";
import { AWKWARD, CLEAN, csvOf, DISGUISED, tables } from "../cells.js";
import { profileOf } from "../support.js";

async function commandFor(text, options) {
  const { report, columnsWithToken } = await profileOf(text, options);
  return { report, ...repairCommandFor(report, { inputs: [], flags: [], declared: [] }, columnsWithToken) };
}

/** The arguments that a shell makes of a command. */
const argumentsOf = (command) =>
  execFileSync("bash", ["-c", `nullfix() { printf '%s\\0' "$@"; }\n${command}`])
    .toString()
    .split("\0")
    .slice(0, -1);

test("the suggested schema holds for every cell, once the suspects are null", async () => {
  const anyTable = fc.oneof(tables(CLEAN, DISGUISED), tables([...CLEAN, ...AWKWARD], fc.constant("")));
  let declared = 0;
  const property = fc.asyncProperty(
    anyTable,
    fc.boolean(),
    fc.boolean(),
    async (rows, strictNulls, decimalComma) => {
      const options = { from: "csv", delimiter: "|", strictNulls, decimalComma, jobs: 1 };
      const text = csvOf(rows);
      const { report, schema } = await commandFor(text, options);
      const nullIn = report.columns.flatMap(({ name, suspects }) =>
        suspects.map(({ token }) => `${name}=${token}`),
      );
      declared += schema.length;
      expect(await repairText("", text, { ...options, nullIn, schema: schema.join() || undefined })).toBe(
        text,
      );
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 30 });
  expect(declared).toBeGreaterThan(20);
});

test("a shell gives back every word as it was", () => {
  const unit = fc.constantFrom(..."a0 '\"`$\\!*?~#=;&|(){}<>\n\t\x1b\x9b\u202e日");
  const words = fc.sample(fc.string({ unit, maxLength: 6 }), { seed: 7, numRuns: 400 });
  const command = `nullfix ${words.map(shellWord).join(" ")}`;
  expect(argumentsOf(command)).toEqual(words);
  expect(command).toMatch(/^[ -~日]*$/);
});

test("awkward names reach the flags whole, on one line or on several", async () => {
  const text = lines("it's $HOME,`x`,-a,select,twice,twice", "1,2,3,4,5,6", "NA,NA,NA,NA,NA,NA");
  const repair = await commandFor(text);
  const single = argumentsOf(commandLine(repair));
  const nullIn = ["it's $HOME=NA", "`x`=NA", "-a=NA", "select=NA"];
  expect(single.slice(0, -2)).toEqual([
    "",
    "--null-in",
    nullIn[0],
    "--null-in",
    nullIn[1],
    `--null-in=${nullIn[2]}`,
    "--null-in",
    nullIn[3],
  ]);
  const several = argumentsOf(commandLines(repair, 40, (piece) => piece.length).join("\n"));
  expect(several.map((word) => word.replace(/\n +/g, " "))).toEqual(single);
  expect(await repairText("", text, { nullIn, schema: several.at(-1) })).toBe(text);
});

test("a token that is suspect all over is given once, unless some column means it", async () => {
  const row = (cell) => Array.from({ length: 20 }, (_, column) => cell ?? `q${column}`).join();
  const wordsFor = async (...last) =>
    (await commandFor(lines(`${row()},z`, `${row(1)},${last[0]}`, `${row("NA")},${last[1]}`))).words;
  expect(await wordsFor("ZA", "BW")).toEqual(["nullfix ''", "--null NA"]);
  expect(await wordsFor("ZA", "NA")).toHaveLength(21);
});
