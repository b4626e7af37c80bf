import { programError } from "../../core/errors.js";
import { stringLiteral } from "../literals.js";
import type { Expression } from "../syntax.js";
import { type Cursor, isName } from "./cursor.js";
import { callSince, readExpression } from "./operators.js";
import { closeArguments, isKeywordAsName, isTimeUnit, readArguments } from "./primary.js";
import { readType } from "./type.js";
import { refuseUnsupported, unsupported } from "./unsupported.js";

const TRIMS: ReadonlyMap<string, string> = new Map([
  ["both", "trim"],
  ["leading", "ltrim"],
  ["trailing", "rtrim"],
]);
const TAKE_A_UNIT = new Set([
  "date_add",
  "dateadd",
  "datediff",
  "date_diff",
  "timestampadd",
  "timestampdiff",
]);

/** A call whose name and opening parenthesis have been taken. */
export function readCall(cursor: Cursor, name: string, start: number): Expression {
  if (name === "cast" || name === "try_cast") return readCast(cursor, name, start);
  if (cursor.at("distinct") && !isKeywordAsName(cursor) && isName(cursor.peek())) {
    throw unsupported("aggregate", cursor.here());
  }
  const first = cursor.token;
  const [called, args] = readForm(cursor, name, start);
  if (TAKE_A_UNIT.has(name) && args.length === 3 && isTimeUnit(first.key)) {
    throw unsupported("unitArgument", cursor.since(start));
  }
  refuseUnsupported(cursor, "afterCall");
  return callSince(cursor, start, called, args);
}

function readForm(cursor: Cursor, name: string, start: number): [name: string, args: Expression[]] {
  if (cursor.accept(")")) return [name, []];
  switch (name) {
    case "substr":
    case "substring":
      return [name, readSubstring(cursor)];
    case "trim":
      return readTrim(cursor);
    case "struct":
      return readStruct(cursor);
    case "extract":
    case "position":
    case "overlay":
      return [name, readPlain(cursor, start)];
    default:
      return [name, readArguments(cursor)];
  }
}

function readCast(cursor: Cursor, name: string, start: number): Expression {
  const hint = `Write ${name}(value AS type).`;
  const value = readExpression(cursor);
  cursor.expect("as", hint);
  const type = readType(cursor);
  cursor.expect(")", hint);
  return { kind: "cast", value, type, try: name === "try_cast", span: cursor.since(start) };
}

/** Spark puts keywords between these functions' arguments. With commas, the name may be a user's function. */
function readPlain(cursor: Cursor, start: number): Expression[] {
  if (["from", "in", "placing"].includes(cursor.peek().key)) {
    throw unsupported("keywordArguments", cursor.since(start));
  }
  return readArguments(cursor);
}

function readSubstring(cursor: Cursor): Expression[] {
  const args = [readExpression(cursor)];
  if (cursor.accept("from") || cursor.accept(",")) args.push(readExpression(cursor));
  if (args.length === 2 && cursor.accept("for")) args.push(readExpression(cursor));
  return readRemaining(cursor, args);
}

function readRemaining(cursor: Cursor, args: Expression[]): Expression[] {
  while (cursor.accept(",")) args.push(readExpression(cursor));
  closeArguments(cursor);
  return args;
}

function readTrim(cursor: Cursor): [string, Expression[]] {
  const side =
    TRIMS.has(cursor.token.key) && !isKeywordAsName(cursor) ? TRIMS.get(cursor.take().key) : undefined;
  const args = cursor.at("from") && !isKeywordAsName(cursor) ? [] : [readExpression(cursor)];
  if (side === undefined && !cursor.at("from")) return ["trim", readRemaining(cursor, args)];
  const hint = 'Write trim(BOTH "x" FROM value).';
  cursor.expect("from", hint);
  args.push(readExpression(cursor));
  cursor.expect(")", hint);
  return [side ?? "trim", args];
}

/** `(a)` is `a`, and `(a, b)` is a struct. The opening parenthesis has been taken. */
export function readParenthesized(cursor: Cursor, start: number): Expression {
  const [name, args] = readStruct(cursor);
  if (args.length === 1) return args[0];
  if (name === "struct" || args.length > 2) return callSince(cursor, start, name, args);
  throw programError("PARSE_SYNTAX_ERROR", "A single value in parentheses cannot be named.", {
    span: cursor.since(start),
    hint: "Put AS after the parentheses, or write cast(value AS type) or struct(value AS name).",
  });
}

/** `struct(a AS x, b)` is `named_struct('x', a, 'b', b)`. */
function readStruct(cursor: Cursor): [string, Expression[]] {
  const fields = cursor.list(() => ({
    value: readExpression(cursor),
    alias: cursor.accept("as") ? cursor.name("a field's name") : undefined,
  }));
  closeArguments(cursor);
  if (fields.every(({ alias }) => alias === undefined)) return ["struct", fields.map(({ value }) => value)];
  const args = fields.flatMap(({ value, alias }, index) => {
    const own = value.kind === "column" || value.kind === "field" ? value.name : `col${index + 1}`;
    return [stringLiteral(alias ?? own), value];
  });
  return ["named_struct", args];
}
