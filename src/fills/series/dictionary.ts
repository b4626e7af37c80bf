import { withRoom } from "../../core/arrays.js";
import { asBadRecord } from "../../core/errors.js";
import { type DataType, isComplex, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { CellText } from "../batch/cell-text.js";
import type { CellSyntax } from "../batch/cell-syntax.js";
import { CELL_SLACK, Cells, NO_VIEW, SPELLED } from "../batch/cells.js";
import { KeyTable, PREFETCHED } from "./key-table.js";

/** Untyped values are the same when their text is, and typed ones when their value is. */
function keyReader(type: DataType, settings: Settings): (value: Untyped) => string {
  // A date format may leave out what tells two values apart.
  const lossless = { ...settings, dateFormat: undefined, timestampFormat: undefined };
  if (type.kind === "untyped" || type.kind === "void")
    return (value) => looseTextOf(value, value instanceof Date ? lossless : settings);
  const read = columnReader(type, settings);
  if (type.kind !== "binary" && !isComplex(type)) return (value) => String(read(value));
  return (value) => looseTextOf(toUntyped(read(value), type), lossless);
}

const orText =
  (read: (value: Untyped) => string, settings: Settings) =>
  (value: Untyped): string => {
    try {
      return read(value);
    } catch (error) {
      asBadRecord(error);
      return `\0${looseTextOf(value, settings)}`;
    }
  };

/** The text as UTF-8, in which a stray byte stands for itself again, as it does in the input. */
function bytesOf(text: string): Uint8Array {
  if (text.isWellFormed()) return new TextEncoder().encode(text);
  return Uint8Array.from(
    [...text].flatMap((char) => {
      const code = char.charCodeAt(0);
      if (char.isWellFormed()) return [...bytesOf(char)];
      return code >= 0xdc80 && code <= 0xdcff ? code & 0xff : [0xff, 0xff, code >> 8, code & 0xff];
    }),
  );
}

const MAX_PRIMITIVES = 1 << 15;
const MAX_PRIMITIVE_LENGTH = 64;

/** Numbers the distinct values of a column from 1, in order of first appearance. Null is 0. */
export class Dictionary {
  count = 1;
  /** Once `count` is this, a new value gets this number too, and is not kept. */
  limit = Infinity;
  private readonly values = new KeyTable();
  /** Several spellings may stand for one value. Each is decoded once, and from then on known by its bytes. */
  private spellings = new KeyTable();
  /** The same for the first strings and numbers that come as JavaScript values. */
  private readonly primitives = new Map<Untyped, number>();
  private syntax?: CellSyntax;
  private readonly read: (value: Untyped) => string;
  /** Whether a cell's text is its key. */
  private readonly isText: boolean;
  private readonly text = new CellText();
  private key = new Uint8Array(0);
  private keyView: DataView = NO_VIEW;

  /** If it is `lenient`, a value that is not of the type stands for its text, and so equals none that is. */
  constructor(type: DataType, settings: Settings, lenient = false) {
    const read = keyReader(type, settings);
    this.read = lenient ? orText(read, settings) : read;
    this.isText = isUntyped(type) || type.kind === "string";
  }

  /** Sets each of the first `count` `numbers` to that of the cell `place` after the same item of `firsts`, unless that is `GONE`. */
  encode(cells: Cells, firsts: Int32Array, place: number, count: number, numbers: Int32Array): void {
    if (cells.syntax !== this.syntax) this.spellings = new KeyTable();
    this.syntax = cells.syntax;
    const view = cells.view();
    for (let from = 0; from < count; from += PREFETCHED)
      this.encodeSome(cells, view, firsts, place, from, Math.min(from + PREFETCHED, count), numbers);
  }

  private encodeSome(
    cells: Cells,
    view: DataView,
    firsts: Int32Array,
    place: number,
    from: number,
    to: number,
    numbers: Int32Array,
  ): void {
    const { spellings } = this;
    spellings.prefetch(cells, view, firsts, place, from, to);
    for (
      let item = from;
      (item = spellings.findCells(cells, view, firsts, place, item, to, numbers)) < to;
      item++
    ) {
      const cell = firsts[item] + place;
      if (cells.kind(cell) < SPELLED) numbers[item] = this.numberOfObject(cells, cell);
      else if ((numbers[item] = this.numberOf(cells, cell)) !== this.limit)
        spellings.insert(view, cells.start(cell), cells.end(cell), numbers[item]);
    }
  }

  private numberOfObject(cells: Cells, cell: number): number {
    const { primitives } = this;
    const value = cells.get(cell);
    // A map takes -0 for 0.
    if (typeof value === "object" || value === 0) return this.numberOf(cells, cell);
    let number = primitives.get(value);
    if (number !== undefined) return number;
    number = this.numberOf(cells, cell);
    if (
      primitives.size < MAX_PRIMITIVES &&
      !(typeof value === "string" && value.length > MAX_PRIMITIVE_LENGTH)
    )
      primitives.set(value, number);
    return number;
  }

  private numberOf(cells: Cells, cell: number): number {
    const { text, values } = this;
    let length: number;
    if (this.isText && text.view(cells, cell)) length = this.setKey(text.bytes, text.start, text.end);
    else {
      const key = this.read(cells.get(cell));
      const bytes = text.viewString(key, false) ? text.bytes : bytesOf(key);
      length = this.setKey(bytes, 0, bytes === text.bytes ? text.end : bytes.length);
    }
    const known = values.find(this.keyView, 0, length);
    if (known >= 0) return known;
    return this.count === this.limit ? this.limit : values.insert(this.keyView, 0, length, this.count++);
  }

  private setKey(bytes: Uint8Array, start: number, end: number): number {
    if (end - start + CELL_SLACK > this.key.length) {
      this.key = withRoom(this.key, end - start + CELL_SLACK);
      this.keyView = new DataView(this.key.buffer);
    }
    for (let at = start; at < end; at++) this.key[at - start] = bytes[at];
    return end - start;
  }
}
