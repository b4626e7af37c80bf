import { asBadRecord } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { printName } from "../../core/names.js";
import { type DataType, isFloating, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { textOf } from "../../types/untyped/text.js";
import { Cell, toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { ABSENT, CellRef, Cells, type CellSyntax, NO_SYNTAX, NULL, SPELLED } from "../batch/cells.js";
import type { FillColumn } from "../fill-step.js";
import { NO_RECORD, type TableIndex } from "./table-index.js";
import { explainSize, VALUE_BYTES } from "./table.js";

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
    if (syntax !== this.cells.syntax || this.cells.words.length !== size)
      this.cells = new Cells(syntax, new Int32Array(size));
  }

  /** Undefined if the key has no value in that column. The result is good until the next call. */
  get(key: number, column: number): CellRef | undefined {
    const { cells } = this;
    const cell = key * this.columns.length + column;
    if (cells.kind(cell) === NULL) this.convert(cell, column);
    return cells.kind(cell) === ABSENT ? undefined : this.found.point(cells, cell);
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
