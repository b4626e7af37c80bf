import { withRoom } from "../../core/arrays.js";
import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";

/**
 * A place on an axis, or a distance along it; in microseconds for time. A `number` is a safe integer. Operators
 * count an axis of decimals in units of its last place, so that most of its positions are numbers too.
 */
export type Position = number | Decimal;

export function positionOf(value: Decimal | bigint): Position {
  if (typeof value !== "bigint" && value.scale > 0) return value;
  const units = typeof value === "bigint" ? value : value.unscaled;
  const number = Number(units);
  return Number.isSafeInteger(number) ? number : new Decimal(units, 0);
}

export const exactPosition = (position: Position): Decimal =>
  typeof position === "number" ? wholeDecimal(position) : position;

/** The position times ten to the power of `places`, which may be negative. */
export function shifted(position: Position, places: number): Position {
  if (places === 0) return position;
  const { unscaled, scale } = exactPosition(position);
  return positionOf(
    places > scale ? unscaled * 10n ** BigInt(places - scale) : new Decimal(unscaled, scale - places),
  );
}

export const negated = (position: Position): Position =>
  typeof position === "number" ? 0 - position : position.negate();

export function distance(from: Position, to: Position): Position {
  if (typeof from === "number" && typeof to === "number" && Number.isSafeInteger(to - from)) return to - from;
  return exactPosition(to).subtract(exactPosition(from));
}

export function exceeds(a: Position, b: Position): boolean {
  if (typeof a === "number" && typeof b === "number") return a > b;
  return exactPosition(a).compare(exactPosition(b)) > 0;
}

const NO_NUMBERS = new Float64Array(0);

/** A list of positions. Nearly all are numbers, which need no object. */
export class Positions {
  /** A number is NaN for a position that is among `decimals`. */
  constructor(
    public numbers: Float64Array = NO_NUMBERS,
    readonly decimals: Decimal[] = [],
  ) {}

  reserve(count: number): void {
    this.numbers = withRoom(this.numbers, count);
  }

  get(index: number): Position {
    const number = this.numbers[index];
    return Number.isNaN(number) ? this.decimals[index] : number;
  }

  set(index: number, position: Position): void {
    this.numbers[index] = typeof position === "number" ? position : NaN;
    if (typeof position !== "number") this.decimals[index] = position;
  }
}
