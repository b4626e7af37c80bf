import { type NullfixError, programError } from "../../core/errors.js";
import { checkNesting } from "../nesting.js";
import type { Columns, Expression, SelectItem, Selector, Statement } from "../syntax.js";
import { mapExpression } from "../walk.js";
import { readColumnArgument } from "./columns.js";
import { type Cursor, endsStatement, isName } from "./cursor.js";
import { readExpression } from "./operators.js";
import { isKeywordAsName } from "./primary.js";

const JOIN = "To join tables, use Spark or DuckDB, and pipe its result into nullfix.";
const GROUP =
  "To fill from a group's values, write `fill COLUMNS mean by COLUMNS`. For a summary, use Spark or DuckDB.";
const ORDER = "Records keep their order. Sort them before or afterwards, with Spark, DuckDB or sort.";
const COMBINE = "Name several inputs to read them as one table, with --union if their columns differ.";

/** The words that start the clauses of a query that needs more than one record, and what to do instead. */
const CLAUSES: ReadonlyMap<string, string> = new Map([
  ..."join inner left right full cross natural semi anti lateral"
    .split(" ")
    .map((word) => [word, JOIN] as const),
  ..."group having window qualify pivot unpivot distinct".split(" ").map((word) => [word, GROUP] as const),
  ..."order sort cluster distribute".split(" ").map((word) => [word, ORDER] as const),
  ..."union intersect except minus".split(" ").map((word) => [word, COMBINE] as const),
  ..."limit offset tablesample"
    .split(" ")
    .map((word) => [word, "Pipe the output into head, or look at it with --preview."] as const),
]);

function notAnEngine(cursor: Cursor, what: string, hint: string): NullfixError {
  const message = `nullfix is no SQL engine, and its select takes no ${what}.`;
  return programError("UNSUPPORTED_FEATURE", message, { span: cursor.here(), hint });
}

function refuseClause(cursor: Cursor): void {
  const { key } = cursor.token;
  const hint = CLAUSES.get(key);
  if (hint === undefined) return;
  const words = hint === JOIN ? "join" : cursor.peek().key === "by" ? `${key} by` : key;
  throw notAnEngine(cursor, words.toUpperCase(), hint);
}

const endsItem = (cursor: Cursor): boolean =>
  endsStatement(cursor.token) ||
  [",", "from", "where"].includes(cursor.token.key) ||
  CLAUSES.has(cursor.token.key);

/** `AS name`, or a name by itself. A word that could start a clause is a name only if the item ends after it. */
function readAlias(cursor: Cursor): string | undefined {
  if (cursor.accept("as")) return cursor.name("a name");
  if (!isName(cursor.token) || cursor.at("from") || cursor.at("where")) return undefined;
  const next = cursor.peek();
  const isLast = endsStatement(next) || [",", "from", "where"].includes(next.key);
  return isLast || !CLAUSES.has(cursor.token.key) ? cursor.take().text : undefined;
}

export function readSelectItem(cursor: Cursor): SelectItem {
  const columns = readColumnArgument(cursor, endsItem);
  if (columns) return { value: columns };
  const value = checkNesting(readExpression(cursor));
  const name = readAlias(cursor);
  return name === undefined ? { value } : { value, name };
}

/** The name by which the query calls its input, in lower case. */
function readLabel(cursor: Cursor): string {
  if (cursor.at("("))
    throw notAnEngine(cursor, "subquery", "Write its statements first, and the select after them.");
  let name = cursor.name("the table's name");
  while (cursor.accept(".")) name = cursor.name("the table's name");
  const alias = readAlias(cursor);
  if (cursor.at(",")) throw notAnEngine(cursor, "second table", JOIN);
  return (alias ?? name).toLowerCase();
}

const withoutLabels = ({ include, except }: Columns, isLabel: (name: string) => boolean): Columns => ({
  include: include.map((selector) => withoutLabel(selector, isLabel)),
  except: except.map((selector) => withoutLabel(selector, isLabel)),
});

/** `t.*` is every column and `t.a` is `a`, if the query calls its input `t`. */
function withoutLabel(selector: Selector, isLabel: (name: string) => boolean): Selector {
  if (selector.kind === "test") return { ...selector, columns: withoutLabels(selector.columns, isLabel) };
  if (selector.kind === "path" && selector.names.length > 1 && isLabel(selector.names[0]))
    return { ...selector, names: selector.names.slice(1) };
  if (selector.kind !== "nested" || typeof selector.column !== "string" || !isLabel(selector.column))
    return selector;
  const [column, ...steps] = selector.steps;
  if (typeof column === "string") return { ...selector, column, steps };
  if (column.kind === "elements") return selector;
  return steps.length > 0 ? { ...selector, column, steps } : { ...column, span: selector.span };
}

/** What follows the word `select`. */
export function readSelect(cursor: Cursor): Statement {
  if (cursor.at("distinct") && !isKeywordAsName(cursor) && cursor.peek().key !== "from")
    throw notAnEngine(cursor, "DISTINCT", "Remove repeated records with Spark, DuckDB or sort -u.");
  const items = cursor.list(() => readSelectItem(cursor));
  const label = cursor.accept("from") ? readLabel(cursor) : undefined;
  const condition = cursor.accept("where") ? checkNesting(readExpression(cursor)) : undefined;
  refuseClause(cursor);

  const isLabel = (name: string): boolean => name.toLowerCase() === label;
  const unlabelled = (root: Expression): Expression =>
    mapExpression(root, (node) => {
      if (node.kind === "columns") return { ...node, columns: withoutLabels(node.columns, isLabel) };
      return node.kind === "field" && node.target.kind === "column" && isLabel(node.target.name)
        ? { kind: "column", name: node.name, span: node.span }
        : node;
    });
  return {
    kind: "select",
    items: items.map((item) => ({ ...item, value: unlabelled(item.value) })),
    ...(condition && { condition: unlabelled(condition) }),
  };
}
