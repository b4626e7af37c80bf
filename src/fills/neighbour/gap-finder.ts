import { withRoom } from "../../core/arrays.js";
import { GONE } from "../batch/cell-batch.js";
import { Cells, KIND, missingBit } from "../batch/cells.js";
import { ColumnCells, MISSING } from "../series/column-cells.js";
import type { SeriesNumbers } from "../series/series-index.js";

/** In place of a column's item: there is none in this batch. */
export const NONE = -1;

/** A link is twice an item, plus one if its cell is missing. */
const NO_LINK = NONE * 2;

/** Finds the gaps of one column in one batch, by linking the items of each series in a sweep without branches. */
export class GapFinder {
  /** By gap, in order: its first item, and the item before it. */
  gapCount = 0;
  starts = new Int32Array(0);
  befores = new Int32Array(0);
  /** By series that has any item: its number, and its first and its last item if they have values. */
  seriesCount = 0;
  series = new Int32Array(0);
  firstValues = new Int32Array(0);
  lastValues = new Int32Array(0);
  /** The item after the gap that was measured last. */
  after = NONE;
  /** One past each item: the link to the next of its series. */
  private links = new Int32Array(0);
  /** By series, during a sweep: the link to its latest item. */
  private latest = new Int32Array(0);

  sweep(column: ColumnCells, cells: Cells, series: SeriesNumbers, seriesCount: number): void {
    this.latest = withRoom(this.latest, seriesCount, NO_LINK);
    if (column.count >= this.links.length)
      for (const name of ["starts", "befores", "series", "firstValues", "lastValues", "links"] as const)
        this[name] = new Int32Array(column.count * 2 + 1);
    if (series.isSingle) return this.linkGaps(column, cells, series.shift);
    this.link(column, cells, series);
    this.endLinks(series);
  }

  nextOf(item: number): number {
    return this.links[item + 1] >> 1;
  }

  /** How many items the gap has that starts at this one. It sets `after`. */
  measure(start: number): number {
    const { links } = this;
    let length = 1;
    let link = links[start + 1];
    for (; (link & 1) !== 0; length++) link = links[(link >> 1) + 1];
    this.after = link >> 1;
    return length;
  }

  /** Where all the items are of one series, only those that are missing need a link. */
  private linkGaps(column: ColumnCells, cells: Cells, series: number): void {
    const { starts, befores, links } = this;
    const count = column.list(cells, MISSING, starts);
    let gaps = 0;
    for (let at = 0, previous = NONE; at < count; at++) {
      const item = starts[at];
      const before = column.nearestItem(cells, item, -1);
      const after = column.nearestItem(cells, item, 1);
      links[item + 1] = (after << 1) | Number(at + 1 < count && starts[at + 1] === after);
      starts[gaps] = item;
      befores[gaps] = before;
      gaps += Number(at === 0 || before !== previous);
      previous = item;
    }
    const valueAt = (item: number): number =>
      item === NONE || missingBit(cells.words[column.cellOf(item) * 2 + 1]) ? NONE : item;
    const first = column.nearestItem(cells, -1, 1);
    this.gapCount = gaps;
    this.seriesCount = Number(first !== NONE);
    this.series[0] = series;
    this.firstValues[0] = valueAt(first);
    this.lastValues[0] = valueAt(column.nearestItem(cells, column.count, -1));
  }

  /** Each list is written at its end for every item, and grows only if the item belongs there. */
  private link(column: ColumnCells, { words }: Cells, { numbers, stride, shift }: SeriesNumbers): void {
    const { count, firsts, place, skipped } = column;
    const { starts, befores, firstValues, links, latest } = this;
    let gaps = 0;
    let met = 0;
    this.gapCount = this.seriesCount = 0;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const word = words[(first + place) * 2 + 1];
      if ((word & KIND) === skipped) continue;
      const series = (Math.imul(numbers[item], stride) + shift) | 0;
      const missing = missingBit(word);
      const link = (item << 1) | missing;
      const previous = latest[series];
      latest[series] = link;
      links[(previous >> 1) + 1] = link;
      starts[gaps] = item;
      befores[gaps] = previous >> 1;
      gaps += missing & ~previous;
      firstValues[met] = link;
      met += previous >>> 31;
    }
    this.gapCount = gaps;
    this.seriesCount = met;
  }

  private endLinks({ numbers, stride, shift }: SeriesNumbers): void {
    const { series, firstValues, lastValues, links, latest, seriesCount } = this;
    for (let at = 0; at < seriesCount; at++) {
      const first = firstValues[at];
      const number = (series[at] = numbers[first >> 1] * stride + shift);
      const last = latest[number];
      links[(last >> 1) + 1] = latest[number] = NO_LINK;
      firstValues[at] = (first >> 1) | -(first & 1);
      lastValues[at] = (last >> 1) | -(last & 1);
    }
  }
}
