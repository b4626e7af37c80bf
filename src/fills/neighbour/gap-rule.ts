import type { FillStep } from "../fill-step.js";
import type { Numbers } from "../numbers/arithmetic.js";
import type { Filling } from "../series/column-cells.js";
import { reachOf } from "../axis/axis.js";
import { Gap } from "./gap.js";
import type { NeighbourMethod } from "./method.js";
import { distance, exceeds, type Position, shifted } from "../axis/position.js";

/** Which cells of a gap a statement fills, and with what. Without `along`, positions count a column's cells. */
export class GapRule {
  readonly maxgap: number;
  readonly usesBefore: boolean;
  readonly looksAhead: boolean;
  /** The end whose value every cell of a gap takes, if that depends on nothing else. */
  readonly copiedEnd: "before" | "after" | undefined;
  /** Whether every cell needs the value before its gap. */
  private readonly needsBefore: boolean;
  private readonly limit: number;
  private readonly reach: Position | undefined;

  constructor(
    step: FillStep,
    private readonly method: NeighbourMethod,
    /** By how many decimal places positions are shifted. */
    readonly places = 0,
  ) {
    this.limit = step.limit ?? Infinity;
    this.maxgap = step.maxgap ?? Infinity;
    this.reach = step.within === undefined ? undefined : shifted(reachOf(step.within), places);
    this.usesBefore = method.usesBefore;
    this.needsBefore = method.usesBefore && method.prefersBefore === undefined;
    this.looksAhead = method.usesAfter || step.maxgap !== undefined;
    const isLimited = (step.limit ?? step.maxgap ?? step.within) !== undefined;
    const copies = !isLimited && !method.computes && method.usesBefore !== method.usesAfter;
    this.copiedEnd = copies ? (method.usesBefore ? "before" : "after") : undefined;
  }

  /** Whether a missing cell can be filled, as far as the records up to it tell. */
  admits(gap: Gap, ordinal: number, at: Position): boolean {
    return ordinal <= this.maxgap && (!this.needsBefore || this.reachesBefore(gap, ordinal, at));
  }

  isDecided(gap: Gap, ordinal: number, at: Position): boolean {
    if (!gap.open) return true;
    const { prefersBefore } = this.method;
    if (prefersBefore === undefined || !this.reachesBefore(gap, ordinal, at))
      return this.isTooFar(gap, ordinal, at);
    return this.maxgap === Infinity && prefersBefore(gap, at);
  }

  /** The value of a decided cell; undefined if it stays as it is. */
  valueOf(gap: Gap, ordinal: number, at: Position, numbers: Numbers | undefined): Filling {
    if (gap.length > this.maxgap) return undefined;
    const { method } = this;
    const isInReach =
      method.prefersBefore !== undefined && (gap.after === undefined || method.prefersBefore(gap, at))
        ? this.reachesBefore(gap, ordinal, at)
        : !method.usesAfter || (gap.after !== undefined && !this.isTooFar(gap, ordinal, at));
    return isInReach ? method.valueAt(gap, at, numbers, this.places) : undefined;
  }

  private reachesBefore({ before, from }: Gap, ordinal: number, at: Position): boolean {
    return before !== undefined && ordinal <= this.limit && this.near(from, at);
  }

  /** Whether the end of the gap is out of the cell's reach. Gaps only grow, so once true it stays so. */
  private isTooFar(gap: Gap, ordinal: number, at: Position): boolean {
    const isPastLimit = !this.needsBefore && gap.length - ordinal >= this.limit;
    return this.method.usesAfter && (isPastLimit || !this.near(at, gap.to));
  }

  private near(from: Position, to: Position): boolean {
    return this.reach === undefined || !exceeds(distance(from, to), this.reach);
  }
}
