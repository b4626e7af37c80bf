import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import { unscaledAt } from "../../types/decimal/decimal.js";
import type { CellRef, Cells } from "../batch/cells.js";
import type { AxisGap } from "../axis/axis-cursor.js";
import { exactPosition, type Position, positionOf } from "../axis/position.js";

/** The positions that lie in one gap at a time, a step apart. */
export interface Grid {
  /** Two records that are no further apart have no position between them. */
  readonly reach: number;
  /** Turns to a gap, and says how many positions it has. `previous` is the axis of the record before it. */
  open(gap: AxisGap, previous: CellRef): number;
  /** Throws if one of the gap's `count` positions cannot be spelled as that record spells its own. */
  check(count: number): void;
  /** Sets a cell to the position that is `steps` from that record. It gives that, or undefined if no record belongs there. */
  write(steps: number, cells: Cells, cell: number): Position | undefined;
}

/** The position that lies `times` times `step` from `from`. */
export function advanced(from: Position, step: Position, times: number): Position {
  if (typeof from === "number" && typeof step === "number") {
    const length = step * times;
    if (Number.isSafeInteger(length) && Number.isSafeInteger(from + length)) return from + length;
  }
  return positionOf(exactPosition(from).add(exactPosition(step).multiply(wholeDecimal(times))));
}

/** How many multiples of `step` lie above zero and below `length`. A count that is not safe is only roughly right. */
export function stepsWithin(length: Position, step: Position): number {
  if (typeof length === "number" && typeof step === "number")
    return length <= step ? 0 : quotientOf(length - 1, step);
  const [whole, part] = [exactPosition(length), exactPosition(step)];
  const scale = Math.max(whole.scale, part.scale);
  const count = Number((unscaledAt(whole, scale) - 1n) / unscaledAt(part, scale));
  return Math.min(Math.max(count, 0), Number.MAX_SAFE_INTEGER);
}

/** The quotient of two safe integers, rounded down. A remainder of doubles would take several times as long. */
export function quotientOf(dividend: number, divisor: number): number {
  const quotient = Math.floor(dividend / divisor);
  // It may have been rounded up to a whole number.
  return quotient * divisor > dividend ? quotient - 1 : quotient;
}
