import { lengthened, withRoom } from "../../core/arrays.js";
import { outOfMemory } from "../../core/errors.js";
import { Exact, type Typed, type Untyped } from "../../types/untyped/untyped.js";
import { SIZE as TYPED_SIZE } from "../assembly/typed-cell.js";
import { type Amount, Short, writeShort } from "../numbers/amount.js";
import {
  ABSENT,
  CELL_SLACK,
  KIND,
  LENGTH_SHIFT,
  MAX_CELL_LENGTH,
  NOT_A_NUMBER,
  NULL,
  NUMBER,
  OBJECT,
  SPELLED,
  UNREAD,
  WRITTEN,
} from "./cell-layout.js";
import { type CellSyntax, decodeCell, NO_SYNTAX } from "./cell-syntax.js";
import { writeTypedCell } from "./typed-cells.js";

export * from "./cell-layout.js";

/** Takes a cell's second word, and gives 1 if the cell is missing and 0 if it has a value. */
export function missingBit(word: number): number {
  return (((word & KIND) - OBJECT) >>> 31) | ((word & NOT_A_NUMBER) >> 4);
}

/** By cell: the number or the time that it spells, and its form. It says nothing of cells that are set later, but for `setParsed`. */
export interface ParsedCells {
  readonly values: Float64Array;
  readonly forms: Uint8Array;
}

const NO_BYTES = new Uint8Array(CELL_SLACK);
export const NO_VIEW: DataView = new DataView(NO_BYTES.buffer);
const MAX_NUMBER_LENGTH = 48;
const FULL_STOP = 46;

/** A list of untyped values. Those that have a spelling are kept as bytes, so that they cost no object. */
export class Cells {
  /** Whatever makes a batch may parse its cells, which spares the operators that work. */
  parsed: ParsedCells | undefined = undefined;
  /** For how many cells the memory behind `words` and `parsed` has room, if that is more than they show. */
  capacity = 0;
  /** How many times a cell has been set. */
  writes = 0;
  /** The last value that was spelled, and its words. The cells of a long gap all get the same. */
  private recent: Untyped = undefined;
  private recentStart = 0;
  private recentWord = 0;
  private viewed: Uint8Array = NO_BYTES;
  private bytesView = NO_VIEW;

  /** `size` is how much of `bytes` is in use. */
  constructor(
    readonly syntax: CellSyntax,
    public words: Int32Array,
    public bytes: Uint8Array = NO_BYTES,
    public size = 0,
    readonly objects: Untyped[] = [],
  ) {}

  kind(cell: number): number {
    return this.words[cell * 2 + 1] & KIND;
  }

  isWritten(cell: number): boolean {
    return (this.words[cell * 2 + 1] & WRITTEN) !== 0;
  }

  start(cell: number): number {
    return this.words[cell * 2];
  }

  end(cell: number): number {
    return this.words[cell * 2] + (this.words[cell * 2 + 1] >> LENGTH_SHIFT);
  }

  get(cell: number): Untyped {
    const kind = this.kind(cell);
    if (kind <= ABSENT) return kind === NULL ? null : undefined;
    if (kind < SPELLED) return this.objects[this.start(cell)];
    return decodeCell(this.syntax, kind, this.bytes, this.start(cell), this.end(cell));
  }

  set(cell: number, value: Untyped): void {
    if (value === null || value === undefined || this.syntax === NO_SYNTAX)
      return this.setObject(cell, value);
    if (value === this.recent)
      return this.describe(cell, this.recentWord & KIND, this.recentStart, this.recentWord >> LENGTH_SHIFT);
    this.spell(cell, value);
    this.recent = value;
    this.recentStart = this.words[cell * 2];
    this.recentWord = this.words[cell * 2 + 1];
  }

  private spell(cell: number, value: Untyped): void {
    if (this.syntax.typed && this.setTyped(cell, value)) return;
    const { point } = this.syntax;
    const isNumber = point !== 0 && value instanceof Exact;
    const spelling = isNumber
      ? value.value.toString().replace(".", String.fromCharCode(point))
      : this.syntax.spellingOf(value);
    if (spelling === undefined || spelling.length > MAX_CELL_LENGTH) return this.setObject(cell, value);
    this.setSpelling(cell, isNumber ? NUMBER : SPELLED, spelling);
  }

  private setSpelling(cell: number, kind: number, spelling: string): void {
    const start = this.allocate(spelling.length);
    const { bytes } = this;
    for (let at = 0; at < spelling.length; at++) bytes[start + at] = spelling.charCodeAt(at);
    this.describe(cell, kind, start, spelling.length);
  }

  /** Sets a cell of a column of doubles, which reads the same value back from its digits. */
  setDouble(cell: number, double: Typed): void {
    const { point, typed } = this.syntax;
    const value = double.value as number;
    // Spark writes any other with an exponent.
    const isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
    if (typed || point !== FULL_STOP || !isPlain) this.set(cell, double);
    else this.setSpelling(cell, SPELLED, Number.isInteger(value) ? `${value}.0` : `${value}`);
  }

  /** Sets a cell without looking for a spelling. */
  setObject(cell: number, value: Untyped): void {
    if (value === null || value === undefined) this.describe(cell, value === null ? NULL : ABSENT, 0, 0);
    else this.describe(cell, OBJECT, this.objects.push(value) - 1, 0);
  }

  /** Lets go of the values, and keeps the memory. Each cell must be set before it is read again. */
  clear(): void {
    // Setting the length would free the array's memory.
    while (this.objects.length > 0) this.objects.pop();
    this.size = 0;
    this.recent = undefined;
  }

  /** Sets a cell to a number, which is a computed one unless its `kind` is given. The syntax must have a decimal mark. */
  setShort(cell: number, number: Short, kind = NUMBER): void {
    const { point } = this.syntax;
    const start = this.allocate(MAX_NUMBER_LENGTH);
    this.size = writeShort(number, point, this.bytes, start);
    this.describe(cell, kind, start, this.size - start);
  }

  /** Sets a cell to one of the same syntax, with another text of the same `length` between whatever quotes it has. */
  setTextLike(cell: number, like: CellRef, text: Uint8Array, length: number): void {
    const word = like.cells.words[like.cell * 2 + 1];
    const size = word >> LENGTH_SHIFT;
    const start = this.allocate(size);
    const { bytes } = this;
    if (size > length) bytes[start] = bytes[start + size - 1] = this.syntax.quote;
    for (let at = 0, to = start + ((size - length) >> 1); at < length; at++) bytes[to + at] = text[at];
    this.describe(cell, word & KIND, start, size);
  }

  /** Says what a cell that has just been set spells. */
  setParsed(cell: number, value: number, form: number): void {
    if (this.parsed === undefined) return;
    this.parsed.values[cell] = value;
    this.parsed.forms[cell] = form;
  }

  /** Sets `count` cells to null, but to absent where those from `like` on are. They count as written where those do. */
  setBlanks(cell: number, like: number, count: number): void {
    const { words } = this;
    for (let at = 0; at < count; at++) {
      const word = words[(like + at) * 2 + 1];
      words[(cell + at) * 2 + 1] = (word & WRITTEN) | ((word & KIND) === ABSENT ? ABSENT : NULL);
    }
  }

  copy(cell: number, from: Cells, source: number): void {
    const word = from.words[source * 2 + 1];
    if (from === this) this.repeat(cell, source);
    else if ((word & KIND) < SPELLED || from.syntax !== this.syntax) this.set(cell, from.get(source));
    else this.setBytes(cell, this.allocate(word >> LENGTH_SHIFT), from, source);
  }

  /** Sets a cell to another of this list, whose bytes it then shares. */
  repeat(cell: number, source: number): void {
    const word = this.words[source * 2 + 1];
    this.describe(cell, word & KIND, this.words[source * 2], word >> LENGTH_SHIFT);
  }

  private setTyped(cell: number, value: Untyped): boolean {
    const start = this.allocate(TYPED_SIZE);
    const isTyped = writeTypedCell(value, this.bytes, start);
    if (isTyped) this.describe(cell, SPELLED, start, TYPED_SIZE);
    else this.size = start;
    return isTyped;
  }

  /** The same into the `room` bytes at `start`, a multiple of 16. It says whether the value has bytes that fit there. */
  copyOver(cell: number, start: number, room: number, from: Cells, source: number): boolean {
    const word = from.words[source * 2 + 1];
    const fits = (word & KIND) >= SPELLED && word >> LENGTH_SHIFT <= room && from.syntax === this.syntax;
    if (fits) this.setBytes(cell, start, from, source);
    return fits;
  }

  /** The bytes, for reading a word at a time. It is good until a cell is set. */
  view(): DataView {
    const { bytes } = this;
    if (bytes !== this.viewed)
      this.bytesView = new DataView((this.viewed = bytes).buffer, bytes.byteOffset, bytes.length);
    return this.bytesView;
  }

  /** Most values are copied in four words whatever their length, which spares a branch that would be mispredicted. */
  private setBytes(cell: number, to: number, from: Cells, source: number): void {
    const start = from.words[source * 2];
    const word = from.words[source * 2 + 1];
    const length = word >> LENGTH_SHIFT;
    const read = from.view();
    const view = this.view();
    for (let at = 0; at < length; at += 16) {
      view.setInt32(to + at, read.getInt32(start + at, true), true);
      view.setInt32(to + at + 4, read.getInt32(start + at + 4, true), true);
      view.setInt32(to + at + 8, read.getInt32(start + at + 8, true), true);
      view.setInt32(to + at + 12, read.getInt32(start + at + 12, true), true);
    }
    this.describe(cell, word & KIND, to, length);
  }

  /** Makes room for `count` cells from `first` on, none of which is parsed. Each must be set before it is read. */
  extend(first: number, count: number): void {
    const { parsed } = this;
    const end = first + count;
    const isInPlace = end <= this.capacity;
    if (!isInPlace) this.capacity = 0;
    this.words = lengthened(this.words, end * 2, isInPlace);
    this.parsed = parsed && {
      values: lengthened(parsed.values, end, isInPlace),
      forms: lengthened(parsed.forms, end, isInPlace).fill(UNREAD, first),
    };
  }

  /** The same cells in memory of their own. */
  clone(): Cells {
    const { syntax, words, bytes, size, objects, parsed } = this;
    const cells = new Cells(
      syntax,
      words.slice(),
      new Uint8Array(bytes.subarray(0, size + CELL_SLACK)),
      size,
      objects.slice(),
    );
    cells.parsed = parsed && { values: parsed.values.slice(), forms: parsed.forms.slice() };
    return cells;
  }

  /** Makes room for this many cells. New ones are null. */
  reserve(count: number): void {
    if (count * 2 > this.words.length) this.capacity = 0;
    this.words = withRoom(this.words, count * 2);
  }

  private describe(cell: number, kind: number, start: number, length: number): void {
    this.writes++;
    this.words[cell * 2] = start;
    this.words[cell * 2 + 1] = (length << LENGTH_SHIFT) | WRITTEN | kind;
  }

  private allocate(length: number): number {
    const start = this.size;
    if ((this.size += length) + CELL_SLACK <= this.bytes.length) return start;
    if (this.size + CELL_SLACK >= 2 ** 31)
      throw outOfMemory("A fill holds more than 2 GB of values.", "Use fewer groups.");
    const bytes = new Uint8Array(Math.min(this.size * 2 + CELL_SLACK, 2 ** 31));
    bytes.set(this.bytes.subarray(0, start));
    this.bytes = bytes;
    return start;
  }
}

/** Stands for a cell's value until it is pointed at another, and spares decoding it. */
export class CellRef {
  cells = new Cells(NO_SYNTAX, new Int32Array(0));
  cell = 0;
  /** Its number, if that has been read: in an exact column, or in a floating one. */
  amount: Amount | undefined = undefined;
  double = NaN;

  point(cells: Cells, cell: number): this {
    // Storing an object costs a call to the garbage collector.
    if (this.cells !== cells) this.cells = cells;
    this.cell = cell;
    this.amount = undefined;
    this.double = NaN;
    return this;
  }
}
