import type { Untyped } from "../../types/untyped/untyped.js";
import type { Position } from "../axis/position.js";

/** A run of missing cells in one column of one group. Its cells point to it, so its size is fixed. */
export class Gap {
  /** An open gap may still grow. A closed one never changes. */
  open = true;
  length = 0;
  /** The value that ended it. Undefined while it is open, and when it ended without one. */
  after: Untyped = undefined;
  /** Where `after` lies, or until then the last cell. */
  to: Position = 0;
  /** How many runs of its cells are on disk, and the number by which they know it. */
  stored = 0;
  number = 0;

  constructor(
    readonly column: number,
    /** The value before it. Undefined when there is none. */
    public before: Untyped,
    public from: Position,
  ) {}
}
