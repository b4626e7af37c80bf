import { type NullfixError, programError, type SourceSpan } from "../core/errors.js";
import type { AxisOrder, TimeUnit } from "../fills/fill-step.js";
import { FILL_METHODS, fillMethod, isAggregate } from "../fills/registry.js";
import { MAX_PRECISION } from "../types/data-type.js";
import type { FillFrom } from "./syntax.js";

export const UNITS: readonly TimeUnit[] = [
  "microsecond",
  "millisecond",
  "second",
  "minute",
  "hour",
  "day",
  "week",
];
export const UNITS_HINT = `The units are ${UNITS.map((unit) => `${unit}s`).join(", ")}.`;

export const timeUnit = (word: string): TimeUnit | undefined =>
  UNITS.find((unit) => word === unit || word === `${unit}s`);

export const AXIS_ORDERS: readonly AxisOrder[] = ["desc", "unsorted"];

export const invalidFill = (message: string, hint: string, span?: SourceSpan): NullfixError =>
  programError("INVALID_FILL_OPTION", message, { span, hint });

/** Refuses options that do not go together, whether they were parsed or built. */
export function checkFill(fill: FillFrom, spans: ReadonlyMap<string, SourceSpan> = new Map()): FillFrom {
  for (const option of ["by", "along", "within"] as const) {
    if (fill[option] === undefined || !fill.across) continue;
    const hint = "A fill across looks only at its own record, and takes its columns as evenly spaced.";
    throw invalidFill(`"${option}" does not go with "across".`, hint, spans.get(option));
  }
  for (const option of ["limit", "maxgap", "along", "within"] as const) {
    if (fill[option] === undefined || !isAggregate(fill.method)) continue;
    const hint = `A ${fill.method} fill looks at its whole group. "${option}" goes with ${listed(
      FILL_METHODS.filter((name) => !isAggregate(name)),
      "and",
    )}.`;
    throw invalidFill(`"${option}" does not apply to ${fill.method}.`, hint, spans.get(option));
  }
  for (const option of ["limit", "maxgap"] as const) {
    const count = fill[option];
    if (count === undefined || (Number.isSafeInteger(count) && count > 0)) continue;
    const hint = "Leave it out to fill gaps of any length.";
    throw invalidFill(`"${option}" must be a whole number from 1 up.`, hint, spans.get(option));
  }
  if (fill.within && !fill.along) {
    const hint = "Name the column that measures the distance: along day within 2 days.";
    throw invalidFill('"within" needs "along".', hint, spans.get("within"));
  }
  if (fill.round !== undefined) checkRound(fill.method, fill.round, spans.get("round"));
  return fill;
}

function checkRound(method: FillFrom["method"], places: number, span: SourceSpan | undefined): void {
  if (!fillMethod(method).computes) {
    const computing = FILL_METHODS.filter((name) => fillMethod(name).computes);
    const hint = `A ${method} fill copies values as they are. "round" goes with ${listed(computing, "and")}.`;
    throw invalidFill(`"round" does not apply to ${method}.`, hint, span);
  }
  if (!Number.isInteger(places) || places < 0 || places > MAX_PRECISION) {
    const hint = "It is the number of decimal places, as in `round 2`.";
    throw invalidFill(`"round" must be a whole number from 0 to ${MAX_PRECISION}.`, hint, span);
  }
}

export const listed = (words: readonly string[], last: "and" | "or"): string =>
  `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
