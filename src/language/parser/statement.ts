import { NullfixError, programError } from "../../core/errors.js";
import { checkNesting } from "../nesting.js";
import type { Expression, Statement } from "../syntax.js";
import { attempt, EVERY_COLUMN, readColumns, readPath } from "./columns.js";
import { COMPLETE_HINT, readComplete } from "./complete.js";
import { type Cursor, endsStatement, isName } from "./cursor.js";
import { LOOKUP_HINT } from "./fill-lookup.js";
import { OPTIONS_HINT, readCount, readFill } from "./fill.js";
import { readExpression } from "./operators.js";
import { isKeywordAsName } from "./primary.js";
import { readSelect } from "./select.js";
import { unsupported } from "./unsupported.js";

const STATEMENTS_HINT =
  "A statement is `name = EXPR` or `EXPR AS name`, or starts with select, fill, complete, flag, where, dropna, drop or check.";

type StatementReader = (cursor: Cursor) => Statement;

const readWhole = (cursor: Cursor): Expression => checkNesting(readExpression(cursor));

const KEYWORDS: ReadonlyMap<string, StatementReader> = new Map<string, StatementReader>([
  ["fill", readFill],
  ["complete", readComplete],
  ["where", (cursor) => ({ kind: "where", condition: readWhole(cursor) })],
  ["check", (cursor) => ({ kind: "check", condition: readWhole(cursor) })],
  ["drop", (cursor) => ({ kind: "drop", columns: readColumns(cursor) })],
  ["dropna", readDropna],
  ["flag", (cursor) => ({ kind: "flag", columns: readColumns(cursor) })],
  ["select", readSelect],
]);

/**
 * No word is reserved, so `check + 1 AS n` and `a = b AS same` start like other statements. Only the alias
 * form ends in `AS name`, so it is tried when the likelier reading fails, and no text has two meanings.
 */
export function readStatement(cursor: Cursor): Statement {
  const { start, key } = cursor.token;
  const finish = (statement: Statement): Statement => {
    if (!endsStatement(cursor.token)) throw unfinished(cursor, statement);
    return { ...statement, span: cursor.since(start) };
  };
  const keyword = key === "select" && isKeywordAsName(cursor) ? undefined : KEYWORDS.get(key);
  const read = attempt(cursor, () => readTarget(cursor)) ?? keyword;
  if (!read) return finish(readAliased(cursor));
  try {
    if (read === keyword) cursor.take();
    return finish(read(cursor));
  } catch (error) {
    if (!(error instanceof NullfixError)) throw error;
    cursor.moveTo(start);
    try {
      return finish(readAliased(cursor));
    } catch {
      throw error;
    }
  }
}

/** Reads the columns before an assignment's `=`, and gives the reader of the rest. Undefined for any other statement. */
function readTarget(cursor: Cursor): StatementReader | undefined {
  const startsWithName = isName(cursor.token);
  const columns = readColumns(cursor);
  if (!cursor.at("=")) return undefined;
  const [target] = columns.include;
  const readValue = (): Expression => {
    cursor.take();
    return readWhole(cursor);
  };
  if (target.kind !== "path" || columns.include.length > 1 || columns.except.length > 0)
    return () => ({ kind: "assignEach", columns, value: readValue() });
  // A bare number is no name, so `2024 = 1` is no assignment.
  return startsWithName ? () => ({ kind: "assign", target, value: readValue() }) : undefined;
}

function readAliased(cursor: Cursor): Statement {
  const { start } = cursor.token;
  const value = readWhole(cursor);
  if (cursor.accept("as")) return { kind: "assign", target: readPath(cursor), value };
  if (!endsStatement(cursor.token)) {
    throw cursor.unexpected('"=" or AS', `${STATEMENTS_HINT} A name that holds spaces goes in backticks.`);
  }
  throw programError("PARSE_SYNTAX_ERROR", "This expression is not assigned to a column.", {
    span: cursor.since(start),
    hint: unassignedHint(value),
  });
}

function unassignedHint(value: Expression): string {
  if (value.kind !== "call" || value.name !== "=") return STATEMENTS_HINT;
  const [target] = value.args;
  if (target.kind === "column") return "Assign with a single =, or keep records with `where EXPR`.";
  return "Only a column or a field can be assigned. A name such as `2024` or `unit-price` goes in backticks.";
}

function readDropna(cursor: Cursor): Statement {
  // `dropna all` gives a rule, while `dropna all, b` and `dropna all any` name a column.
  const next = cursor.peek();
  const ruleFirst =
    (["any", "all", "thresh"].includes(cursor.token.key) && endsStatement(next)) ||
    (cursor.at("thresh") && (next.kind === "number" || next.key === "-"));
  const columns = ruleFirst || endsStatement(cursor.token) ? EVERY_COLUMN : readColumns(cursor);
  if (cursor.accept("thresh")) return { kind: "dropna", columns, rule: readCount(cursor, "thresh") };
  if (cursor.accept("all")) return { kind: "dropna", columns, rule: "all" };
  cursor.accept("any");
  return { kind: "dropna", columns, rule: "any" };
}

function unfinished(cursor: Cursor, statement: Statement): NullfixError {
  const { key, start } = cursor.token;
  if (key === "from") return unsupported("from", cursor.here());
  const wanted = "the end of the statement";
  if (key === ")") return cursor.unexpected(wanted, "This parenthesis was never opened.");
  if (key === "," || KEYWORDS.has(key) || /[\r\n]/.test(cursor.source.text.slice(cursor.position, start))) {
    return cursor.unexpected(wanted, "Separate statements with a semicolon.");
  }
  if (statement.kind === "fillFrom") {
    return cursor.unexpected(wanted, statement.lookup ? LOOKUP_HINT : OPTIONS_HINT);
  }
  if (statement.kind === "fillWith" && key === "by") {
    return cursor.unexpected(
      wanted,
      "`fill … with` sees one record, so it has no groups. To fill from a group, write `fill COLUMNS mean by COLUMNS`.",
    );
  }
  if (statement.kind === "complete") return cursor.unexpected(wanted, COMPLETE_HINT);
  return cursor.unexpected(
    wanted,
    "Separate statements with a semicolon. Text goes in quotes, and a name with spaces or punctuation in backticks.",
  );
}
