import { withRoom } from "../../core/arrays.js";
import type { DataType } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { Typed, type Untyped } from "../../types/untyped/untyped.js";
import { GONE } from "../batch/cell-batch.js";
import {
  ABSENT,
  CellRef,
  Cells,
  DECIMAL,
  DOUBLE,
  KIND,
  missingBit,
  NOT_A_NUMBER,
  type ParsedCells,
  PLAIN,
  SCALE,
  SHORT,
  UNREAD,
} from "../batch/cells.js";
import { type Amount, POWERS_OF_TEN, Short } from "../numbers/amount.js";
import type { ExactNumbers, Numbers } from "../numbers/arithmetic.js";

/** What a fill gives a cell: a value, a cell that holds it, or a computed number. Undefined leaves it missing. */
export type Filling = Untyped | CellRef | Short;

export const MISSING = 0;
export const PRESENT = 1;

const NO_ITEMS = new Int32Array(0);
const NO_VALUES = new Float64Array(0);
const NO_FORMS = new Uint8Array(0);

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
  /** What `readNumbers` found for each item that has a value. Its form is short, `DECIMAL` or `DOUBLE`. */
  values: Float64Array = NO_VALUES;
  forms: Uint8Array = NO_FORMS;
  private decimals: Decimal[] = [];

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

  /** For a column that only some records have, whose `place` is 0. */
  addItem(record: number, cell: number): void {
    const item = this.count++;
    if (item === this.firsts.length) {
      this.firsts = withRoom(this.firsts, item + 1);
      this.records = withRoom(this.records ?? NO_ITEMS, item + 1);
    }
    this.firsts[item] = cell;
    (this.records as Int32Array)[item] = record;
  }

  /** Lists the items that are missing, or those that have a value, and says how many they are. */
  list({ words }: Cells, which: typeof MISSING | typeof PRESENT, items: Int32Array): number {
    const { count, firsts, place, skipped } = this;
    let found = 0;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const word = words[((first + place) << 1) | 1];
      if ((word & KIND) === skipped) continue;
      items[found] = item;
      found = (found + (missingBit(word) ^ which)) | 0;
    }
    return found;
  }

  /** The next item in a direction that takes part; -1 if there is none. */
  nearestItem({ words }: Cells, item: number, direction: 1 | -1): number {
    const { count, firsts, place, skipped } = this;
    for (item += direction; item >= 0 && item < count; item += direction)
      if (firsts[item] !== GONE && (words[(firsts[item] + place) * 2 + 1] & KIND) !== skipped) return item;
    return -1;
  }

  /** Reads every value as a number. NaN is marked as missing, and `fail` is told of what is no number. */
  readNumbers(cells: Cells, reader: Numbers, fail: (item: number, error: unknown) => void): void {
    const { count, firsts } = this;
    this.values = withRoom(this.values, count);
    const forms = (this.forms = withRoom(this.forms, count));
    if (this.decimals.length > 0) this.decimals = [];
    const { parsed } = cells;
    if (parsed !== undefined && this.takeParsed(cells, parsed, reader) === 0) return;
    for (let item = 0; item < count; item++) {
      const isUnread = parsed === undefined || forms[item] === UNREAD;
      if (isUnread && firsts[item] !== GONE && cells.kind(this.cellOf(item)) > ABSENT)
        this.readNumber(cells, item, reader, fail);
    }
  }

  /** What `readNumbers` found in an exact column. A short number is put in `short`. */
  amountAt(item: number, short: Short): Amount {
    const form = this.forms[item];
    if (form === DECIMAL) return this.decimals[item];
    short.units = this.values[item];
    short.scale = form & SCALE;
    short.plain = form >= PLAIN;
    return short;
  }

  /** Points `ref` at an item that has a value, with the number that was read for it. That may be put in `short`. */
  pointAt(ref: CellRef, cells: Cells, item: number, short: Short): CellRef {
    ref.point(cells, this.cellOf(item));
    if (this.numbers?.kind === "exact") ref.amount = this.amountAt(item, short);
    else if (this.numbers) ref.double = this.values[item];
    return ref;
  }

  /** Sets one of the column's cells. */
  write(cells: Cells, cell: number, value: Filling): void {
    if (value instanceof CellRef) cells.copy(cell, value.cells, value.cell);
    else if (value instanceof Typed && value.type.kind === "double" && this.numbers?.kind === "floating")
      cells.setDouble(cell, value);
    else if (!(value instanceof Short)) cells.set(cell, value);
    else if (cells.syntax.point !== 0) cells.setShort(cell, value);
    else cells.set(cell, (this.numbers as ExactNumbers).valueOf(value));
  }

  /** Takes the numbers that were parsed with the batch, and says how many values are left to read. */
  private takeParsed({ words }: Cells, parsed: ParsedCells, reader: Numbers): number {
    const { count, firsts, place, values, forms } = this;
    const { values: parsedValues, forms: parsedForms } = parsed;
    const { takenForms } = reader;
    const divides = reader.kind === "floating";
    let unread = 0;
    for (let item = 0; item < count; item++) {
      const first = firsts[item];
      if (first === GONE) continue;
      const cell = first + place;
      const form = parsedForms[cell];
      const taken = takenForms[form];
      forms[item] = taken;
      values[item] = divides ? parsedValues[cell] / POWERS_OF_TEN[form & SCALE] : parsedValues[cell];
      // Nulls fall at random, so a branch on them would often be mispredicted.
      unread += ((taken - 1) & (ABSENT - (words[cell * 2 + 1] & KIND))) >>> 31;
    }
    return unread;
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
      else if (typeof number === "number") {
        this.values[item] = number;
        this.forms[item] = DOUBLE;
      } else if (number instanceof Short) {
        this.values[item] = number.units;
        this.forms[item] = SHORT | number.scale | (number.plain ? PLAIN : 0);
      } else {
        this.decimals[item] = number;
        this.forms[item] = DECIMAL;
      }
    } catch (error) {
      fail(item, error);
    }
  }
}
