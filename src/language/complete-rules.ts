import type { SourceSpan } from "../core/errors.js";
import { type Interval, type IntervalUnit, printInterval } from "../fills/complete/complete-step.js";
import { isMultiple, timeStepOf } from "../fills/complete/interval.js";
import { Decimal } from "../types/decimal/decimal.js";
import { invalidFill, UNITS } from "./fill-rules.js";
import type { Complete } from "./syntax.js";

const INTERVAL_UNITS: readonly IntervalUnit[] = [...UNITS, "month", "year"];
export const INTERVAL_UNITS_HINT = `The units are ${INTERVAL_UNITS.map((unit) => `${unit}s`).join(", ")}.`;

export const intervalUnit = (word: string): IntervalUnit | undefined =>
  INTERVAL_UNITS.find((unit) => word === unit || word === `${unit}s`);

/** Refuses a step or a limit that makes no sense, whether it was parsed or built. */
export function checkComplete(
  complete: Complete,
  spans: ReadonlyMap<string, SourceSpan> = new Map(),
): Complete {
  const { every, maxgap } = complete;
  checkInterval(every, spans.get("every"));
  if (maxgap !== undefined && !(Number.isSafeInteger(maxgap) && maxgap > 0)) {
    const hint = "It is the most records that one gap may gain.";
    throw invalidFill('"maxgap" must be a whole number from 1 up.', hint, spans.get("maxgap"));
  }
  return complete;
}

function checkInterval(every: Interval, span: SourceSpan | undefined): void {
  if (Decimal.parse(every.amount).unscaled <= 0n) {
    const hint = "For an axis that falls, give the size of the step, and write `desc` after the axis.";
    throw invalidFill('"every" must be more than zero.', hint, span);
  }
  if (every.unit === undefined) return;
  const { unit, length } = timeStepOf(every);
  if (isMultiple(length, 1)) return;
  const [whole, hint] =
    unit === "month"
      ? ["months", "Months differ in length. Give the step in days."]
      : ["microseconds", "Times are exact to the microsecond."];
  throw invalidFill(`${printInterval(every)} is not a whole number of ${whole}.`, hint, span);
}
