import fs from "node:fs";
import path from "node:path";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { folder, lines, nullfix } from "../../support/command.js";

const env = { COLUMNS: "80", FORCE_COLOR: "", NO_COLOR: "" };
const preview = (program, stdin, ...flags) => nullfix(["--preview", "-q", ...flags, program], { stdin, env });

test("it shows changed, dropped and rejected records by their lines", async () => {
  const stdin = lines("名前,n,z", "太郎,1,", '"a\nb",,', "x,2,", "y,3,", "花子,,");
  const program = "fill n backward; n = nvl(n, 0); where 名前 <> 'x'; check n < 3; drop z";
  expect((await preview(program, stdin, "--on-error", "skip")).stdout).toBe(
    lines(
      "line    名前  n",
      "   3 -  a\\nb  ∅",
      "     +        2",
      "   5 -  dropped: x,2,",
      "   6 -  rejected [CHECK_FAILED]: y,3,",
      "   7 -  花子  ∅",
      "     +        0",
      "",
      "Columns dropped: z.",
      "4 of 5 records would change. Nothing was written.",
    ),
  );
});

test("it writes no file of any kind, and takes inputs with columns of their own", async () => {
  const cwd = folder({ "a.csv": "x,y\n,1\n", "b.csv": "z,x\n2,\n" });
  const logs = ["--audit", "audit", "--rejects", "rejects", "--summary-json", "summary"];
  const { stdout } = await nullfix(["--preview", "-i", ...logs, "fill x with 7", "a.csv", "b.csv"], {
    cwd,
    env,
  });
  expect(stdout).toMatch(/^a\.csv\n[^]*\+ {2}7\n\nb\.csv\n[^]*\+ {5}7\n/);
  expect(fs.readdirSync(cwd)).toEqual(["a.csv", "b.csv"]);
  expect(fs.readFileSync(path.join(cwd, "a.csv"), "utf8")).toBe("x,y\n,1\n");
});

test("it stops after ten changes, before a later bad record", async () => {
  const { code, stdout } = await preview("fill a with 0", `a,b\n${"1,1\n,1\n".repeat(20)}1,2,3\n`);
  expect([code, stdout.split("\n").at(-2)]).toEqual([
    0,
    "10 of the first 20 records would change. Nothing was written.",
  ]);
});

test("a bad record among the first fails as a run would", async () => {
  const { code, stderr } = await preview("a = a + 1", lines("a", "1", "x"));
  expect([code, stderr]).toEqual([1, expect.stringContaining("stdin:3: [CAST_INVALID_INPUT]")]);
});

test("a nested field has a column of its own", async () => {
  const { stdout } = await preview("a.b = nvl(a.b, c)", '{"a":{"b":null},"c":1}\n');
  expect(stdout).toContain(lines("line    c  a.b", "   1 -  1  ∅", "     +     1"));
});

test("changes too many for a row are listed, within the screen", async () => {
  const names = Array.from({ length: 30 }, (_, column) => `質問${column}`);
  const { stdout } = await preview(
    `fill * with '\\u001b${"長".repeat(60)}'`,
    lines(names.join(), ",".repeat(29)),
  );
  expect(stdout).toMatch(
    /^line {2}column {2}before {2}after\n {3}2 {2}質問0 {3}∅ {7}\\x1b長+…長+\n[^]*and 22 more\n/,
  );
  expect(Math.max(...stdout.split("\n").map((line) => stringWidth(line)))).toBeLessThanOrEqual(80);
});

test("changes are coloured where colour is wanted", async () => {
  const { stdout } = await nullfix(["--preview", "fill a with 7"], {
    stdin: "a,b\n,1\n",
    env: { ...env, FORCE_COLOR: "1" },
  });
  expect(stdout).toContain("\x1b[32m7\x1b[0m");
});
