import type { Decimal } from "../../types/decimal/decimal.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { CellSyntax } from "../batch/cell-syntax.js";
import { CELL_SLACK, Cells, KIND, LENGTH_SHIFT, missingBit, NULL, OBJECT, SPELLED } from "../batch/cells.js";
import { type Packed, Packer, Unpacker } from "../batch/packing.js";
import type { Position } from "../axis/position.js";

export const UNIT_BYTES = 8;
/** The units of an entry before its cells. */
export const HEADER = 3;
/** About what a value that has no spelling, or a position that is no number, takes of the heap. */
const OBJECT_BYTES = 128;

/** Entries in a form that survives a structured clone. */
export interface PackedEntries {
  readonly doubles: Float64Array;
  readonly objects: Packed | undefined;
}

/** Takes a cell's second word. */
export function unitsOf(word: number): number {
  return 1 + (((word >> LENGTH_SHIFT) + 7) >> 3);
}

/** That word as an entry has it. A NaN that counts as missing is a null, and bytes are kept only if the syntax `isAlike`. */
export function wordFor(word: number, isAlike: boolean): number {
  const hasValue = missingBit(word) - 1;
  const kept = word & hasValue & ((-1 << LENGTH_SHIFT) | KIND);
  const isObject = ((kept & KIND) - OBJECT) >>> 0 < SPELLED - OBJECT;
  return isObject || !isAlike ? OBJECT & hasValue : kept;
}

/**
 * A list of what is sorted. An entry is a group, a position, the number of a record, and some cells of that record.
 * It lies in one piece, so that moving it misses the processor's cache once. In units of eight bytes:
 *
 *     group and length | position | record | then for each cell: column and word | its bytes…
 *
 * An entry or a cell is known by its first unit.
 */
export class Entries {
  /** How many units are in use. */
  end = 0;
  words: Int32Array;
  doubles: Float64Array;
  /** By unit: the values that have no bytes, and the positions that are decimals, which are NaN in `doubles`. */
  private objects = new Map<number, Untyped>();

  constructor(
    readonly syntax: CellSyntax,
    doubles: Float64Array = new Float64Array(0),
  ) {
    this.doubles = doubles;
    this.words = new Int32Array(doubles.buffer, doubles.byteOffset, doubles.length * 2);
  }

  static unpack({ doubles, objects }: PackedEntries, syntax: CellSyntax): Entries {
    const entries = new Entries(syntax, doubles);
    entries.end = doubles.length;
    if (objects) entries.objects = new Unpacker(objects).value() as Map<number, Untyped>;
    return entries;
  }

  /** About how much memory they take. */
  get size(): number {
    return this.end * UNIT_BYTES + this.objects.size * OBJECT_BYTES;
  }

  get hasObjects(): boolean {
    return this.objects.size > 0;
  }

  groupOf(entry: number): number {
    return this.words[entry * 2];
  }

  positionOf(entry: number): Position {
    const number = this.doubles[entry + 1];
    return Number.isNaN(number) ? (this.objects.get(entry + 1) as Decimal) : number;
  }

  recordOf(entry: number): number {
    return this.doubles[entry + 2];
  }

  nextEntry(entry: number): number {
    return entry + this.words[entry * 2 + 1];
  }

  columnOf(cell: number): number {
    return this.words[cell * 2];
  }

  isMissing(cell: number): boolean {
    return this.words[cell * 2 + 1] === NULL;
  }

  nextCell(cell: number): number {
    return cell + unitsOf(this.words[cell * 2 + 1]);
  }

  /** Adds an entry that has no cell. */
  add(position: Position, record: number): void {
    const entry = this.allocate(HEADER);
    this.setHeader(entry, 0, typeof position === "number" ? position : NaN, record, 0);
    if (typeof position !== "number") this.setDecimal(entry, position);
  }

  /** Adds an entry that has one value, and whose position is its record. The value's syntax is that of the list. */
  addValue(record: number, column: number, from: Cells, source: number): void {
    const word = wordFor(from.words[source * 2 + 1], true);
    const units = unitsOf(word);
    const cell = this.setHeader(this.allocate(HEADER + units), 0, record, record, units);
    this.setCell(cell, column, word, from, from.view(), source);
  }

  /** The same for a cell of other entries. */
  addValueOf(record: number, from: Entries, source: number): void {
    const units = from.nextCell(source) - source;
    const cell = this.setHeader(this.allocate(HEADER + units), 0, record, record, units);
    this.copyUnits(cell, from, source, units);
  }

  /** Gives the entry's first cell. The caller sets cells that take so many `units`, and a position that is NaN. */
  setHeader(entry: number, group: number, position: number, record: number, units: number): number {
    const { words, doubles } = this;
    words[entry << 1] = group;
    words[(entry << 1) | 1] = HEADER + units;
    doubles[entry + 1] = position;
    doubles[entry + 2] = record;
    return entry + HEADER;
  }

  setDecimal(entry: number, position: Decimal): void {
    this.objects.set(entry + 1, position);
  }

  /** Takes what `wordFor` gave and the view of `from`, and gives the next cell. */
  setCell(cell: number, column: number, word: number, from: Cells, view: DataView, source: number): number {
    const { words } = this;
    const length = word >> LENGTH_SHIFT;
    // Nulls fall at random, so there is no branch on them: their first unit is copied to where the word then goes.
    const hasBytes = -length >> 31;
    const start = from.words[source << 1] & hasBytes;
    const to = (cell - hasBytes) << 1;
    words[to] = view.getInt32(start, true);
    words[to | 1] = view.getInt32((start + 4) | 0, true);
    if (length > UNIT_BYTES) this.copyRest(to, view, start, length);
    words[cell << 1] = column;
    words[(cell << 1) | 1] = word;
    if (word === OBJECT) this.objects.set(cell, from.get(source));
    return (cell + unitsOf(word)) | 0;
  }

  /** Makes a cell that has a value the only one of `into`, which has the same syntax. */
  loadCell(cell: number, into: Cells): void {
    const { words } = this;
    const word = words[cell * 2 + 1];
    into.clear();
    if (word === OBJECT) return into.setObject(0, this.objects.get(cell));
    const length = word >> LENGTH_SHIFT;
    if (length + CELL_SLACK > into.bytes.length) into.bytes = new Uint8Array(length * 2 + CELL_SLACK);
    const view = into.view();
    for (let at = 0, from = cell * 2 + 2; at < length; at += 4) view.setInt32(at, words[from++], true);
    into.words[0] = 0;
    into.words[1] = word;
  }

  addCopy(from: Entries, entry: number): void {
    const units = from.nextEntry(entry) - entry;
    this.copyUnits(this.allocate(units), from, entry, units);
  }

  /** The same for the entries from `start` up to `end`. */
  addRange(from: Entries, start: number, end: number): void {
    const shift = this.allocate(end - start) - start;
    this.words.set(from.words.subarray(start * 2, end * 2), (start + shift) * 2);
    if (from.hasObjects) this.copyObjects(from, start, end, shift);
  }

  /** Empties the list, and keeps its memory. */
  clear(): void {
    this.end = 0;
    if (this.hasObjects) this.objects.clear();
  }

  /** The result shares this list's memory. */
  pack(): PackedEntries {
    const packer = this.hasObjects ? new Packer() : undefined;
    packer?.value(this.objects);
    return { doubles: this.doubles.subarray(0, this.end), objects: packer?.finish() };
  }

  /** Makes room at the end, and gives where that starts. */
  allocate(units: number): number {
    const start = this.end;
    if ((this.end += units) > this.doubles.length) this.grow();
    return start;
  }

  private copyUnits(to: number, from: Entries, start: number, count: number): void {
    const { words } = this;
    const source = from.words;
    const shift = (to - start) << 1;
    for (let at = start << 1, end = (start + count) << 1; at < end; at += 2) {
      words[at + shift] = source[at];
      words[(at + shift) | 1] = source[at | 1];
    }
    if (from.hasObjects) this.copyObjects(from, start, start + count, to - start);
  }

  private copyRest(to: number, view: DataView, start: number, length: number): void {
    for (let at = UNIT_BYTES; at < length; at += 4)
      this.words[to + (at >> 2)] = view.getInt32(start + at, true);
  }

  private copyObjects({ objects }: Entries, start: number, end: number, shift: number): void {
    for (let unit = start; unit < end; unit++)
      if (objects.has(unit)) this.objects.set(unit + shift, objects.get(unit));
  }

  private grow(): void {
    const doubles = new Float64Array(this.end + (this.end >> 1) + HEADER);
    const words = new Int32Array(doubles.buffer);
    words.set(this.words);
    this.doubles = doubles;
    this.words = words;
  }
}
