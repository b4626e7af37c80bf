import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { reachOf } from "../axis/axis.js";
import { exactPosition, type Position, positionOf } from "../axis/position.js";
import type { Interval } from "./complete-step.js";

export const MICROS_PER_DAY = 86_400e6;

/** An interval of time, by how it is counted. `length` is in months for months, and otherwise in microseconds. */
export interface TimeStep {
  readonly unit: "microsecond" | "day" | "month";
  readonly length: Position;
}

/** Whether the number is a whole multiple of `unit`. */
export function isMultiple(number: Position, unit: number): boolean {
  const { unscaled, scale } = exactPosition(number);
  return unscaled % (BigInt(unit) * 10n ** BigInt(scale)) === 0n;
}

/** Whether the interval leads from one midnight to another, where clocks never change. */
export function isWholeDays(every: Interval): boolean {
  const { unit, length } = timeStepOf(every);
  return unit === "month" || isMultiple(length, MICROS_PER_DAY);
}

/** Only whole days are days of the calendar. A length that is not whole stays a `Decimal`. */
export function timeStepOf({ amount, unit }: Interval): TimeStep {
  const whole = (length: Position): Position =>
    isMultiple(length, 1) ? positionOf(exactPosition(length).rescale(0)) : length;
  if (unit === "month" || unit === "year")
    return {
      unit: "month",
      length: whole(Decimal.parse(amount).multiply(wholeDecimal(unit === "year" ? 12 : 1))),
    };
  const length = whole(reachOf({ amount, unit }));
  const isDays = (unit === "day" || unit === "week") && isMultiple(length, MICROS_PER_DAY);
  return { unit: isDays ? "day" : "microsecond", length };
}
