import { asBadRecord } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { printName } from "../../core/names.js";
import { type DataType, isFloating, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { textOf } from "../../types/untyped/text.js";
import { Cell, toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { type CellSyntax, NO_SYNTAX } from "../batch/cell-syntax.js";
import { ABSENT, CellRef, Cells, NULL, SPELLED } from "../batch/cells.js";
import type { FillColumn } from "../fill-step.js";
import { PREFETCHED } from "../series/key-table.js";
import { NO_RECORD, type TableIndex } from "./table-index.js";
import { explainSize, VALUE_BYTES } from "./table.js";

const starts = new Int32Array(PREFETCHED);

/** Makes a table's value one that a column can hold. Its spelling is left behind, since that is another file's. */
function converter(type: DataType, settings: Settings, holdsText: boolean): (value: Untyped) => Untyped {
  if (isUntyped(type) || type.kind === "string") {
    const takesText = holdsText || type.kind === "string";
    return (value) => (takesText || value instanceof Cell ? textOf(value, settings) : value);
  }
  const read = columnReader(type, settings);
  return (value) => {
    const typed = read(value);
    return isFloating(type) && Number.isNaN(typed) ? undefined : toUntyped(typed, type);
  };
}

/** The values of a table as the input would spell them. Each is converted when it is first wanted. */
export class TableValues {
  /** Laid out as the index's `records`. A null is still to be converted, and an absent cell has no value. */
  private cells = new Cells(NO_SYNTAX, new Int32Array(0));
  private readonly converters: readonly ((value: Untyped) => Untyped)[];
  private readonly found = new CellRef();

  /** `holdsText` says that the input's untyped values are all text, as CSV's are. */
  constructor(
    private readonly index: TableIndex,
    private readonly columns: readonly FillColumn[],
    settings: Settings,
    holdsText: boolean,
  ) {
    this.converters = columns.map(({ type }) => converter(type, settings, holdsText));
  }

  prepare(syntax: CellSyntax): void {
    const size = this.index.records.length * 2;
    if (syntax === this.cells.syntax && this.cells.words.length === size) return;
    this.cells = new Cells(syntax, new Int32Array(size));
    if (syntax === this.index.table.cells.syntax) this.copyBareCells();
  }

  /**
   * Reads the values of these keys, so that they are in the processor's cache. These reads overlap, where those of
   * `get` would each wait for the one before.
   */
  prefetch(keys: Int32Array, records: Int32Array, from: number, to: number, column: number): void {
    const { words, bytes } = this.cells;
    const width = this.columns.length;
    for (let at = from; at < to; at++) starts[at - from] = words[(keys[records[at]] * width + column) * 2];
    if (bytes.length > 0) for (let at = 0; at < to - from; at++) starts[at] = bytes[starts[at]];
  }

  /** Undefined if the key has no value in that column. The result is good until the next call. */
  get(key: number, column: number): CellRef | undefined {
    const { cells } = this;
    const cell = key * this.columns.length + column;
    if (cells.kind(cell) === NULL) this.convert(cell, column);
    return cells.kind(cell) === ABSENT ? undefined : this.found.point(cells, cell);
  }

  /** Where the table is spelled as the input is, a value without quotes needs no converting. */
  private copyBareCells(): void {
    const { cells, columns } = this;
    const { records, places, table } = this.index;
    const { bareStarts, quote, typed } = cells.syntax;
    const { bytes } = table.cells;
    const takesBytes = columns.map(({ type }) => isUntyped(type) || (typed && type.kind === "string"));
    for (let cell = 0; cell < records.length; cell++) {
      const column = cell % columns.length;
      if (records[cell] === NO_RECORD || !takesBytes[column]) continue;
      const source = records[cell] * table.columns.length + places[column];
      const end = table.cells.end(source);
      let at = table.cells.start(source);
      if (table.cells.kind(source) !== SPELLED || at === end || bareStarts[bytes[at]] === 0) continue;
      while (at < end && bytes[at] !== quote) at++;
      if (at === end) cells.copy(cell, table.cells, source);
    }
  }

  private convert(cell: number, column: number): void {
    const { cells, index } = this;
    const { table } = index;
    const record = index.records[cell];
    if (record === NO_RECORD) return cells.set(cell, undefined);
    try {
      const value = this.converters[column](
        table.cells.get(record * table.columns.length + index.places[column]),
      );
      cells.set(cell, typeof value === "string" ? (cells.syntax.cellFor?.(value) ?? value) : value);
      if (cells.kind(cell) < SPELLED) reserveHeap(VALUE_BYTES);
    } catch (caught) {
      const { code, message } = asBadRecord(explainSize(caught, table.name));
      const subject = `Cannot fill ${printName(this.columns[column].name)} from ${printName(table.name)}`;
      throw index.fault(
        code,
        record,
        (key) => `${subject}, for the key ${key} ${index.locate(record)}. ${message}`,
        "Mend the table, or give the column a type that takes the value. If it stands for a missing value, name it with --null.",
      );
    }
  }
}
