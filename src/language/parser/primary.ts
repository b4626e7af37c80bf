import { booleanLiteral, NULL, numberLiteral, stringLiteral, typedLiteral } from "../literals.js";
import type { Expression, Literal } from "../syntax.js";
import { readCall, readParenthesized } from "./call.js";
import { readColumnArgument } from "./columns.js";
import { type Cursor, endsStatement, isName } from "./cursor.js";
import { callSince, readExpression } from "./operators.js";
import { refuseUnsupported, unsupported } from "./unsupported.js";

const FOLLOWERS = new Set(
  ", ) ] [ . :: = == <> != < <= > >= <=> / % || is as and or then else in between like ilike rlike".split(
    " ",
  ),
);
const TIME_UNIT = /^(year|quarter|month|week|day|dayofyear|hour|minute|(milli|micro|nano)?second)s?$/;

export const isTimeUnit = (word: string): boolean => TIME_UNIT.test(word);

/** Whether the keyword at the cursor is followed by something that shows it to be a column's name. */
export function isKeywordAsName(cursor: Cursor): boolean {
  const next = cursor.peek();
  return endsStatement(next) || FOLLOWERS.has(next.key);
}

export function readPrimary(cursor: Cursor): Expression {
  const { start, kind, key } = cursor.token;
  const withSpan = (node: Literal): Literal => ({ ...node, span: cursor.since(start) });
  refuseUnsupported(cursor, "beforeValue");

  if (kind === "number" || key === "-") {
    const sign = cursor.accept("-") ? "-" : "";
    return withSpan(numberLiteral(sign + cursor.take().text, cursor.since(start)));
  }
  if (kind === "string") return withSpan(stringLiteral(readStrings(cursor)));
  if (cursor.accept("(")) {
    if (cursor.at(")")) throw cursor.unexpected("an expression", "Put a value between the parentheses.");
    return readParenthesized(cursor, start);
  }
  if (!isName(cursor.token)) {
    throw cursor.unexpected(
      "an expression",
      'Write a column, a value such as 0 or "text", or a function call.',
    );
  }
  if (cursor.accept("null")) return withSpan(NULL);
  if (cursor.accept("true") || cursor.accept("false")) return withSpan(booleanLiteral(key === "true"));
  if (key === "case" && !isKeywordAsName(cursor)) return readCase(cursor);
  if (key === "select" && !isKeywordAsName(cursor)) throw unsupported("query", cursor.here());
  if (key === "interval" && startsInterval(cursor)) throw unsupported("interval", cursor.here());

  const { text: name } = cursor.take();
  if (cursor.accept("(")) return readCall(cursor, name.toLowerCase(), start);
  if (kind === "word" && cursor.token.kind === "string") {
    return withSpan(typedLiteral(key, cursor.take().text, cursor.since(start)));
  }
  return { kind: "column", name, span: cursor.since(start) };
}

/** Adjacent strings are one. */
function readStrings(cursor: Cursor): string {
  let text = "";
  while (cursor.token.kind === "string") text += cursor.take().text;
  return text;
}

/** `interval - 1 day` does, while `interval - 1` subtracts from a column. */
function startsInterval(cursor: Cursor): boolean {
  const { kind, key } = cursor.peek();
  return kind === "number" || ((key === "-" || key === "+") && isTimeUnit(cursor.peek(3).key));
}

const endsArgument = (cursor: Cursor): boolean => cursor.at(",") || cursor.at(")");

/** What stands between parentheses, of which the first has been taken. */
export function readArguments(cursor: Cursor): Expression[] {
  const args: Expression[] = [];
  if (cursor.accept(")")) return args;
  do args.push(readColumnArgument(cursor, endsArgument) ?? readExpression(cursor));
  while (cursor.accept(","));
  closeArguments(cursor);
  return args;
}

export function closeArguments(cursor: Cursor): void {
  if (cursor.accept(")")) return;
  throw cursor.unexpected('"," or ")"', endsStatement(cursor.token) ? "Close the parenthesis." : undefined);
}

function readCase(cursor: Cursor): Expression {
  const hint = "Write CASE WHEN condition THEN value ELSE value END.";
  const { start } = cursor.take();
  const searched = cursor.at("when");
  const args = searched ? [] : [readExpression(cursor)];
  cursor.expect("when", hint);
  do {
    args.push(readExpression(cursor));
    cursor.expect("then", hint);
    args.push(readExpression(cursor));
  } while (cursor.accept("when"));
  if (cursor.accept("else")) args.push(readExpression(cursor));
  cursor.expect("end", hint);
  return callSince(cursor, start, searched ? "case" : "case of", args);
}
