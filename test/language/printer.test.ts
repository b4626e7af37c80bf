import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExpression, parseProgram, parseType } from "../../src/language/parser/parse.js";
import { printStatement } from "../../src/language/printer.js";
import { NullfixError } from "../../src/core/errors.js";
import { bare } from "../support/trees.js";

const WORDS =
  `a x r e1 1e 1d é date interval day case when then else end not null in is as and or div like escape
  select from for all any thresh by with except fill check where drop dropna forward limit collate over`.split(
    /\s+/,
  );
const name = fc.oneof(fc.constantFrom(...WORDS), fc.string({ maxLength: 3 }));
const literal = fc.oneof(
  fc
    .constantFrom("1", "-1", "1.50", "-0D", "1e30", "5BD", "-3Y", "null", "true", "x'0a'", "date'2024-01-01'")
    .map((text) => bare(parseExpression({ text }))),
  fc
    .string({ unit: "binary", maxLength: 4 })
    .map((text) => ({ kind: "literal", type: { kind: "string" }, text })),
);
const CALLS = [
  ..."+ - * / % div = <=> < >= and or not negative positive isnull isnotnull [] in between like rlike".split(
    " ",
  ),
  ...["case", "case of", "concat", "trim", "substring", "struct", "nvl"],
];
const tagged = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: "medium" },
    tagged("column", { name }),
    literal,
    {
      weight: 6,
      arbitrary: tagged("call", {
        name: fc.constantFrom(...CALLS),
        args: fc.array(tie("expression"), { minLength: 1, maxLength: 3 }),
      }),
    },
    tagged("field", { target: tie("expression"), name }),
    tagged("cast", {
      value: tie("expression"),
      type: fc.constantFrom("int", "struct<`a b`:array<date>>").map(parseType),
      try: fc.boolean(),
    }),
  ),
}));
const path = tagged("path", { names: fc.array(name, { minLength: 1, maxLength: 2 }) });
const glob = tagged("glob", { parts: fc.array(name, { minLength: 2, maxLength: 3 }) });
const wildcard = fc.oneof(glob, tagged("elements", {}));
const nested = tagged("nested", {
  column: fc.oneof(name, glob),
  steps: fc.tuple(fc.oneof(name, wildcard), wildcard),
});
const selector = fc.oneof(path, glob, nested);
const columns = fc.record({
  include: fc.array(selector, { minLength: 1, maxLength: 2 }),
  except: fc.array(selector, { maxLength: 1 }),
});
const statement = fc.oneof(
  tagged("assign", { target: path, value: expression }),
  tagged("fillWith", { columns, value: expression }),
  tagged("fillFrom", { columns, method: fc.constant("linear"), by: columns, along: path }),
  tagged("where", { condition: expression }),
  tagged("dropna", { columns, rule: fc.constantFrom("any", "all", 2) }),
  tagged("drop", { columns }),
);

test("a printed statement parses back to the same tree", () => {
  fc.assert(
    fc.property(statement, (tree) => {
      expect(bare(parseProgram({ text: printStatement(tree) }))).toEqual([bare(tree)]);
    }),
    { seed: 1, numRuns: 600 },
  );
});

test("any text either parses or gets an error with a place and a hint", () => {
  const piece = fc.constantFrom(...WORDS, ..."( ) [ ] , . ; = * - :: ' ` 1 .5 'x' cast( /* \\".split(" "));
  fc.assert(
    fc.property(fc.array(piece), fc.constantFrom("", " "), (pieces, gap) => {
      try {
        parseProgram({ text: pieces.join(gap) });
        return true;
      } catch (error) {
        return error instanceof NullfixError && error.span !== undefined && error.hint !== undefined;
      }
    }),
    { seed: 1, numRuns: 600 },
  );
});
