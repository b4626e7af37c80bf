import { withRoom } from "../../core/arrays.js";
import type { Settings } from "../../types/settings.js";
import type { AggregateMethod } from "../aggregate/accumulator.js";
import { ValueLog } from "../aggregate/value-log.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { CellRef } from "../batch/cells.js";
import { MISSING, PRESENT } from "../series/column-cells.js";
import type { Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";

const LACKS = 1;
const HAS_VALUE = 2;

/** Fills the missing cells of each record from its others. A record's series has its index in the batch. */
export function aggregateAcross(
  method: AggregateMethod,
  targets: Targets,
  settings: Settings,
): (batch: CellBatch) => void {
  const columns = targets.known;
  const result = new CellRef();
  let items = new Int32Array(0);

  /** Only the records that lack a cell are accumulated. */
  function resultsOf({ cells }: CellBatch, marks: Uint8Array): ValueStore {
    const accumulator = method.accumulator(settings, new ValueLog(undefined));
    for (const column of columns) {
      const present = column.list(cells, PRESENT, items);
      let count = 0;
      for (let at = 0; at < present; at++) {
        items[count] = items[at];
        count += (marks[items[at]] |= HAS_VALUE) & LACKS;
      }
      accumulator.update({ cells, column, count, items, series: items, seriesCount: marks.length });
    }
    const values = new ValueStore();
    values.prepare(marks.length, cells.syntax);
    for (let record = 0; record < marks.length; record++)
      if (marks[record] === (LACKS | HAS_VALUE))
        columns[0].write(values.cells, record, accumulator.result(record, columns[0]));
    return values;
  }

  return (batch) => {
    const { cells, offsets } = batch;
    const marks = new Uint8Array(offsets.length);
    items = withRoom(items, offsets.length);
    for (const column of columns)
      for (let at = column.list(cells, MISSING, items) - 1; at >= 0; at--) marks[items[at]] = LACKS;
    if (!marks.includes(LACKS)) return;
    const values = resultsOf(batch, marks);
    for (const column of columns) {
      for (let at = 0, count = column.list(cells, MISSING, items); at < count; at++) {
        const record = items[at];
        const value = values.has(record) ? result.point(values.cells, record) : undefined;
        targets.settle(batch, column, record, column.cellOf(record), value);
      }
    }
  };
}
