import type { Untyped } from "../../types/untyped/untyped.js";
import { CellRef } from "../batch/cells.js";
import { type Amount, decimalOf, POWERS_OF_TEN, Short, SHORT_LIMIT } from "../numbers/amount.js";
import type { ExactNumbers, FloatingNumbers, Numbers } from "../numbers/arithmetic.js";
import type { Filling } from "../series/column-cells.js";
import { type NeighbourMethod, oneValue, waitingRecords } from "./method.js";
import { distance, exactPosition, exceeds, type Position, shifted } from "../axis/position.js";

export const linear: NeighbourMethod<true> = {
  kind: "neighbour",
  computes: true,
  usesBefore: true,
  usesAfter: true,
  valueAt({ before, after, from, to }, at, read, places) {
    const numbers = read as Numbers;
    const gone = distance(from, at);
    const run = distance(from, to);
    if (numbers.kind === "exact") return exactValue(numbers, before, after, gone, exceeds(run, 0) ? run : 1);
    return floatingValue(
      numbers,
      doubleAt(numbers, before),
      doubleAt(numbers, after),
      approximate(gone, places),
      approximate(run, places),
    );
  },
  holds: (step) => `${oneValue(step)}, and ${waitingRecords(step, "the next value")}`,
};

const MICROS_PER_SECOND = 1e6;
const START = new Short(0, 0, true);

function amountAt(numbers: ExactNumbers, end: Untyped): Amount {
  return end instanceof CellRef ? (end.amount ?? numbers.readCell(end.cells, end.cell)) : numbers.read(end);
}

function doubleAt(numbers: FloatingNumbers, end: Untyped): number {
  if (!(end instanceof CellRef)) return numbers.read(end) as number;
  return Number.isNaN(end.double) ? (numbers.readCell(end.cells, end.cell) as number) : end.double;
}

/** The value that lies `gone` of the way along a `run` from the first to the last. */
function exactValue(
  numbers: ExactNumbers,
  first: Untyped,
  last: Untyped,
  gone: Position,
  run: Position,
): Filling {
  const read = amountAt(numbers, first);
  // The reader uses its short number again for the other end.
  const start = read instanceof Short ? START.set(read.units, read.scale) : read;
  const end = amountAt(numbers, last);
  if (start instanceof Short && end instanceof Short && typeof gone === "number" && typeof run === "number") {
    // Counted in microseconds, a gap of some days would be too long for the arithmetic in doubles.
    const unit =
      isMultiple(run, MICROS_PER_SECOND) && isMultiple(gone, MICROS_PER_SECOND) ? MICROS_PER_SECOND : 1;
    const scale = Math.max(start.scale, end.scale);
    const from = start.units * POWERS_OF_TEN[scale - start.scale];
    const to = end.units * POWERS_OF_TEN[scale - end.scale];
    const steps = run / unit;
    const taken = gone / unit;
    const fits = Math.max(Math.abs(from), Math.abs(to)) * steps < SHORT_LIMIT;
    const value = fits ? numbers.divideShort(from * (steps - taken) + to * taken, steps, scale) : undefined;
    if (value !== undefined) return value;
  }
  const divisor = exactPosition(run);
  const rise = decimalOf(end).subtract(decimalOf(start));
  // One division, made last, so that the result is rounded only once.
  return numbers.divide(
    decimalOf(start)
      .multiply(divisor)
      .add(rise.multiply(exactPosition(gone))),
    divisor,
    rise.scale,
  );
}

function isMultiple(count: number, unit: number): boolean {
  return Math.floor(count / unit) * unit === count;
}

function floatingValue(
  numbers: FloatingNumbers,
  start: number,
  end: number,
  gone: number,
  run: number,
): Filling {
  if (gone === 0 || start === end) return numbers.carry(start);
  if (gone === run) return numbers.carry(end);
  const slope = (end - start) / run;
  // The slope overflows when the ends are huge or infinite, and a weighted sum does not.
  const value = Number.isFinite(slope) ? slope * gone + start : start * (1 - gone / run) + end * (gone / run);
  return Number.isNaN(value) ? undefined : numbers.carry(value);
}

const approximate = (position: Position, places: number): number =>
  typeof position === "number"
    ? position / POWERS_OF_TEN[places]
    : exactPosition(shifted(position, -places)).toNumber();
