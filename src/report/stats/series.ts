import { withRoom } from "../../core/arrays.js";
import { CloseUp } from "./close-up.js";
import { type Point, pointsIn, State, STRIDE } from "./point.js";

/** How many points a series holds, and how many it shows unthinned, for each of its buckets. */
const HELD = 12;
const SHOWN = 4;
const BOUNDS = 3;

/** For each bucket and state: the places of the lowest and the highest point. */
let extremes = new Int32Array(0);

/**
 * The points of one column in one group, in any order. Thinning cuts the axis into buckets, and keeps the lowest and
 * the highest point of each state in each, so no peak, filled value or null is lost from sight. A bucket's width is a
 * power of two, which lets points that have been thinned be thinned again with the same result.
 */
export class Series {
  count = 0;
  written = 0;
  /** That of a bucket; 0 while every point is held. */
  width = 0;
  /** Its ends on the axis. */
  first = Infinity;
  last = -Infinity;
  readonly closeUp = new CloseUp();
  /** For each state: where the bucket of its last point starts, and its lowest and highest y. A point within them is not held. */
  private readonly bounds = new Float64Array(State.Count * BOUNDS).fill(NaN);
  private points: Float64Array = new Float64Array(0);
  private used = 0;

  /** If it is `partial`, the group has earlier records than these. */
  constructor(
    readonly group: string,
    readonly partial: boolean,
    private readonly buckets: number,
  ) {}

  add(x: number, y: number, state: State): void {
    this.count++;
    if (state === State.Written) this.written++;
    if (x < this.first) this.first = x;
    if (x > this.last) this.last = x;
    this.closeUp.add(x, y, state);
    const { bounds } = this;
    const at = state * BOUNDS;
    if (!(x >= bounds[at] && x < bounds[at] + this.width)) {
      bounds[at] = Math.floor(x / this.width) * this.width;
      bounds[at + 1] = bounds[at + 2] = y;
    } else if (y < bounds[at + 1]) bounds[at + 1] = y;
    else if (y > bounds[at + 2]) bounds[at + 2] = y;
    else return;
    this.hold(x, y, state);
  }

  /** The points to draw, along the axis. */
  finish(): Point[] {
    if (this.count > this.buckets * SHOWN) this.thin();
    return pointsIn(this.points, this.used / STRIDE).sort((a, b) => a.x - b.x);
  }

  private hold(x: number, y: number, state: State): void {
    if (this.used === this.points.length) this.makeRoom();
    const { points, used } = this;
    points[used] = x;
    points[used + 1] = y;
    points[used + 2] = state;
    this.used += STRIDE;
  }

  private makeRoom(): void {
    const most = this.buckets * HELD * STRIDE;
    if (this.used >= most) return this.thin();
    const points = new Float64Array(Math.min(this.used * 2 + STRIDE * 8, most));
    points.set(this.points);
    this.points = points;
  }

  private thin(): void {
    const { points, used, buckets } = this;
    const needed = (this.last - this.first) / buckets;
    this.width = 2 ** Math.ceil(Math.log2(Math.max(needed, Math.abs(this.last) * 1e-15, 1e-100)));
    this.bounds.fill(NaN);
    const scale = 1 / this.width;
    const origin = Math.floor(this.first * scale);
    const size = (buckets + 2) * State.Count * 2;
    const places = (extremes = withRoom(extremes, size)).fill(-1, 0, size);
    for (let at = 0; at < used; at += STRIDE) {
      const low = (((Math.floor(points[at] * scale) - origin) * State.Count + points[at + 2]) * 2) | 0;
      if (places[low] < 0) places[low] = places[low + 1] = at;
      else if (points[at + 1] < points[places[low] + 1]) places[low] = at;
      else if (points[at + 1] > points[places[low + 1] + 1]) places[low + 1] = at;
    }
    // A point that stays is marked by the complement of its state.
    for (let item = 0; item < size; item++)
      if (places[item] >= 0 && points[places[item] + 2] >= 0)
        points[places[item] + 2] = ~points[places[item] + 2];
    let to = 0;
    for (let at = 0; at < used; at += STRIDE) {
      if (points[at + 2] >= 0) continue;
      points[to++] = points[at];
      points[to++] = points[at + 1];
      points[to++] = ~points[at + 2];
    }
    this.used = to;
  }
}
