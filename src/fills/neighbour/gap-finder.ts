import { withRoom } from "../../core/arrays.js";
import { GONE } from "../batch/cell-batch.js";
import { Cells, isMissingCell, KIND } from "../batch/cells.js";
import { ColumnCells } from "../series/column-cells.js";
import type { SeriesNumbers } from "../series/series-index.js";

/** In place of a column's item: there is none in this batch. */
export const NONE = -1;

/** Finds the gaps of one column in one batch, in a single sweep that does little for a cell that has a value. */
export class GapFinder {
  /** By gap: its series, the items before and after it, and its length, counting cells of earlier batches. */
  gapCount = 0;
  series = new Int32Array(0);
  before = new Int32Array(0);
  after = new Int32Array(0);
  lengths = new Float64Array(0);
  /** By missing cell: its item, its gap, and its place in that from 1. */
  missingCount = 0;
  items = new Int32Array(0);
  gaps = new Int32Array(0);
  ordinals = new Float64Array(0);
  /** The series that have any item, and the last value of each. */
  touchedCount = 0;
  touched = new Int32Array(0);
  lastValues = new Int32Array(0);
  /** By series, during a sweep: NONE, the item of its latest value, or `-2 - gap` while it is in a gap. */
  private states = new Int32Array(0);
  /** By series: how many cells were missing at the end of the last batch that had it. */
  private runs = new Float64Array(0);

  sweep(
    column: ColumnCells,
    { words }: Cells,
    { numbers, stride, shift }: SeriesNumbers,
    seriesCount: number,
  ): void {
    const { count, firsts, place, skipped } = column;
    this.reserve(count, seriesCount);
    const { states } = this;
    this.gapCount = this.missingCount = this.touchedCount = 0;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const word = words[(first + place) * 2 + 1];
      const series = numbers[item] * stride + shift;
      if (isMissingCell(word)) {
        if ((word & KIND) !== skipped) this.addMissing(series, item);
        continue;
      }
      if (states[series] < 0) this.endGap(series, item);
      states[series] = item;
    }
    for (let at = 0; at < this.touchedCount; at++) {
      const series = this.touched[at];
      const state = states[series];
      this.lastValues[at] = state >= 0 ? state : this.before[-2 - state];
      this.runs[series] = state >= 0 ? 0 : this.lengths[-2 - state];
      states[series] = NONE;
    }
  }

  private addMissing(series: number, item: number): void {
    const state = this.states[series];
    if (state === NONE) this.touched[this.touchedCount++] = series;
    const gap = state < NONE ? -2 - state : this.startGap(series, state);
    const at = this.missingCount++;
    this.states[series] = -2 - gap;
    this.items[at] = item;
    this.gaps[at] = gap;
    this.ordinals[at] = ++this.lengths[gap];
  }

  private endGap(series: number, item: number): void {
    const state = this.states[series];
    if (state < NONE) this.after[-2 - state] = item;
    else {
      this.touched[this.touchedCount++] = series;
      if (this.runs[series] > 0) this.after[this.startGap(series, NONE)] = item;
    }
  }

  private startGap(series: number, before: number): number {
    const gap = this.gapCount++;
    this.series[gap] = series;
    this.before[gap] = before;
    this.after[gap] = NONE;
    this.lengths[gap] = before === NONE ? this.runs[series] : 0;
    return gap;
  }

  private reserve(items: number, series: number): void {
    this.states = withRoom(this.states, series, NONE);
    this.runs = withRoom(this.runs, series);
    if (items <= this.items.length) return;
    for (const name of ["series", "before", "after", "items", "gaps", "touched", "lastValues"] as const)
      this[name] = new Int32Array(items * 2);
    this.lengths = new Float64Array(items * 2);
    this.ordinals = new Float64Array(items * 2);
  }
}
