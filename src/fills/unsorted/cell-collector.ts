import { toStarts, withRoom } from "../../core/arrays.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { type Cells, KIND } from "../batch/cells.js";
import type { ColumnCells } from "../series/column-cells.js";
import { BUCKET_BITS, type BucketSort, MAX_BUCKETS } from "./bucket-sort.js";
import { Entries, HEADER, unitsOf, wordFor } from "./entries.js";
import type { RecordLocator } from "./record-locator.js";

/**
 * Makes an entry of each record that has any of a fill's columns. The low bits of its group choose its bucket, and the
 * others are its group there. The loops call nothing that V8 does not inline, which makes them twice as quick.
 */
export class CellCollector {
  /** The entries of the current batch, in the order of their buckets. */
  private readonly entries: Entries;
  /** By bucket, how many units it takes, and then where its next entry goes. By record, the same of its cells. */
  private readonly bucketEnds = new Int32Array(MAX_BUCKETS);
  private next = new Int32Array(0);

  constructor(readonly sort: BucketSort) {
    this.entries = new Entries(sort.syntax);
  }

  /** `passed` is how many records came before the batch. */
  add(batch: CellBatch, columns: readonly ColumnCells[], locator: RecordLocator, passed: number): void {
    const { entries, bucketEnds } = this;
    const { cells, offsets } = batch;
    const { length } = offsets;
    const isAlike = cells.syntax === entries.syntax;
    this.next = withRoom(this.next, length).fill(0, 0, length);
    for (const column of columns) this.measure(cells, column, isAlike);
    this.measureBuckets(locator.groups, length);
    entries.clear();
    entries.allocate(toStarts(bucketEnds, MAX_BUCKETS, 0));
    this.writeHeaders(locator, length, passed);
    for (const column of columns) this.copy(cells, column, isAlike);
    for (let bucket = 0, start = 0; bucket < MAX_BUCKETS; start = bucketEnds[bucket++])
      if (bucketEnds[bucket] > start) this.sort.addRange(bucket, entries, start, bucketEnds[bucket]);
  }

  private measure({ words }: Cells, column: ColumnCells, isAlike: boolean): void {
    const { next } = this;
    const { count, firsts, records, place, skipped } = column;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const word = words[((first + place) << 1) | 1];
      if ((word & KIND) !== skipped) next[records ? records[item] : item] += unitsOf(wordFor(word, isAlike));
    }
  }

  private measureBuckets(groups: Int32Array, length: number): void {
    const { next } = this;
    const sizes = this.bucketEnds.fill(0);
    const mask = MAX_BUCKETS - 1;
    for (let record = 0; record < length; record++)
      if (next[record] > 0) sizes[groups[record] & mask] += HEADER + next[record];
  }

  private writeHeaders({ groups, positions }: RecordLocator, length: number, passed: number): void {
    const { next, entries, bucketEnds } = this;
    const { numbers, decimals } = positions;
    for (let record = 0; record < length; record++) {
      const units = next[record];
      if (units === 0) continue;
      const group = groups[record];
      const position = numbers[record];
      const entry = bucketEnds[group & (MAX_BUCKETS - 1)];
      bucketEnds[group & (MAX_BUCKETS - 1)] = entry + HEADER + units;
      next[record] = entries.setHeader(entry, group >> BUCKET_BITS, position, passed + record, units);
      if (Number.isNaN(position)) entries.setDecimal(entry, decimals[record]);
    }
  }

  private copy(cells: Cells, column: ColumnCells, isAlike: boolean): void {
    const { next, entries } = this;
    const { count, firsts, records, place, skipped, number } = column;
    const { words } = cells;
    const view = cells.view();
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const source = (first + place) | 0;
      const word = words[(source << 1) | 1];
      if ((word & KIND) === skipped) continue;
      const record = records ? records[item] : item;
      next[record] = entries.setCell(next[record], number, wordFor(word, isAlike), cells, view, source);
    }
  }
}
