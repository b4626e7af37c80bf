import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, evaluate } from "../../src/compile.js";
import { compileLike } from "../../src/functions/builtin/strings/like.js";
import { Regex } from "../../src/functions/regex/regex.js";
import { NullfixError } from "../../src/core/errors.js";
import { failure } from "./evaluating.js";

const made = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });

test("LIKE means what the plain regular expression means", () => {
  const agrees = (pattern, text) =>
    compileLike(pattern, "\\")(text) ===
    new RegExp(`^${pattern.replaceAll("%", ".*").replaceAll("_", ".")}$`, "su").test(text);
  fc.assert(fc.property(made("ab😀%_", 6), made("ab😀\n", 6), agrees), { seed: 1, numRuns: 3000 });
});

test("LIKE finishes on a pattern that would backtrack for ever", () => {
  expect(evaluate(`x LIKE '${"%a".repeat(50)}%b'`, { x: "a".repeat(20_000) })).toBe(false);
});

test("any text is either a regular expression or refused as one", () => {
  const pieces = [
    ..."a1()[]{}^$.|?*+-&,<>=!:\\«»‹›😀",
    "(?",
    "(?i)",
    "(?x)",
    "\\p{L}",
    "\\Q",
    "{2}",
    "(?<=",
    "\\1",
    " ",
  ];
  const survives = (pattern) => {
    try {
      new Regex(pattern).first("a1 a");
    } catch (error) {
      if (!(error instanceof NullfixError) || error.blame !== "program") throw error;
    }
  };
  fc.assert(fc.property(made(pieces, 8), survives), { seed: 1, numRuns: 3000 });
});

test.each(
  String.raw`\G \X \N{DIGIT} \p{InGreek} \p{javaLowerCase} (?i)(a)\1 (a)?\1 (a)|\1 \1(a) (a*?)+ (|a)* (?<=a?+) a{2}{3} [a&&]`.split(
    " ",
  ),
)("%s is refused, as it would mean something else", (pattern) => {
  expect(failure(() => new Regex(pattern)).code).toBe("UNSUPPORTED_FEATURE");
});

test("a group that a repetition may pass by can match, but not be used", () => {
  expect(evaluate("'ab' RLIKE '^(?:(a)|b)+$'")).toBe(true);
  expect(failure(() => evaluate("regexp_extract('ab', '(?:(a)|b)+')")).message).toMatch(/group 1/);
});

test("an empty match never splits a character", () => {
  expect(evaluate(String.raw`regexp_replace('😀😀', r'\B', '-')`)).toBe("-😀-😀-");
});

test.each([
  ["x RLIKE ?", "("],
  ["x LIKE ?", "\\\\"],
  ["to_date(x, ?)", "YYYY"],
])("in %s a bad constant is the program's fault, and a bad cell its record's", (call, pattern) => {
  expect(failure(() => compile(`r = ${call.replace("?", `'${pattern}'`)}`)).blame).toBe("program");
  const program = compile(`r = ${call.replace("?", "p")}`);
  expect(failure(() => program.apply({ x: "a", p: pattern.replace("\\\\", "\\") })).blame).toBe("data");
});

test("padding beyond any string's length is a bad record", () => {
  expect(failure(() => evaluate("lpad('a', 2147483647)"))).toMatchObject({
    blame: "data",
    code: "EXCEED_LIMIT_LENGTH",
  });
});
