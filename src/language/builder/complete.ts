import { quoteForMessage } from "../../core/errors.js";
import type { Interval, IntervalUnit } from "../../fills/complete/complete-step.js";
import { checkComplete } from "../complete-rules.js";
import { invalidFill } from "../fill-rules.js";
import { readInterval } from "../parser/complete.js";
import { Cursor } from "../parser/cursor.js";
import type { BuiltStatement } from "../program.js";
import { distanceText } from "./fill.js";
import { columnsOf, pathOf, type Selector } from "./selection.js";
import type { Insertion, Known } from "./typing.js";

export interface CompleteOptions<G extends string = string> {
  /** A column of numbers, dates or timestamps. It must not decrease within a group, unless `order` says so. */
  readonly along: G;
  /** `"desc"` if that column does not increase. */
  readonly order?: "desc";
  /** The step from one record to the next: `0.5`, or `"10 minutes"`. */
  readonly every: number | `${number} ${IntervalUnit}${"" | "s"}`;
  /** Complete each of the series that these columns tell apart. */
  readonly by?: Selector<G>;
  /** Leave gaps alone that lack more records than this. */
  readonly maxgap?: number;
}

/** Every column but the axis and the keys may then be null. */
export type Completion<G extends string> = BuiltStatement<Insertion<Known<Exclude<G, "*">>>>;

function intervalOf(every: number | string): Interval {
  const text = distanceText(every);
  const cursor = new Cursor({ text });
  const interval = readInterval(cursor);
  if (cursor.atEnd()) return interval;
  throw invalidFill(
    `${quoteForMessage(text)} is not a step.`,
    'Give a number, or text such as "10 minutes".',
  );
}

/**
 * Inserts the records that a series lacks. Their other columns are null, for later statements to fill.
 *
 * @example complete({ along: "at", every: "10 minutes", by: "station" })
 */
export function complete<G extends string>(options: CompleteOptions<G>): Completion<G> {
  const { along, order, every, by, maxgap } = (options ?? {}) as Partial<CompleteOptions>;
  if (along === undefined || every === undefined) {
    const hint = 'Write it as in complete({ along: "day", every: "1 day" }).';
    throw invalidFill('complete needs "along" and "every".', hint);
  }
  if (order !== undefined && order !== "desc") {
    const hint = 'Give "desc", or leave it out for an axis that rises.';
    throw invalidFill(`"order" cannot be ${quoteForMessage(String(order))}.`, hint);
  }
  return checkComplete({
    kind: "complete",
    along: pathOf(along),
    ...(order !== undefined && { order }),
    every: intervalOf(every),
    ...(by !== undefined && { by: columnsOf(by) }),
    ...(maxgap !== undefined && { maxgap }),
  });
}
