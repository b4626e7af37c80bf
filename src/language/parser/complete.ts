import type { SourceSpan } from "../../core/errors.js";
import type { Interval } from "../../fills/complete/complete-step.js";
import { checkComplete, INTERVAL_UNITS_HINT, intervalUnit } from "../complete-rules.js";
import { invalidFill } from "../fill-rules.js";
import type { Complete, Statement } from "../syntax.js";
import { readColumns, readPath } from "./columns.js";
import type { Cursor } from "./cursor.js";
import { readCount } from "./fill.js";

type Clauses = Partial<Omit<Complete, "kind" | "span">>;

const EXAMPLE = "Write it as in `complete along day every 1 day by station maxgap 7`.";

const CLAUSES: ReadonlyMap<string, (cursor: Cursor) => Clauses> = new Map<
  string,
  (cursor: Cursor) => Clauses
>([
  ["along", readAxis],
  ["every", (cursor) => ({ every: readInterval(cursor) })],
  ["by", (cursor) => ({ by: readColumns(cursor) })],
  ["maxgap", (cursor) => ({ maxgap: readCount(cursor, "maxgap") })],
]);

export const COMPLETE_HINT = `The clauses of complete are along, every, by and maxgap. ${EXAMPLE}`;

/** What follows the word `complete`. Its clauses come in any order. */
export function readComplete(cursor: Cursor): Statement {
  let clauses: Clauses = {};
  const spans = new Map<string, SourceSpan>();
  for (let read; (read = CLAUSES.get(cursor.token.key));) {
    const { key, start } = cursor.token;
    if (spans.has(key)) throw invalidFill(`"${key}" is given twice.`, "Remove one of them.", cursor.here());
    cursor.take();
    clauses = { ...clauses, ...read(cursor) };
    spans.set(key, cursor.since(start));
  }
  const { along, every } = clauses;
  if (!along || !every) throw cursor.unexpected(along ? "EVERY" : "ALONG", EXAMPLE);
  return checkComplete({ kind: "complete", ...clauses, along, every }, spans);
}

function readAxis(cursor: Cursor): Clauses {
  const along = readPath(cursor);
  if (cursor.at("unsorted")) {
    const hint = "Sort the input by that column first, since a record is inserted where its gap ends.";
    throw invalidFill('"unsorted" does not apply to complete.', hint, cursor.here());
  }
  return !cursor.accept("asc") && cursor.accept("desc") ? { along, order: "desc" } : { along };
}

export function readInterval(cursor: Cursor): Interval {
  const sign = cursor.accept("-") ? "-" : "";
  const { kind, text } = cursor.token;
  if (kind !== "number" || /[^\d.]/.test(text))
    throw cursor.unexpected("a step", "Write it as in `every 0.5` or `every 10 minutes`.");
  const amount = sign + cursor.take().text.replace(/^\./, "0.").replace(/\.$/, "");
  if (cursor.token.kind !== "word" || CLAUSES.has(cursor.token.key)) return { amount };
  const unit = intervalUnit(cursor.token.key);
  if (!unit) {
    const hint = cursor.at("desc") ? "`desc` follows the axis, as in `along day desc`." : INTERVAL_UNITS_HINT;
    throw cursor.unexpected("a unit of time", hint);
  }
  cursor.take();
  return { amount, unit };
}
