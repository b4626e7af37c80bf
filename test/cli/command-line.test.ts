import { expect, test } from "vitest";
import { parseCommandLine } from "../../src/cli/arguments/command-line.js";

test.each([
  [
    ["--null", "-999", "--null", "007", "--null", "--", "--null=", "--null", "-q"],
    { flags: { null: ["-999", "007", "--", "", "-q"] } },
  ],
  [["-qdtab", "-j4", "-o=x"], { flags: { quiet: true, delimiter: "\t", jobs: 4, output: "=x" } }],
  [["--no-header", "true", "1e3"], { flags: { noHeader: true }, positionals: ["true", "1e3"] }],
  [
    ["--to", "csv", "--to=jsonl", "--schema", "a int", "--schema=b int"],
    { flags: { to: "jsonl", schema: "a int, b int" } },
  ],
  [["eval", "-abs(1)"], { command: "eval", positionals: ["-abs(1)"] }],
  [["-- note\na = 1", "-", "--", "-q"], { positionals: ["-- note\na = 1", "-", "-q"] }],
  [["spark", "a = 1", "--", "--conf", "007"], { command: "spark", rest: ["--conf", "007"] }],
  [
    ["-ea = 1", "-f", "LICENSE", "--expression=b = 2", "profile"],
    {
      command: "repair",
      recipes: [{ text: "a = 1" }, { file: "LICENSE" }, { text: "b = 2" }],
      positionals: ["profile"],
    },
  ],
])("%j", (argv, expected) => {
  expect(parseCommandLine(argv)).toMatchObject(expected);
});

test.each([
  [["--null"], "--null needs a value."],
  [["--quiet=1"], "--quiet takes no value."],
  [["-qx"], "There is no flag -x."],
  [["--constructor"], "There is no flag --constructor."],
])("%j is refused", (argv, message) => {
  expect(() => parseCommandLine(argv)).toThrow(message);
});
