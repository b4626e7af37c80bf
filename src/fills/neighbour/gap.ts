import type { FillStep } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Numbers } from "../arithmetic.js";
import { reachOf } from "./axis.js";
import { type Line, lineBetween } from "./interpolate.js";
import { distance, exceeds, type Position } from "./position.js";

/** A run of missing cells in one column of one group. Its cells point to it, so its size is fixed. */
export class Gap {
  /** An open gap may still grow. A closed one never changes. */
  open = true;
  length = 0;
  /** The value that ended it. Undefined while it is open, and when it ended without one. */
  after: Untyped = undefined;
  /** Where `after` lies, or until then the last cell. */
  to: Position = 0;
  line: Line | undefined = undefined;
  /** How many of its cells are on disk, and the number by which they know it. */
  stored = 0;
  number = 0;

  constructor(
    readonly column: number,
    /** The value before it. Undefined when there is none, or it must not be used. */
    public before: Untyped,
    readonly from: Position,
  ) {}
}

/** A missing cell whose value depends on records that are still to come. */
export interface Wait {
  readonly index: number;
  readonly place: number;
  readonly gap: Gap;
  /** Its place in the gap, from 1. */
  readonly ordinal: number;
  readonly at: Position;
}

/** Which cells of a gap a statement fills, and with what. Without `along`, positions count a column's cells. */
export class GapRule {
  readonly maxgap: number;
  readonly looksAhead: boolean;
  private readonly method: FillStep["method"];
  private readonly limit: number;
  private readonly reach: Position | undefined;

  constructor(step: FillStep) {
    this.method = step.method;
    this.limit = step.limit ?? Infinity;
    this.maxgap = step.maxgap ?? Infinity;
    this.reach = step.within === undefined ? undefined : reachOf(step.within);
    this.looksAhead = step.method !== "forward" || step.maxgap !== undefined;
  }

  /** Whether a missing cell can be filled, as far as the records up to it tell. */
  admits(before: Untyped, from: Position, ordinal: number, at: Position): boolean {
    if (ordinal > this.maxgap) return false;
    if (this.method === "backward") return true;
    return before !== undefined && ordinal <= this.limit && this.near(from, at);
  }

  isDecided(wait: Wait): boolean {
    return !wait.gap.open || this.isTooFar(wait);
  }

  /** The value of a decided cell; undefined if it stays as it is. */
  valueOf(wait: Wait, numbers: Numbers): Untyped {
    const { gap } = wait;
    if (this.method === "forward") return gap.before;
    if (gap.after === undefined || this.isTooFar(wait)) return undefined;
    if (this.method === "backward") return gap.after;
    gap.line ??= lineBetween(numbers, gap.before, gap.after, distance(gap.from, gap.to));
    return gap.line(distance(gap.from, wait.at));
  }

  /** Whether the end of the gap is out of the cell's reach. Gaps only grow, so once true it stays so. */
  private isTooFar({ gap, ordinal, at }: Wait): boolean {
    if (this.method === "forward") return false;
    return (this.method === "backward" && gap.length - ordinal >= this.limit) || !this.near(at, gap.to);
  }

  private near(from: Position, to: Position): boolean {
    return this.reach === undefined || !exceeds(distance(from, to), this.reach);
  }
}
