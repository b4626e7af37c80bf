import { expect, test } from "vitest";
import { findHint } from "../../src/cli/disguised-null-hint.js";
import { DEFAULT_SETTINGS } from "../../src/types/settings.js";
import { Json } from "../../src/types/untyped/untyped.js";
import { lines, nullfix } from "../support/command.js";

const hintFor = (values, text = "") => findHint([{ name: "age", values }], DEFAULT_SETTINGS, [{ text }]);

test("a hint names the flag, ready for a shell", () => {
  expect(hintFor(["1", null, "?"])).toBe(
    `Column "age" holds "?" among numbers. Add --null '?' if that means null in every column, or --null-in 'age=?' for this one.`,
  );
  expect(hintFor(["1", "-999"])).toContain("--null=-999");
  expect(hintFor(["1", "MM", "2", "MM", "3"])).toContain("--null MM");
});

test("there is none for a real value, a blank, or a token that the program knows", () => {
  expect(hintFor(["ZA", "NA"])).toBeUndefined();
  expect(hintFor(["x", ""])).toBeUndefined();
  expect(hintFor([new Json("[null]"), new Json("[1]")])).toBeUndefined();
  expect(hintFor(["1", "-999.0"], "age = nullif(age, -999)")).toBeUndefined();
  expect(hintFor(["1", "NA"], "age = nullif(age, 'NA')")).toBeUndefined();
});

test.each([
  ["once for two columns", ["fill a, b with 0"], 0, 1],
  ["not for a column that is not read", ["fill c with 0"], 0, 0],
  ["not past 1,000 records", ["fill a with 0"], 1000, 0],
  ["not with -q", ["-q", "fill a with 0"], 0, 0],
])("the command hints %s", async (_, args, clean, notes) => {
  const stdin = lines("a,b,c", ...Array(clean).fill("1,1,1"), "NA,NA,1", "2,2,2");
  expect((await nullfix(args, { stdin })).stderr.split("if that means null").length - 1).toBe(notes);
});
