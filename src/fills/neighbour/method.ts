import { type FillStep, forEachSeries } from "../fill-step.js";
import type { Numbers } from "../numbers/arithmetic.js";
import type { Filling } from "../series/column-cells.js";
import { Gap } from "./gap.js";
import type { Position } from "../axis/position.js";

/** A method that fills a gap from the values at its ends. */
export interface NeighbourMethod<Computes extends boolean = boolean> {
  readonly kind: "neighbour";
  /** Whether it makes new numbers, and so takes only columns of numbers. */
  readonly computes: Computes;
  /** Which ends it reads. `limit` counts from the start of the gap if a cell needs that, and else from the end. */
  readonly usesBefore: boolean;
  readonly usesAfter: boolean;
  /**
   * For a method that needs only one of the two ends: whether a cell takes the first, where the gap has a second.
   * Once that is true, it must stay so however far the gap runs on.
   */
  readonly prefersBefore?: (gap: Gap, at: Position) => boolean;
  /**
   * The value at a position in a gap that has the ends that it needs. `numbers` is there if the method computes.
   * Positions are shifted by `places`.
   */
  valueAt(gap: Gap, at: Position, numbers: Numbers | undefined, places: number): Filling;
  /** What it keeps in memory, as a phrase that follows "holds". */
  holds(step: FillStep): string;
}

export const oneValue = (step: FillStep): string => `one value ${forEachSeries(step)}`;

export function waitingRecords({ by, maxgap }: FillStep, until: string, limit = Infinity): string {
  const most = Math.min(maxgap ?? Infinity, limit);
  const bound = most === Infinity ? "" : ` (at most ${most}${by.length > 0 ? " of its group" : ""})`;
  return `the records from a null until ${until}${bound}; past the memory budget they go to a temporary file`;
}
