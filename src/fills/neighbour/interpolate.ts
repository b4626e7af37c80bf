import { Exact, type Untyped } from "../../types/untyped/untyped.js";
import { type Amount, decimalOf, divideShort, POWERS_OF_TEN, Short, SHORT_LIMIT } from "../amount.js";
import type { ExactNumbers, FloatingNumbers, Numbers } from "../arithmetic.js";
import { exactPosition, exceeds, type Position } from "./position.js";

/** The value at each distance from the start of a gap. */
export type Line = (gone: Position) => Untyped;

/** `run` is the distance between the two values. If there is none, the line keeps the first. */
export function lineBetween(numbers: Numbers, first: Untyped, last: Untyped, run: Position): Line {
  if (numbers.kind === "floating") {
    return floatingLine(
      numbers,
      numbers.read(first) as number,
      numbers.read(last) as number,
      approximate(run),
    );
  }
  const [start, end] = [numbers.read(first), numbers.read(last)];
  const divisor = exceeds(run, 0) ? run : 1;
  let exact: Line | undefined;
  const general: Line = (gone) => (exact ??= exactLine(numbers, start, end, divisor))(gone);
  if (!numbers.untyped || !(start instanceof Short && end instanceof Short) || typeof divisor !== "number")
    return general;

  const scale = Math.max(start.scale, end.scale);
  const from = start.units * POWERS_OF_TEN[scale - start.scale];
  const to = end.units * POWERS_OF_TEN[scale - end.scale];
  if (Math.max(Math.abs(from), Math.abs(to), 10) * divisor >= SHORT_LIMIT) return general;
  return (gone) =>
    typeof gone === "number"
      ? new Exact(divideShort(from * (divisor - gone) + to * gone, divisor, scale))
      : general(gone);
}

function exactLine(numbers: ExactNumbers, start: Amount, end: Amount, run: Position): Line {
  const divisor = exactPosition(run);
  const rise = decimalOf(end).subtract(decimalOf(start));
  const base = decimalOf(start).multiply(divisor);
  // One division, made last, so that the result is rounded only once.
  return (gone) => numbers.divide(base.add(rise.multiply(exactPosition(gone))), divisor, rise.scale);
}

function floatingLine(numbers: FloatingNumbers, start: number, end: number, run: number): Line {
  const slope = (end - start) / run;
  return (position) => {
    const gone = approximate(position);
    if (gone === 0 || start === end) return numbers.carry(start);
    if (gone === run) return numbers.carry(end);
    // The slope overflows when the ends are huge or infinite, and a weighted sum does not.
    const value = Number.isFinite(slope)
      ? slope * gone + start
      : start * (1 - gone / run) + end * (gone / run);
    return Number.isNaN(value) ? undefined : numbers.carry(value);
  };
}

const approximate = (position: Position): number =>
  typeof position === "number" ? position : position.toNumber();
