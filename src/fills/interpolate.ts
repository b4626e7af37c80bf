import { wholeDecimal } from "../types/decimal-math.js";
import type { Untyped } from "../types/untyped.js";
import { decimalOf } from "./amount.js";
import type { Numbers } from "./arithmetic.js";
import { distance, exactPosition, exceeds, type Position } from "./position.js";

/** The value at each position between two others. */
export type Line = (at: Position) => Untyped;

/** Where both ends lie at one position there is no slope, and the line keeps the first value. */
export function lineBetween(
  numbers: Numbers,
  first: Untyped,
  from: Position,
  last: Untyped,
  to: Position,
): Line {
  const flat = !exceeds(to, from);
  if (numbers.kind === "exact") {
    const start = decimalOf(numbers.read(first));
    const rise = decimalOf(numbers.read(last)).subtract(start);
    const run = flat ? wholeDecimal(1) : exactPosition(distance(from, to));
    const base = start.multiply(run);
    // One division, made last, so that the result is rounded only once.
    return (at) =>
      numbers.divide(base.add(rise.multiply(exactPosition(distance(from, at)))), run, rise.scale);
  }
  const start = numbers.read(first) as number;
  const end = numbers.read(last) as number;
  const run = approximate(distance(from, to));
  return (at) => {
    const gone = approximate(distance(from, at));
    if (gone === 0 || start === end) return numbers.carry(start);
    if (gone === run) return numbers.carry(end);
    const slope = (end - start) / run;
    // The slope overflows when the ends are huge or infinite, and a weighted sum does not.
    const value = Number.isFinite(slope)
      ? slope * gone + start
      : start * (1 - gone / run) + end * (gone / run);
    return Number.isNaN(value) ? undefined : numbers.carry(value);
  };
}

const approximate = (position: Position): number =>
  typeof position === "number" ? position : position.toNumber();
