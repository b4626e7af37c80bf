import type { CellLister } from "../../../codegen/spans/span-parts.js";
import { KIND, LENGTH_SHIFT, MAX_CELL_LENGTH } from "../../../fills/batch/cells.js";
import { NullTest } from "./cells.js";
import { RecordValidator } from "./scanning/record-validator.js";
import { type CsvKernel, Window } from "./scanning/window.js";

const BYTE_VALUES = 256;

/** Has the kernel list these columns' cells. Only those that could be a null token come to JavaScript. */
export function csvCellLister(
  window: Window,
  validator: RecordValidator,
  columns: readonly { readonly position: number; readonly test: NullTest }[],
): CellLister {
  const { spans, marks } = window;
  const width = columns.length;
  const table = new Uint8Array(BYTE_VALUES + width * 4);
  for (const { suspects } of new Set(columns.map(({ test }) => test)))
    suspects.forEach((flag, byte) => (table[byte] |= flag));
  if (marks.quote >= 0) table[marks.escape] = 1;
  new Int32Array(table.buffer, BYTE_VALUES).set(columns.map(({ position }) => position));
  const offset = spans.keep(table);

  function findNulls(list: number, doubtful: number, end: number): void {
    const { bytes, words } = spans;
    for (let at = doubtful >> 2; at < end >> 2; at++) {
      const cell = words[at] >> 2;
      const { test } = columns[((words[at] - list) >> 3) % width];
      if (test.matches(bytes, words[cell], words[cell] + (words[cell + 1] >> LENGTH_SHIFT)))
        words[cell + 1] &= ~KIND;
    }
  }

  return {
    records: () => window.endRecord - window.firstRecord,
    list(address) {
      const { firstRecord, endRecord, firstCell, maskDistance } = window;
      // The records' spare words are as many as the window's bytes, and so as its cells.
      const doubtful = (firstRecord + maskDistance) << 2;
      const longest = Math.min(validator.longest, MAX_CELL_LENGTH);
      const end = (spans.kernel as CsvKernel).listCells(
        firstRecord,
        endRecord,
        firstCell,
        validator.cells,
        longest,
        marks.quote,
        spans.kept + offset,
        width,
        address,
        doubtful,
      );
      if (end > doubtful) findNulls(address, doubtful, end);
      return end >= 0;
    },
  };
}
