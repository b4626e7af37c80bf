import type { SourceSpan } from "../../core/errors.js";
import type { Distance } from "../../fills/fill-step.js";
import { FILL_METHODS } from "../../fills/registry.js";
import { AXIS_ORDERS, checkFill, invalidFill, listed, timeUnit, UNITS_HINT } from "../fill-rules.js";
import { checkNesting } from "../nesting.js";
import type { FillFrom, Statement } from "../syntax.js";
import { readColumns, readPath } from "./columns.js";
import type { Cursor } from "./cursor.js";
import { readLookup } from "./fill-lookup.js";
import { readExpression } from "./operators.js";

type Options = Pick<FillFrom, "across" | "by" | "limit" | "maxgap" | "along" | "order" | "within" | "round">;

const OPTIONS: ReadonlyMap<string, (cursor: Cursor) => Options> = new Map<
  string,
  (cursor: Cursor) => Options
>([
  ["by", (cursor) => ({ by: readColumns(cursor) })],
  ["limit", (cursor) => ({ limit: readCount(cursor, "limit") })],
  ["maxgap", (cursor) => ({ maxgap: readCount(cursor, "maxgap") })],
  ["along", readAxis],
  ["within", (cursor) => ({ within: readDistance(cursor) })],
  ["across", () => ({ across: true })],
  ["round", (cursor) => ({ round: readCount(cursor, "round") })],
]);

export const OPTIONS_HINT = `The options of a fill are ${listed([...OPTIONS.keys()], "and")}.`;

/** What follows the word `fill`. */
export function readFill(cursor: Cursor): Statement {
  const columns = readColumns(cursor);
  if (cursor.accept("with"))
    return { kind: "fillWith", columns, value: checkNesting(readExpression(cursor)) };
  if (cursor.accept("from")) return readLookup(cursor, columns);
  const method = FILL_METHODS.find((name) => cursor.at(name));
  if (!method) {
    const hint = [
      "Name the columns and then the method, as in `fill a, b with 0` or `fill * forward`.",
      "Put commas between columns, and backticks around a name that holds spaces or punctuation.",
    ].join("\n");
    throw cursor.unexpected(listed(["with", "from", ...FILL_METHODS], "or"), hint);
  }
  cursor.take();

  let fill: FillFrom = { kind: "fillFrom", columns, method };
  const spans = new Map<string, SourceSpan>();
  for (let read; (read = OPTIONS.get(cursor.token.key));) {
    const { key, start } = cursor.token;
    if (spans.has(key)) throw invalidFill(`"${key}" is given twice.`, "Remove one of them.", cursor.here());
    cursor.take();
    fill = { ...fill, ...read(cursor) };
    spans.set(key, cursor.since(start));
  }
  if (AXIS_ORDERS.some((word) => cursor.at(word))) {
    const { key } = cursor.token;
    throw invalidFill(
      `"${key}" must follow the axis.`,
      `Write it as in \`along day ${key}\`.`,
      cursor.here(),
    );
  }
  return checkFill(fill, spans);
}

function readAxis(cursor: Cursor): Options {
  const along = readPath(cursor);
  if (cursor.accept("asc")) return { along };
  const order = AXIS_ORDERS.find((word) => cursor.accept(word));
  return order ? { along, order } : { along };
}

export function readCount(cursor: Cursor, word: string): number {
  const { kind, text } = cursor.token;
  if (kind !== "number" || /\D/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw cursor.unexpected("a whole number", `Write it as in \`${word} 2\`.`);
  }
  return Number(cursor.take().text);
}

export function readDistance(cursor: Cursor): Distance {
  const { kind, text } = cursor.token;
  if (kind !== "number" || /[^\d.]/.test(text)) {
    throw cursor.unexpected("a distance", "Write it as in `within 2.5` or `within 2 days`.");
  }
  const amount = cursor.take().text.replace(/^\./, "0.").replace(/\.$/, "");
  if (cursor.token.kind !== "word" || OPTIONS.has(cursor.token.key)) return { amount };
  const unit = timeUnit(cursor.token.key);
  if (!unit) throw cursor.unexpected("a unit of time", UNITS_HINT);
  cursor.take();
  return { amount, unit };
}
