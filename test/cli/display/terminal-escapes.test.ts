import { expect, test } from "vitest";
import { folder, lines, nullfix } from "../../support/command.js";

const ESCAPES = "\x1b[31m\x07\x9b\u202e";
// eslint-disable-next-line no-control-regex
const RAW = /[\x1b\x07\x9b\u202e]/;
const PROGRAM = `fill * with '${ESCAPES}'`;

test.each([
  [["sql", PROGRAM], 0],
  [["sql", PROGRAM, "--table", ESCAPES, "--null", ESCAPES], 0],
  [["explain", "--code", PROGRAM], 0],
  [["profile"], 0],
  [["profile", "--json"], 0],
  [["--preview", PROGRAM], 0],
  [["--summary", "-o", "out.csv", PROGRAM], 0],
  [["-o", "out.csv", "b = nosuch"], 2],
  [["-o", "out.csv", "b = b + 1"], 1],
])("%j prints no terminal escape of a heading or a value", async (args, code) => {
  const cwd = folder({ "in.csv": lines(`a${ESCAPES},b`, `,${ESCAPES}`, `${ESCAPES},`) });
  const result = await nullfix([...args, "in.csv"], { cwd });
  expect(result.code).toBe(code);
  expect(result.stdout + result.stderr).toMatch(/\\(x|u00)1b/);
  expect(result.stdout + result.stderr).not.toMatch(RAW);
});

test("nor does functions", async () => {
  expect(await nullfix(["functions", ESCAPES])).toMatchObject({
    code: 2,
    stderr: expect.not.stringMatching(RAW),
  });
});

test("the SQL cannot change such a column of an unknown table", async () => {
  const stderr = expect.stringContaining("Name a file of the table as INPUT");
  expect(await nullfix(["sql", "fill `a\x1b` with 0"])).toMatchObject({ code: 2, stderr });
});

test("the SQL asks for Spark 4.1 only when a name needs it", async () => {
  const sql = async (name) => (await nullfix(["sql", "dropna", "-"], { stdin: `"${name}",b\n1,2\n` })).stdout;
  expect(await sql("a\x1b")).toMatch(/For Spark 4\.1 or later,[^]*IDENTIFIER\('`a\\u001b`'\)/);
  expect(await sql("two\nlines")).toMatch(/For Spark 4,[^]*`two\nlines`/);
});
