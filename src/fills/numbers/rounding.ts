// What `round N` and the scale of a typed column do to a computed number. Halves go away from zero.
import { roundDecimal, shortestDecimal } from "../../types/decimal/decimal-math.js";
import { POWERS_OF_TEN, type Short, SHORT_LIMIT } from "./amount.js";

/** Whether a division in doubles is exact. It is false for NaN. */
export const fitsShort = (units: number, divisor: number): boolean =>
  Math.abs(units) < SHORT_LIMIT && divisor * 10 < SHORT_LIMIT;

/** The quotient with `places` places, if doubles suffice. `units` are the digits of a dividend that has `scale`. */
export function roundedQuotient(
  units: number,
  divisor: number,
  scale: number,
  places: number,
  into: Short,
): Short | undefined {
  const top = places > scale ? units * POWERS_OF_TEN[places - scale] : units;
  const bottom = places < scale ? divisor * POWERS_OF_TEN[scale - places] : divisor;
  if (!fitsShort(top, bottom)) return undefined;
  const size = Math.floor((2 * Math.abs(top) + bottom) / (2 * bottom));
  return into.set(top < 0 ? 0 - size : size, places);
}

/** Rounds the shortest digits of a double, as Spark's `round` does. */
export function roundDouble(value: number, places: number): number {
  const scaled = value * POWERS_OF_TEN[places];
  const whole = Math.round(scaled);
  // Away from a half, the error of that product cannot change which whole number is nearest.
  if (Math.abs(scaled) < 1e12 && Math.abs(scaled - whole) < 0.499) return whole / POWERS_OF_TEN[places] + 0;
  const digits = shortestDecimal(value);
  return digits === undefined ? value : roundDecimal(digits, places, "round").toNumber();
}
