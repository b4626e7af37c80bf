import { withRoom } from "../../core/arrays.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { missingBit } from "../batch/cells.js";
import type { ColumnCells } from "../series/column-cells.js";
import type { Entries } from "./entries.js";
import type { RecordLocator } from "./record-locator.js";

/** Makes an entry of each record that has any of a fill's columns. */
export class CellCollector {
  /** By record: how many cells it has, and then where the next of them goes. */
  private next = new Int32Array(0);

  /** `passed` is how many records came before the batch. */
  add(
    batch: CellBatch,
    columns: readonly ColumnCells[],
    { groups, positions }: RecordLocator,
    passed: number,
    entries: Entries,
  ): void {
    const { length } = batch.offsets;
    const next = (this.next = withRoom(this.next, length)).fill(0, 0, length);
    for (const column of columns) this.count(batch, column);
    for (let record = 0; record < length; record++)
      if (next[record] > 0)
        next[record] = entries.add(groups[record], positions.get(record), passed + record, next[record]);
    for (const column of columns) this.copy(batch, column, entries);
  }

  private count({ cells }: CellBatch, column: ColumnCells): void {
    const { next } = this;
    const { count, firsts, place, skipped } = column;
    for (let item = 0; item < count; item++)
      if (firsts[item] !== GONE && cells.kind(firsts[item] + place) !== skipped)
        next[column.recordOf(item)]++;
  }

  private copy({ cells }: CellBatch, column: ColumnCells, entries: Entries): void {
    const { next } = this;
    const { count, firsts, place, skipped, number } = column;
    for (let item = 0; item < count; item++) {
      const source = firsts[item] + place;
      if (firsts[item] === GONE || cells.kind(source) === skipped) continue;
      const cell = next[column.recordOf(item)]++;
      entries.columns[cell] = number;
      // A NaN that counts as missing becomes a null.
      if (missingBit(cells.words[source * 2 + 1]) !== 0) entries.cells.setObject(cell, null);
      else entries.cells.copy(cell, cells, source);
    }
  }
}
