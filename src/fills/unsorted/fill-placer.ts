import { withRoom } from "../../core/arrays.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { type ColumnCells, MISSING } from "../series/column-cells.js";
import type { Targets } from "../series/targets.js";
import { HEADER } from "./entries.js";
import type { FilledValues } from "./filled-values.js";
import { LoadedCell } from "./loaded-cell.js";
import type { EntryCursor } from "./merge.js";

/** Gives each batch of a partition the values that an earlier pass found for its records. */
export class FillPlacer {
  private readonly cursors: Iterator<EntryCursor, undefined>;
  private cursor: EntryCursor | undefined;
  /** How many records came before the current batch. */
  private passed = 0;
  /** By the earlier pass's number: this one's column, and how far through its items the values have come. */
  private readonly columns: (ColumnCells | undefined)[] = [];
  private readonly items: Int32Array;
  private readonly value: LoadedCell;
  private missing = new Int32Array(0);

  /** The first `named` of the earlier pass's columns are the statement's own. Each pass numbers any others as it meets them. */
  constructor(
    values: FilledValues,
    private readonly earlier: readonly Pick<ColumnCells, "name">[],
    private readonly named: number,
    private readonly targets: Targets,
  ) {
    this.cursors = values.read();
    this.cursor = this.cursors.next().value;
    this.value = new LoadedCell(values.syntax);
    this.items = new Int32Array(earlier.length);
  }

  /** `targets` has read the batch. */
  place(batch: CellBatch): void {
    this.items.fill(0);
    while (this.cursor !== undefined) {
      this.placeFrom(this.cursor, batch);
      if (!this.cursor.done) break;
      this.cursor = this.cursors.next().value;
    }
    this.passed += batch.offsets.length;
    if (batch.findings.counts) for (const column of this.targets.current) this.countNulls(batch, column);
  }

  private placeFrom(cursor: EntryCursor, batch: CellBatch): void {
    const { items, targets, passed } = this;
    const end = passed + batch.offsets.length;
    for (; !cursor.done && cursor.entries.recordOf(cursor.entry) < end; cursor.advance()) {
      const { entries, entry } = cursor;
      const record = entries.recordOf(entry) - passed;
      // A column that only this pass reads may have shown the record to be bad.
      if (batch.offsets[record] === GONE) continue;
      const cell = entry + HEADER;
      const number = entries.columnOf(cell);
      const column = (this.columns[number] ??= this.columnFor(number));
      if (column.records === undefined) items[number] = record;
      else while (column.records[items[number]] < record) items[number]++;
      targets.settle(batch, column, record, column.cellOf(items[number]), this.value.load(entries, cell));
    }
  }

  private columnFor(number: number): ColumnCells {
    const { known } = this.targets;
    if (number < this.named) return known[number];
    return known.findLast(({ name }) => name === this.earlier[number].name) as ColumnCells;
  }

  private countNulls(batch: CellBatch, column: ColumnCells): void {
    const missing = (this.missing = withRoom(this.missing, column.count));
    for (let at = 0, count = column.list(batch.cells, MISSING, missing); at < count; at++)
      this.targets.settle(batch, column, column.recordOf(missing[at]), column.cellOf(missing[at]), undefined);
  }
}
