import { expect, test } from "vitest";
import { lines, repairText } from "../../support/command.js";

const around = (comment) => `${lines(comment, "a,b", comment, "1,2")}${comment}`;

test.each(["auto", "interpreted", "reference"])("formulas in comments are escaped (%s)", async (engine) => {
  const options = { comment: "#", escapeFormulas: true, engine };
  for (const [comment, escaped] of [
    ["# x,=1+1", "# x,'=1+1"],
    ['#é,"@a",-5,"-5",+b', `#é,"'@a",-5,"-5",'+b`],
    ['# 5" pipe,=1', `# 5" pipe,'=1`],
    ["# a = b", "# a = b"],
  ]) {
    for (const program of ["fill b with 0", "fill b backward"])
      expect(await repairText(program, around(comment), options)).toBe(around(escaped));
  }
  expect(await repairText("", "a,b\r\n#;=1\r\n\t\r\n", { ...options, outDelimiter: ";" })).toBe(
    "a;b\r\n#;'=1\r\n\t\r\n",
  );
});

test("so are those in a skipped line with damaged quotes", async () => {
  const options = { skip: 1, escapeFormulas: true };
  expect(await repairText("", lines('"x"y,=1', "a,b"), options)).toBe(lines(`"x"y,'=1`, "a,b"));
  expect(await repairText("", lines('x,"y', "a,b"), options)).toBe(lines('x,"y', "a,b"));
});
