import { booleanLiteral, stringLiteral } from "../literals.js";
import type { Call, Expression } from "../syntax.js";
import type { Cursor } from "./cursor.js";
import { isKeywordAsName, readArguments, readPrimary } from "./primary.js";
import { readType } from "./type.js";
import { refuseUnsupported, unsupported } from "./unsupported.js";

// Spark's precedence, loosest first: OR, AND, NOT, predicates, comparisons, + - ||, * / % DIV, signs.
const COMPARISON = 1;
const BINARY = new Map<string, readonly [level: number, name: string]>([
  ...["=", "<=>", "<", "<=", ">", ">=", "<>"].map((key) => [key, [COMPARISON, key]] as const),
  ["==", [COMPARISON, "="]],
  ["!=", [COMPARISON, "<>"]],
  ["!>", [COMPARISON, "<="]],
  ["!<", [COMPARISON, ">="]],
  ["+", [2, "+"]],
  ["-", [2, "-"]],
  ["||", [2, "concat"]],
  ...["*", "/", "%", "div"].map((key) => [key, [3, key]] as const),
]);
const PREDICATES = new Set(["is", "in", "between", "like", "ilike", "rlike", "regexp"]);

/** A call that reaches from `start` to the last token taken. */
export const callSince = (cursor: Cursor, start: number, name: string, args: Expression[]): Call => ({
  kind: "call",
  name,
  args,
  span: cursor.since(start),
});

export const readExpression = (cursor: Cursor): Expression => cursor.nested(() => readChain(cursor, "or"));

function readChain(cursor: Cursor, name: "or" | "and"): Expression {
  const { start } = cursor.token;
  const args: Expression[] = [];
  do args.push(name === "or" ? readChain(cursor, "and") : readNot(cursor));
  while (cursor.accept(name));
  return args.length === 1 ? args[0] : callSince(cursor, start, name, args);
}

function readNot(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.at("!") || (cursor.at("not") && !isKeywordAsName(cursor))) {
    cursor.take();
    return callSince(cursor, start, "not", [cursor.nested(() => readNot(cursor))]);
  }
  const value = readValue(cursor);
  if (!cursor.at("not") && !PREDICATES.has(cursor.token.key)) return value;
  const test = readPredicate(cursor, value, start);
  if (PREDICATES.has(cursor.token.key) || BINARY.has(cursor.token.key)) {
    throw cursor.unexpected("AND, OR or the end of the condition", "Put the test before it in parentheses.");
  }
  return test;
}

function readPredicate(cursor: Cursor, value: Expression, start: number): Expression {
  const is = cursor.accept("is");
  const negated = cursor.accept("not");
  const test = (name: string, args: Expression[], not = negated): Expression => {
    const call = callSince(cursor, start, name, [value, ...args]);
    return not ? callSince(cursor, start, "not", [call]) : call;
  };

  const { key } = cursor.token;
  if (is) {
    if (cursor.accept("null") || cursor.accept("unknown"))
      return test(negated ? "isnotnull" : "isnull", [], false);
    if (cursor.accept("true") || cursor.accept("false")) return test("<=>", [booleanLiteral(key === "true")]);
    if (!cursor.accept("distinct")) {
      throw cursor.unexpected("NULL, TRUE, FALSE or DISTINCT FROM", "Compare other values with = or <>.");
    }
    cursor.expect("from", "Write a IS DISTINCT FROM b.");
    return test("<=>", [readValue(cursor)], !negated);
  }
  if (cursor.accept("in")) {
    cursor.expect("(", "Write a IN (1, 2, 3).");
    if (cursor.at(")")) throw cursor.unexpected("an expression", "IN needs at least one value.");
    return test("in", readArguments(cursor));
  }
  if (cursor.accept("between")) {
    const low = readValue(cursor);
    cursor.expect("and", "Write a BETWEEN low AND high.");
    return test("between", [low, readValue(cursor)]);
  }
  if (cursor.accept("rlike") || cursor.accept("regexp")) return test("rlike", [readValue(cursor)]);
  if (cursor.accept("like") || cursor.accept("ilike")) return test(key, readPattern(cursor));
  throw cursor.unexpected("IN, BETWEEN, LIKE, ILIKE or RLIKE", "To test for a value, write IS NOT NULL.");
}

function readPattern(cursor: Cursor): Expression[] {
  if (["any", "some", "all"].includes(cursor.token.key) && cursor.peek().key === "(") {
    throw unsupported("quantifier", cursor.here());
  }
  const pattern = readValue(cursor);
  if (!cursor.accept("escape")) return [pattern];
  if (cursor.token.kind !== "string") throw cursor.unexpected("a string", "Write ESCAPE '/'.");
  const span = cursor.here();
  return [pattern, { ...stringLiteral(cursor.take().text), span }];
}

/** Operators of `lowest` level and above. They associate to the left, so a chain is a loop. */
export function readValue(cursor: Cursor, lowest = COMPARISON): Expression {
  const { start } = cursor.token;
  let left = readSigned(cursor);
  for (let operator; (operator = BINARY.get(cursor.token.key)) && operator[0] >= lowest;) {
    const [level, name] = operator;
    cursor.take();
    const args = [left, readValue(cursor, level + 1)];
    while (name === "concat" && cursor.accept("||")) args.push(readValue(cursor, level + 1));
    left = callSince(cursor, start, name === "<>" ? "=" : name, args);
    if (name === "<>") left = callSince(cursor, start, "not", [left]);
  }
  return left;
}

function readSigned(cursor: Cursor): Expression {
  const { start, key } = cursor.token;
  // The minus of `-2147483648` is part of the literal, which is how that is an int.
  if (key === "+" || (key === "-" && cursor.peek().kind !== "number")) {
    cursor.take();
    const operand = cursor.nested(() => readSigned(cursor));
    return callSince(cursor, start, key === "+" ? "positive" : "negative", [operand]);
  }
  let value = readPrimary(cursor);
  for (;;) {
    if (cursor.accept("::")) {
      const type = readType(cursor);
      value = { kind: "cast", value, type, try: false, span: cursor.since(start) };
    } else if (cursor.accept("[")) {
      if (cursor.at("*")) throw unsupported("elements", cursor.here());
      const index = readExpression(cursor);
      cursor.expect("]");
      value = callSince(cursor, start, "[]", [value, index]);
    } else if (cursor.accept(".")) {
      if (cursor.at("*")) throw unsupported("star", cursor.here());
      const name = cursor.name("a field's name");
      if (cursor.at("(")) throw unsupported("qualifiedFunction", cursor.since(start));
      value = { kind: "field", target: value, name, span: cursor.since(start) };
    } else {
      refuseUnsupported(cursor, "afterValue");
      return value;
    }
  }
}
