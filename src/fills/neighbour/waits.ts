import { withRoom } from "../../core/arrays.js";
import { Gap } from "./gap.js";
import { type Position, Positions } from "../axis/position.js";

const NO_CELLS = new Int32Array(0);

/** About what a run takes of the heap. */
const RUN_BYTES = 32;

/** A queue of the missing cells of a batch whose values depend on records that are still to come. */
export class Waits {
  count = 0;
  /** How many have left the queue, and the run of the next. */
  private taken = 0;
  private run = 0;
  /** By run of cells that follow one another in a gap: the gap. */
  gaps: Gap[] = [];
  /** Two for each run: the count at which it ends, and what turns a place in the queue into one in the gap. */
  runs: number[] = [];
  /** Two for each wait: its record and its cell. */
  cells: Int32Array = NO_CELLS;
  /** Undefined without an axis, where a cell's position is its ordinal. */
  positions: Positions | undefined = undefined;

  /** About how much memory they take. */
  get size(): number {
    return this.cells.byteLength + (this.positions?.numbers.byteLength ?? 0) + this.gaps.length * RUN_BYTES;
  }

  get empty(): boolean {
    return this.taken === this.count;
  }

  /** `ordinal` is the cell's place in its gap, from 1. `at` is given for all of a batch's cells, or for none. */
  add(record: number, cell: number, gap: Gap, ordinal: number, at: Position | undefined): void {
    const { gaps, runs } = this;
    const wait = this.count++;
    const last = gaps.length - 1;
    if (last >= 0 && gaps[last] === gap && runs[last * 2 + 1] === ordinal - wait) runs[last * 2]++;
    else {
      gaps.push(gap);
      runs.push(wait + 1, ordinal - wait);
    }
    const cells = (this.cells = withRoom(this.cells, wait * 2 + 2));
    cells[wait * 2] = record;
    cells[wait * 2 + 1] = cell;
    if (at === undefined) return;
    (this.positions ??= new Positions()).reserve(wait + 1);
    this.positions.set(wait, at);
  }

  // These describe the first in the queue.

  get gap(): Gap {
    return this.gaps[this.run];
  }

  get record(): number {
    return this.cells[this.taken * 2];
  }

  get cell(): number {
    return this.cells[this.taken * 2 + 1];
  }

  get ordinal(): number {
    return this.runs[this.run * 2 + 1] + this.taken;
  }

  get position(): Position | undefined {
    return this.positions?.get(this.taken);
  }

  shift(): void {
    if (++this.taken === this.runs[this.run * 2]) this.run++;
  }
}

/** For a batch that waits only for those before it. */
export const NO_WAITS = new Waits();
