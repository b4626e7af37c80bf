import { NullfixError, programError } from "../../core/errors.js";
import type { Cursor } from "./cursor.js";
import { readToken, wordAt } from "../lexer.js";
import { selectorsIn } from "../walk.js";
import { MAX_NESTING, tooDeep } from "../nesting.js";
import type { ColumnList, Columns, ColumnTest, Glob, Path, PathStep, Selector } from "../syntax.js";

export const EVERY_COLUMN: Columns = { include: [{ kind: "glob", parts: ["", ""] }], except: [] };

const TESTS = ["numeric", "text", "empty", "sparse"] as const;
const SHARE = /\s*,\s*(\d*\.\d+|\d+)\s*(?=\))/y;
const TWO_DOTS = /\s*\.\.\s*/y;

export function readColumns(cursor: Cursor): Columns {
  const include = cursor.list(() => readSelector(cursor));
  return { include, except: readExceptions(cursor) };
}

function readExceptions(cursor: Cursor): Selector[] {
  if (!cursor.accept("except")) return [];
  cursor.expect("(", "Write * except (a, b).");
  const except = cursor.list(() => readSelector(cursor));
  cursor.expect(")");
  return except;
}

/** The names between the stars of a glob, and where it ends. */
function partsAt({ source }: Cursor, start: number): { parts: string[]; end: number } {
  const parts: string[] = [];
  for (let at = start; ; at++) {
    const quoted = source.text[at] === "`" ? readToken(source, at) : undefined;
    const part = quoted?.text ?? wordAt(source.text, at);
    parts.push(part);
    at = quoted?.end ?? at + part.length;
    if (source.text[at] !== "*") return { parts, end: at };
  }
}

/** Where the second name of a range starts, if two dots stand here. */
function afterDots({ source }: Cursor, at: number): number | undefined {
  TWO_DOTS.lastIndex = at;
  return TWO_DOTS.test(source.text) ? TWO_DOTS.lastIndex : undefined;
}

const testAt = (cursor: Cursor): ColumnTest["test"] | undefined =>
  TESTS.find((name) => cursor.at(name) && cursor.peek().key === "(");

function readTest(cursor: Cursor, test: ColumnTest["test"]): ColumnTest {
  const { start } = cursor.take();
  cursor.take();
  const shareAhead = (): RegExpExecArray | null => {
    SHARE.lastIndex = cursor.position;
    return test === "sparse" ? SHARE.exec(cursor.source.text) : null;
  };
  const include = [readSelector(cursor)];
  while (!shareAhead() && cursor.accept(",")) include.push(readSelector(cursor));
  const columns = { include, except: readExceptions(cursor) };
  const share = shareAhead();
  if (test === "sparse" && (!share || Number(share[1]) > 1)) {
    throw programError("PARSE_SYNTAX_ERROR", "`sparse` ends with a share of nulls, from 0 to 1.", {
      span: cursor.since(start),
      hint: "sparse(*, 0.4) chooses the columns of which more than 40% is null.",
    });
  }
  if (share) cursor.moveTo(share.index + share[0].length);
  cursor.expect(")");
  return { kind: "test", test, columns, share: share?.[1].replace(/^\./, "0."), span: cursor.since(start) };
}

/** Read by character, since the pieces of `*_2024` touch each other and none of them is a number. */
function readSelector(cursor: Cursor): Selector {
  const test = testAt(cursor);
  if (test) return readTest(cursor, test);
  const { start } = cursor.token;
  const { parts, end } = partsAt(cursor, start);
  if (end === start) {
    const hint =
      "List names, globs such as q*, or *. A name that holds spaces or punctuation goes in backticks.";
    throw cursor.unexpected("a column", hint);
  }
  const second = afterDots(cursor, end);
  if (second !== undefined) return readRange(cursor, parts, second);
  cursor.moveTo(end);
  const column = nameOrGlob(parts);
  const steps = readSteps(cursor);
  const span = cursor.since(start);
  if (typeof column !== "string" && steps.length === 0) return { ...column, span };
  const names = [column, ...steps];
  return names.every((name) => typeof name === "string")
    ? { kind: "path", names, span }
    : { kind: "nested", column, steps, span };
}

const nameOrGlob = (parts: readonly string[]): string | Glob =>
  parts.length > 1 ? { kind: "glob", parts } : parts[0];

/** What follows a column's name in `items[*].price.*`. */
function readSteps(cursor: Cursor): PathStep[] {
  const steps: PathStep[] = [];
  while (cursor.at(".") || cursor.at("[")) {
    if (steps.length === MAX_NESTING) throw tooDeep(cursor.here());
    if (cursor.take().key === "[") {
      cursor.expect("*", "A list of columns takes every element of an array, as in items[*].qty.");
      cursor.expect("]");
      steps.push({ kind: "elements" });
      continue;
    }
    const { parts, end } = partsAt(cursor, cursor.token.start);
    if (parts.length > 1) cursor.moveTo(end);
    steps.push(parts.length > 1 ? nameOrGlob(parts) : cursor.name("a field's name"));
  }
  return steps;
}

function readRange(cursor: Cursor, first: readonly string[], second: number): Selector {
  const { start } = cursor.token;
  const { parts: last, end } = partsAt(cursor, second);
  const span = { source: cursor.source, start, end };
  if (end === second || first.length + last.length > 2) {
    throw programError("PARSE_SYNTAX_ERROR", "A range has the name of a column at each end.", {
      span,
      hint: "Write it as in q1..q9.",
    });
  }
  cursor.moveTo(end);
  return { kind: "range", first: first[0], last: last[0], span };
}

/** Runs a reader. If the text is not what it reads, this gives undefined and leaves the cursor where it was. */
export function attempt<T>(cursor: Cursor, read: () => T | undefined): T | undefined {
  const { position } = cursor;
  try {
    const result = read();
    if (result !== undefined) return result;
  } catch (error) {
    if (!(error instanceof NullfixError)) throw error;
  }
  cursor.moveTo(position);
  return undefined;
}

const isNoExpression = (selector: Selector): boolean =>
  selector.kind === "nested"
    ? [selector.column, ...selector.steps].some(isWildcard)
    : selector.kind === "glob"
      ? isWildcard(selector)
      : selector.kind === "range";

/** Whether it cannot be a part of an expression, as `a*b` can. */
const isWildcard = (step: PathStep): boolean =>
  typeof step !== "string" && (step.kind === "elements" || step.parts.includes(""));

/** Whether the name that ends at `end` is followed by steps with such a wildcard among them. */
function startsNestedPath(cursor: Cursor, end: number): boolean {
  const { position, source } = cursor;
  if (end === cursor.token.start || !/[.[]/.test(source.text[end] ?? "")) return false;
  const found = attempt(cursor, () => {
    cursor.moveTo(end);
    return readSteps(cursor).some(isWildcard);
  });
  cursor.moveTo(position);
  return found === true;
}

/** A glob or a range, if it is all that stands before `ends`. `a*b` is a product, and needs `columns(…)` around it. */
export function readColumnArgument(
  cursor: Cursor,
  ends: (cursor: Cursor) => boolean,
): ColumnList | undefined {
  const { start, key } = cursor.token;
  const { parts, end } = partsAt(cursor, start);
  const isCalled = key === "columns" && cursor.peek().key === "(";
  if (
    !isCalled &&
    !testAt(cursor) &&
    !isWildcard(nameOrGlob(parts)) &&
    afterDots(cursor, end) === undefined &&
    !startsNestedPath(cursor, end)
  )
    return undefined;
  const readCalled = (): Columns | undefined => {
    cursor.take();
    cursor.take();
    const columns = readColumns(cursor);
    return cursor.accept(")") ? columns : undefined;
  };
  return attempt(cursor, () => {
    const columns = isCalled
      ? readCalled()
      : { include: [readSelector(cursor)], except: readExceptions(cursor) };
    // `empty(a)` is a call, and most likely a slip for `a IS NULL`.
    const isList = columns && (isCalled || selectorsIn(columns).some(isNoExpression));
    return isList && ends(cursor) ? { kind: "columns", columns, span: cursor.since(start) } : undefined;
  });
}

/** One column, or a field nested in one. */
export function readPath(cursor: Cursor): Path {
  const { start } = cursor.token;
  const names = [cursor.name("a column's name")];
  const steps = readSteps(cursor);
  const span = cursor.since(start);
  if (steps.every((step) => typeof step === "string"))
    return { kind: "path", names: [...names, ...steps], span };
  throw programError("PARSE_SYNTAX_ERROR", "Only one column or field can stand here.", {
    span,
    hint: "Name it without a *. To assign to many, put them first: items[*].qty = EXPR.",
  });
}
