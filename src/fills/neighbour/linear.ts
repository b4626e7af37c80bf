import type { Untyped } from "../../types/untyped/untyped.js";
import { CellRef } from "../batch/cells.js";
import { type Amount, decimalOf, divideShort, POWERS_OF_TEN, Short, SHORT_LIMIT } from "../numbers/amount.js";
import type { ExactNumbers, FloatingNumbers, Numbers } from "../numbers/arithmetic.js";
import { type Filling, type NeighbourMethod, oneValue, waitingRecords } from "./method.js";
import { distance, exactPosition, exceeds, type Position } from "./position.js";

export const linear: NeighbourMethod = {
  kind: "neighbour",
  computes: true,
  needsBefore: true,
  needsAfter: true,
  valueAt(gap, at, numbers) {
    gap.line ??= lineBetween(numbers as Numbers, gap.before, gap.after, distance(gap.from, gap.to));
    return gap.line(distance(gap.from, at));
  },
  holds: (step) => `${oneValue(step)}, and ${waitingRecords(step, "the next value")}`,
};

/** The value at each distance from the start of a gap. */
type Line = (gone: Position) => Filling;

const MICROS_PER_SECOND = 1e6;

function amountAt(numbers: ExactNumbers, end: Untyped): Amount {
  const amount = end instanceof CellRef ? numbers.readCell(end.cells, end.cell) : numbers.read(end);
  return amount instanceof Short ? new Short(amount.units, amount.scale, amount.plain) : amount;
}

const doubleAt = (numbers: FloatingNumbers, end: Untyped): number =>
  (end instanceof CellRef ? numbers.readCell(end.cells, end.cell) : numbers.read(end)) as number;

/** `run` is the distance between the two values. If there is none, the line keeps the first. */
function lineBetween(numbers: Numbers, first: Untyped, last: Untyped, run: Position): Line {
  if (numbers.kind === "floating")
    return floatingLine(numbers, doubleAt(numbers, first), doubleAt(numbers, last), approximate(run));
  const start = amountAt(numbers, first);
  const end = amountAt(numbers, last);
  const whole = exceeds(run, 0) ? run : 1;
  let exact: Line | undefined;
  const general: Line = (gone) => (exact ??= exactLine(numbers, start, end, whole))(gone);
  if (!numbers.untyped || !(start instanceof Short && end instanceof Short) || typeof whole !== "number")
    return general;

  // Counted in microseconds, a gap of some days would be too long for the arithmetic in doubles.
  const unit = isMultiple(whole, MICROS_PER_SECOND) ? MICROS_PER_SECOND : 1;
  const divisor = whole / unit;
  const scale = Math.max(start.scale, end.scale);
  const from = start.units * POWERS_OF_TEN[scale - start.scale];
  const to = end.units * POWERS_OF_TEN[scale - end.scale];
  if (Math.max(Math.abs(from), Math.abs(to), 10) * divisor >= SHORT_LIMIT) return general;
  return (gone) =>
    typeof gone === "number" && isMultiple(gone, unit)
      ? divideShort(from * (divisor - gone / unit) + to * (gone / unit), divisor, scale)
      : general(gone);
}

const isMultiple = (count: number, unit: number): boolean => Math.round(count / unit) * unit === count;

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
