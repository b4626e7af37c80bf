import { expect, test } from "vitest";
import { functionsCommand } from "../../../src/cli/commands/functions.js";
import { nullfix } from "../../support/command.js";

test("lists every family", async () => {
  const { code, stdout } = await nullfix(["functions"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Nulls\n {2}coalesce\(.*also ifnull.*\nDates\n/s);
});

test.each([
  ["NVL2", /^nvl2\(.*Examples\n {2}nvl2\(.*=> /s],
  ["substr", /^substring\(/],
  ["trim()", /^trim\(/],
  ["::", /^cast\(/],
  ["||", /^concat\(/],
  ["is null", /IS NULL/],
])("describes %s", (name, wanted) => {
  expect(functionsCommand(name)).toMatch(wanted);
});

test("suggests a near name", async () => {
  const { code, stdout, stderr } = await nullfix(["functions", "zeroifnul"]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/UNRESOLVED_ROUTINE.*zeroifnull/s);
});
