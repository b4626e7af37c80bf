import { withRoom } from "../../core/arrays.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { type PackedCells, packCells, unpackCells } from "../batch/cell-batch.js";
import { Cells, type CellSyntax } from "../batch/cells.js";
import { type Packed, Packer, Unpacker } from "../batch/packing.js";
import { type Position, Positions } from "../neighbour/position.js";

const ENTRY_BYTES = 24;
const CELL_BYTES = 12;
/** About what a value that has no spelling, or a position that is no number, takes of the heap. */
const OBJECT_BYTES = 96;

/** Entries in a form that survives a structured clone. */
export interface PackedEntries extends Pick<Entries, "groups" | "records" | "starts" | "columns"> {
  readonly numbers: Float64Array;
  readonly decimals: Packed;
  readonly cells: PackedCells;
}

/** A list of what is sorted. An entry is a group, a position, the number of a record, and some cells of that record. */
export class Entries {
  count = 0;
  groups: Int32Array = new Int32Array(0);
  positions = new Positions();
  records: Float64Array = new Float64Array(0);
  /** Each entry's first cell, and then the number of all the cells. */
  starts: Int32Array = new Int32Array(1);
  /** By cell: the number of its column. */
  columns: Int32Array = new Int32Array(0);
  cells: Cells;
  private decimalCount = 0;

  constructor(syntax: CellSyntax) {
    this.cells = new Cells(syntax, new Int32Array(0));
  }

  static unpack(
    { groups, numbers, decimals, records, starts, columns, cells }: PackedEntries,
    syntax: CellSyntax,
  ): Entries {
    const entries = new Entries(syntax);
    entries.count = groups.length;
    entries.groups = groups;
    entries.positions = new Positions(numbers, new Unpacker(decimals).value() as Decimal[]);
    entries.records = records;
    entries.starts = starts;
    entries.columns = columns;
    entries.cells = unpackCells(cells, syntax);
    return entries;
  }

  /** About how much memory they take. */
  get size(): number {
    const { count, starts, cells } = this;
    const objects = cells.objects.length + this.decimalCount;
    return count * ENTRY_BYTES + starts[count] * CELL_BYTES + cells.size + objects * OBJECT_BYTES;
  }

  /** Adds an entry, and gives the first of its cells. The caller sets each of those, and its column. */
  add(group: number, position: Position, record: number, cellCount: number): number {
    const entry = this.count++;
    const first = this.starts[entry];
    if (entry + 2 > this.groups.length || first + cellCount > this.columns.length)
      this.grow(first + cellCount);
    this.groups[entry] = group;
    if (typeof position === "number") this.positions.numbers[entry] = position;
    else this.setDecimal(entry, position);
    this.records[entry] = record;
    this.starts[entry + 1] = first + cellCount;
    return first;
  }

  addCopy(from: Entries, entry: number): void {
    const start = from.starts[entry];
    const end = from.starts[entry + 1];
    const first = this.add(from.groups[entry], from.positions.get(entry), from.records[entry], end - start);
    for (let source = start, cell = first; source < end; source++, cell++) {
      this.columns[cell] = from.columns[source];
      this.cells.copy(cell, from.cells, source);
    }
  }

  /** Empties the list, and keeps its memory. */
  clear(): void {
    if (this.decimalCount > 0) this.positions = new Positions(this.positions.numbers);
    this.count = this.decimalCount = 0;
    this.cells.clear();
  }

  /** The result shares this list's memory. */
  pack(): PackedEntries {
    const { count, starts, positions } = this;
    const packer = new Packer();
    packer.value(positions.decimals);
    const cells = packCells(this.cells, true);
    return {
      groups: this.groups.subarray(0, count),
      numbers: positions.numbers.subarray(0, count),
      decimals: packer.finish(),
      records: this.records.subarray(0, count),
      starts: starts.subarray(0, count + 1),
      columns: this.columns.subarray(0, starts[count]),
      cells: { ...cells, words: cells.words.subarray(0, starts[count] * 2) },
    };
  }

  private setDecimal(entry: number, position: Decimal): void {
    this.positions.set(entry, position);
    this.decimalCount++;
  }

  private grow(cellCount: number): void {
    const size = this.count + 1;
    this.groups = withRoom(this.groups, size);
    this.positions.reserve(size);
    this.records = withRoom(this.records, size);
    this.starts = withRoom(this.starts, size);
    this.columns = withRoom(this.columns, cellCount);
    this.cells.reserve(cellCount);
  }
}
