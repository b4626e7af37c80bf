import { withRoom } from "../../core/arrays.js";
import { explainLimit, NullfixError } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { printName } from "../../core/names.js";
import type { Field } from "../../types/data-type.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { Cells } from "../batch/cells.js";

/** About what a value that has no spelling takes of the heap. */
export const VALUE_BYTES = 96;

/** What planning needs to know of a lookup table. Plain data. */
export interface TableSchema {
  /** Undefined for a table with nothing in it, which serves for any. */
  readonly columns?: readonly Field[];
  /** Whether names are headings, which match loosely. */
  readonly loose: boolean;
  /** One of its texts that is not ASCII, if it has any. */
  readonly foreignText?: string;
}

/** Where a record of a table came from. For JavaScript records there is no file, and `line` is the record's number. */
export interface Place {
  readonly file?: string;
  readonly line: number;
}

/** The columns of a lookup table that a program may use, in memory. Values stay in the bytes that spelled them. */
export class LookupTable {
  count = 0;
  /** Record by record, a cell for each of `columns`. */
  cells = new Cells(NO_SYNTAX, new Int32Array(0));
  private lines = new Float64Array(0);
  private readonly parts: { readonly start: number; readonly file: string | undefined }[] = [];

  constructor(
    readonly name: string,
    readonly columns: readonly Field[],
  ) {}

  /** Adds a record whose cells are those of `from`, from `first` on. */
  add(from: Cells, first: number, file: string | undefined, line: number): void {
    const record = this.count++;
    const width = this.columns.length;
    if (record === 0) this.cells = new Cells(from.syntax, this.cells.words);
    if (record === 0 || this.parts[this.parts.length - 1].file !== file)
      this.parts.push({ start: record, file });
    const { cells } = this;
    const objects = cells.objects.length;
    cells.reserve(this.count * width);
    for (let column = 0; column < width; column++) cells.copy(record * width + column, from, first + column);
    reserveHeap((cells.objects.length - objects) * VALUE_BYTES);
    (this.lines = withRoom(this.lines, this.count))[record] = line;
  }

  placeOf(record: number): Place {
    return { file: this.parts.findLast(({ start }) => start <= record)?.file, line: this.lines[record] };
  }
}

/** Names the table in an error that says memory has run out. Any other is given back. */
export function explainSize(caught: unknown, table: string, file?: string): unknown {
  const error = explainLimit(caught);
  if (!(error instanceof NullfixError) || error.code !== "OUT_OF_MEMORY") return error;
  return new NullfixError("io", error.code, `The lookup table ${printName(table)} does not fit in memory.`, {
    file,
    cause: error,
    hint: "Name the columns to fill instead of a glob, or split the table and fill from each part in a run of its own. A table holds at most 16,777,216 keys and 2 GB of values. NODE_OPTIONS=--max-old-space-size=MB raises Node's heap.",
  });
}
