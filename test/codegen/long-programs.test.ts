import { describe, expect, test } from "vitest";
import { repairText } from "../support/command.js";

const many = (make, separator) => Array.from({ length: 5000 }, (_, index) => make(index)).join(separator);

describe.each(["auto", "interpreted"])("5,000 parts under the %s engine", (engine) => {
  test.each([
    ["coalesce", `coalesce(${many(() => "a", ", ")}, b)`, "2"],
    ["a sum", many(() => "b", " + "), "10000"],
    ["concat", `length(${many(() => "b", " || ")})`, "5000"],
    ["concat with a null", `${many(() => "b", " || ")} || a`, ""],
    ["or", many((index) => `b = ${5001 - index}`, " or "), "true"],
    ["in", `b in (${many((index) => index + 3, ", ")}, a)`, ""],
    ["case", `case ${many((index) => `when b = ${5001 - index} then ${index}`, " ")} end`, "4999"],
  ])("%s", async (_, expression, value) => {
    expect(await repairText(`c = ${expression}`, "a,b\n,2\n", { engine })).toBe(`a,b,c\n,2,${value}\n`);
  });

  test("columns", async () => {
    const header = `${many((index) => `c${index}`, ",")}\n`;
    const input = `${header}${many((index) => (index % 2 ? "" : "1"), ",")}\n${many(() => "", ",")}\n`;
    expect(await repairText("where c0 is not null; fill * with 1", input, { engine })).toBe(
      `${header}${many(() => "1", ",")}\n`,
    );
  });
});
