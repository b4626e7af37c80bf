import { type Point, pointsIn, State, STRIDE } from "./point.js";

/** How many points a close-up has, and how many of them come before its run. */
const SIZE = 128;
const LEAD = 40;
/** A longer run would not leave room for what follows it. */
export const MAX_RUN = 48;

/** Keeps every point around the longest run of written values in a series. */
export class CloseUp {
  /** How long that run is, up to `MAX_RUN`. */
  longest = 0;
  private run = 0;
  private count = 0;
  /** The count at which the recent points are those around the run. */
  private due = -1;
  private readonly recent = new Float64Array(SIZE * STRIDE);
  private kept: Point[] = [];

  add(x: number, y: number, state: State): void {
    const at = (this.count++ & (SIZE - 1)) * STRIDE;
    this.recent[at] = x;
    this.recent[at + 1] = y;
    this.recent[at + 2] = state;
    this.run = state === State.Written ? this.run + 1 : 0;
    if (this.run > this.longest && this.run <= MAX_RUN) {
      this.longest = this.run;
      this.due = Math.max(this.count - this.run - LEAD, 0) + SIZE;
    }
    if (this.count === this.due) this.keep();
  }

  /** Along the axis. There are none if the records came in no order, since neighbours would be missing. */
  finish(): Point[] {
    if (this.count < this.due) this.keep();
    const steps = this.kept.slice(1).map(({ x }, at) => x - this.kept[at].x);
    if (steps.every((step) => step >= 0)) return this.kept;
    return steps.every((step) => step <= 0) ? this.kept.toReversed() : [];
  }

  private keep(): void {
    const points = pointsIn(this.recent, Math.min(this.count, SIZE));
    const oldest = this.count < SIZE ? 0 : this.count % SIZE;
    this.kept = [...points.slice(oldest), ...points.slice(0, oldest)];
  }
}
