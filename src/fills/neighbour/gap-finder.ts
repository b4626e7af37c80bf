import { withRoom } from "../../core/arrays.js";
import { MISSING } from "../series/vectors.js";

/** In place of an item of the vectors: there is none in this batch. */
export const NONE = -1;

/**
 * Finds, for each missing cell of a column, the values on either side of it in its series. Nulls fall at random, so
 * its loops have no branch on them. Items are places in the vectors.
 */
export class GapFinder {
  /** By item: its series, the value before it and the one after, and how many missing cells came just before it. */
  series = new Int32Array(0);
  before = new Int32Array(0);
  after = new Int32Array(0);
  runBefore = new Float64Array(0);
  /** The missing items, and the series that have any item. */
  missing = new Int32Array(0);
  missingCount = 0;
  touched = new Int32Array(0);
  touchedCount = 0;
  /** By series: its last and its first value in the batch. */
  last = new Int32Array(0);
  first = new Int32Array(0);
  /** By series: how many cells have been missing since its last value. This lasts from batch to batch. */
  private runs = new Float64Array(0);
  private isTouched = new Uint8Array(0);

  reserveItems(count: number): void {
    if (count < this.series.length) return;
    this.series = withRoom(this.series, count + 1);
    [this.before, this.after, this.missing, this.touched] = [0, 0, 0, 0].map(
      () => new Int32Array(this.series.length),
    );
    this.runBefore = new Float64Array(this.series.length);
  }

  reserveSeries(count: number): void {
    this.last = withRoom(this.last, count);
    this.first = withRoom(this.first, count);
    this.runs = withRoom(this.runs, count);
    this.isTouched = withRoom(this.isTouched, count);
  }

  /** Goes over a range whose `series` have been set. */
  lookBack(states: Uint8Array, from: number, to: number): void {
    const { series, before, runBefore, missing, touched, last, first, runs, isTouched } = this;
    let [missingCount, touchedCount] = [0, 0];
    for (let item = from; item < to; item++) {
      const own = series[item];
      if (isTouched[own] === 0) {
        isTouched[own] = 1;
        touched[touchedCount++] = own;
        last[own] = first[own] = NONE;
      }
      const isMissing = states[item] & MISSING;
      const latest = (before[item] = last[own]);
      last[own] = latest ^ ((latest ^ item) & (isMissing - 1));
      const run = (runBefore[item] = runs[own]);
      runs[own] = (run + 1) * isMissing;
      missing[missingCount] = item;
      missingCount += isMissing;
    }
    for (let at = 0; at < touchedCount; at++) isTouched[touched[at]] = 0;
    this.missingCount = missingCount;
    this.touchedCount = touchedCount;
  }

  /** Comes after `lookBack`. */
  lookAhead(states: Uint8Array, from: number, to: number): void {
    const { series, after, first } = this;
    for (let item = to - 1; item >= from; item--) {
      const next = (after[item] = first[series[item]]);
      first[series[item]] = next ^ ((next ^ item) & ((states[item] & MISSING) - 1));
    }
  }
}
