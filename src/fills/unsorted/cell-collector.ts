import { withRoom } from "../../core/arrays.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import type { ColumnCells } from "../series/column-cells.js";
import type { Entries } from "./entries.js";
import type { RecordLocator } from "./record-locator.js";

/** Makes an entry of each record that has any of a fill's columns. */
export class CellCollector {
  /** By record: how many units its cells take, and then where the next of them goes. */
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
    for (const column of columns) this.measure(batch, column, entries);
    for (let record = 0; record < length; record++)
      if (next[record] > 0)
        next[record] = entries.add(groups[record], positions.get(record), passed + record, next[record]);
    for (const column of columns) this.copy(batch, column, entries);
  }

  private measure({ cells }: CellBatch, column: ColumnCells, entries: Entries): void {
    const { next } = this;
    const { count, firsts, place, skipped } = column;
    for (let item = 0; item < count; item++)
      if (firsts[item] !== GONE && cells.kind(firsts[item] + place) !== skipped)
        next[column.recordOf(item)] += entries.unitsFor(cells, firsts[item] + place);
  }

  private copy({ cells }: CellBatch, column: ColumnCells, entries: Entries): void {
    const { next } = this;
    const { count, firsts, place, skipped, number } = column;
    for (let item = 0; item < count; item++) {
      const source = firsts[item] + place;
      if (firsts[item] === GONE || cells.kind(source) === skipped) continue;
      const record = column.recordOf(item);
      next[record] = entries.setCell(next[record], number, cells, source);
    }
  }
}
