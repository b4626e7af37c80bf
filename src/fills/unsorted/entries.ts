import type { Decimal } from "../../types/decimal/decimal.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { CellSyntax } from "../batch/cell-syntax.js";
import { CELL_SLACK, Cells, KIND, LENGTH_SHIFT, missingBit, NULL, OBJECT, SPELLED } from "../batch/cells.js";
import { type Packed, Packer, Unpacker } from "../batch/packing.js";
import type { Position } from "../axis/position.js";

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
const unitsOf = (word: number): number => 1 + (((word >> LENGTH_SHIFT) + 7) >> 3);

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
    return this.end * 8 + this.objects.size * OBJECT_BYTES;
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

  /** How many units `setCell` takes for that cell. */
  unitsFor(from: Cells, source: number): number {
    return unitsOf(this.wordFor(from, source));
  }

  /** Adds an entry, and gives its first cell. The caller sets cells that take so many `units`. */
  add(group: number, position: Position, record: number, units: number): number {
    const entry = this.allocate(HEADER + units);
    this.words[entry * 2] = group;
    this.words[entry * 2 + 1] = HEADER + units;
    this.doubles[entry + 1] = typeof position === "number" ? position : NaN;
    if (typeof position !== "number") this.objects.set(entry + 1, position);
    this.doubles[entry + 2] = record;
    return entry + HEADER;
  }

  /** Gives the next cell. A NaN that counts as missing becomes a null. */
  setCell(cell: number, column: number, from: Cells, source: number): number {
    const { words } = this;
    const word = this.wordFor(from, source);
    const next = cell + unitsOf(word);
    words[cell * 2] = column;
    words[cell * 2 + 1] = word;
    if (word === OBJECT) this.objects.set(cell, from.get(source));
    const view = from.view();
    for (let to = cell * 2 + 2, at = from.start(source); to < next * 2; to += 2, at += 8) {
      words[to] = view.getInt32(at, true);
      words[to + 1] = view.getInt32(at + 4, true);
    }
    return next;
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
    const source = from.words;
    const length = source[entry * 2 + 1];
    const shift = this.allocate(length) - entry;
    const { words } = this;
    for (let at = entry * 2, end = (entry + length) * 2; at < end; at += 2) {
      words[at + shift * 2] = source[at];
      words[at + shift * 2 + 1] = source[at + 1];
    }
    if (from.objects.size === 0) return;
    for (let unit = entry + 1; unit < entry + length; unit++)
      if (from.objects.has(unit)) this.objects.set(unit + shift, from.objects.get(unit));
  }

  /** Empties the list, and keeps its memory. */
  clear(): void {
    this.end = 0;
    if (this.objects.size > 0) this.objects.clear();
  }

  /** The result shares this list's memory. */
  pack(): PackedEntries {
    const packer = this.objects.size > 0 ? new Packer() : undefined;
    packer?.value(this.objects);
    return { doubles: this.doubles.subarray(0, this.end), objects: packer?.finish() };
  }

  /** Nulls fall at random, so a null's word is made without a branch. */
  private wordFor(from: Cells, source: number): number {
    const word = from.words[source * 2 + 1];
    const hasValue = missingBit(word) - 1;
    const kept = word & hasValue & ((-1 << LENGTH_SHIFT) | KIND);
    const isObject = ((kept & KIND) - OBJECT) >>> 0 < SPELLED - OBJECT;
    return isObject || from.syntax !== this.syntax ? OBJECT & hasValue : kept;
  }

  private allocate(units: number): number {
    const start = this.end;
    if ((this.end += units) <= this.doubles.length) return start;
    const doubles = new Float64Array(this.end + (this.end >> 1) + HEADER);
    const words = new Int32Array(doubles.buffer);
    words.set(this.words);
    this.doubles = doubles;
    this.words = words;
    return start;
  }
}
