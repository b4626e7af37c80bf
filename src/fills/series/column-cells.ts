import type { DataType } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { GONE, type ParsedColumn } from "../batch/cell-batch.js";
import { ABSENT, Cells, KIND, LENGTH_SHIFT, NOT_A_NUMBER, SPELLED } from "../batch/cells.js";
import { type Amount, readShort, Short } from "../numbers/amount.js";
import type { Numbers } from "../numbers/arithmetic.js";

/** In `forms`: the number is among `decimals`, or has not been read yet. Any other form is a short number's scale, and whether it is plain. */
const DECIMAL = 255;
const UNREAD = 254;
const PLAIN = 32;

const NO_ITEMS = new Int32Array(0);

/**
 * A column that a fill writes, and its cells in the current batch. Operators run over these in short loops, a
 * column at a time, which is several times quicker than going record by record.
 */
export class ColumnCells {
  /** Item `i` is the cell `place` after `firsts[i]`, unless that is `GONE`. */
  count = 0;
  firsts: Int32Array = NO_ITEMS;
  /** Each item's record; undefined if they are the same. */
  records: Int32Array | undefined = undefined;
  /** What `readNumbers` found: the units of a short number, or a double. */
  private values: Float64Array = new Float64Array(0);
  private forms: Uint8Array = new Uint8Array(0);
  private decimals: Decimal[] = [];
  private readonly short = new Short(0, 0, true);

  constructor(
    /** Counts the named columns, and then the other keys of open records in order of first appearance. */
    readonly number: number,
    readonly name: string,
    readonly type: DataType,
    readonly place: number,
    /** The kind of cell that takes no part: ABSENT if a glob chose the column among open records, and else -1. */
    readonly skipped: number,
    /** Undefined if any value will do. */
    readonly numbers: Numbers | undefined,
  ) {}

  recordOf(item: number): number {
    return this.records === undefined ? item : this.records[item];
  }

  cellOf(item: number): number {
    return this.firsts[item] + this.place;
  }

  /** Reads every value as a number. NaN is marked as missing, and `fail` is told of what is no number. */
  readNumbers(
    cells: Cells,
    reader: Numbers,
    fail: (item: number, error: unknown) => void,
    { values, forms } = this.readShorts(cells, reader),
  ): void {
    this.values = values;
    this.forms = forms;
    if (this.decimals.length > 0) this.decimals = [];
    for (let item = forms.indexOf(UNREAD); item >= 0; item = forms.indexOf(UNREAD, item + 1))
      if (this.firsts[item] !== GONE) this.readNumber(cells, item, reader, fail);
  }

  /** The first part of that, which reads the numbers in a usual spelling. */
  readShorts(cells: Cells, reader: Numbers): ParsedColumn {
    const { count, firsts, place, short } = this;
    const [values, forms] = [new Float64Array(count), new Uint8Array(count)];
    const { words, bytes } = cells;
    const { point } = cells.syntax;
    const maxScale = point !== 0 && reader.kind === "exact" ? reader.maxScale : -1;
    const alwaysPlain = reader.kind === "exact" && !reader.untyped;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const word = words[(first + place) * 2 + 1];
      if ((word & KIND) <= ABSENT) continue;
      const start = words[(first + place) * 2];
      const isShort =
        maxScale >= 0 &&
        (word & KIND) === SPELLED &&
        readShort(bytes, start, start + (word >> LENGTH_SHIFT), point, short);
      if (isShort && short.scale <= maxScale) {
        values[item] = short.units;
        forms[item] = short.scale | (short.plain || alwaysPlain ? PLAIN : 0);
      } else forms[item] = UNREAD;
    }
    return { values, forms };
  }

  /** What `readNumbers` found in an exact column. A short number is good until the next call. */
  amountAt(item: number): Amount {
    const form = this.forms[item];
    if (form === DECIMAL) return this.decimals[item];
    const { short } = this;
    short.units = this.values[item];
    short.scale = form & ~PLAIN;
    short.plain = form >= PLAIN;
    return short;
  }

  doubleAt(item: number): number {
    return this.values[item];
  }

  private readNumber(
    cells: Cells,
    item: number,
    reader: Numbers,
    fail: (item: number, error: unknown) => void,
  ): void {
    const cell = this.cellOf(item);
    try {
      const number = reader.readCell(cells, cell);
      if (number === null) cells.words[cell * 2 + 1] |= NOT_A_NUMBER;
      else if (typeof number === "number") this.values[item] = number;
      else if (number instanceof Short) {
        this.values[item] = number.units;
        this.forms[item] = number.scale | (number.plain ? PLAIN : 0);
      } else {
        this.decimals[item] = number;
        this.forms[item] = DECIMAL;
      }
    } catch (error) {
      fail(item, error);
    }
  }
}
