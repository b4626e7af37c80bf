import { withRoom } from "../../core/arrays.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { ABSENT, Cells, KIND, LENGTH_SHIFT, SPELLED } from "../batch/cells.js";
import { type Amount, readShort, Short } from "../numbers/amount.js";
import type { Numbers } from "../numbers/arithmetic.js";

/** In `states`: the cell is missing, or its number is among `others`. Any other state is a short number's. */
export const MISSING = 1;
const OTHER = 2;
const PLAIN = 4;
const SCALE_SHIFT = 3;

/**
 * The cells that a fill looks at in one batch, column after column. Operators run over these arrays in short
 * loops, which is several times quicker than going record by record. They are used again for each batch.
 */
export class Vectors {
  count = 0;
  records = new Int32Array(0);
  cells = new Int32Array(0);
  states = new Uint8Array(0);
  /** The units of a short number, or a double. */
  private numbers = new Float64Array(0);
  private readonly others = new Map<number, Decimal>();
  private readonly short = new Short(0, 0, true);

  clear(): void {
    this.count = 0;
    if (this.others.size > 0) this.others.clear();
  }

  reserve(more: number): void {
    const size = this.count + more;
    if (size <= this.records.length) return;
    this.records = withRoom(this.records, size);
    this.cells = withRoom(this.cells, size);
    this.states = withRoom(this.states, size);
    this.numbers = withRoom(this.numbers, size);
  }

  /** Adds the cell at `place` of each record. If it is `optional`, records that lack it are passed over. */
  addColumn({ cells: { words }, offsets }: CellBatch, place: number, optional: boolean): void {
    this.reserve(offsets.length);
    const { records, cells, states } = this;
    let { count } = this;
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      const cell = offsets[record] + place;
      const kind = words[cell * 2 + 1] & KIND;
      if (optional && kind === ABSENT) continue;
      records[count] = record;
      cells[count] = cell;
      // Nulls fall at random, so a branch on them would often be mispredicted.
      states[count++] = (kind - ABSENT - 1) >>> 31;
    }
    this.count = count;
  }

  /** Adds one cell, for which there is room. */
  add(from: Cells, record: number, cell: number): void {
    this.records[this.count] = record;
    this.cells[this.count] = cell;
    this.states[this.count++] = from.kind(cell) <= ABSENT ? MISSING : 0;
  }

  /** Reads the values of a range as numbers. NaN is marked as missing, and `fail` is told of what is no number. */
  readNumbers(
    source: Cells,
    from: number,
    to: number,
    reader: Numbers,
    fail: (item: number, error: unknown) => void,
  ): void {
    const { cells, states, numbers, short } = this;
    const { words, bytes } = source;
    const { point } = source.syntax;
    const maxScale = point !== 0 && reader.kind === "exact" ? reader.maxScale : -1;
    const alwaysPlain = reader.kind === "exact" && !reader.untyped;
    for (let item = from; item < to; item++) {
      if (states[item] === MISSING) continue;
      const start = words[cells[item] * 2];
      const word = words[cells[item] * 2 + 1];
      if (
        maxScale >= 0 &&
        (word & KIND) === SPELLED &&
        readShort(bytes, start, start + (word >> LENGTH_SHIFT), point, short) &&
        short.scale <= maxScale
      ) {
        numbers[item] = short.units;
        states[item] = (short.scale << SCALE_SHIFT) | (short.plain || alwaysPlain ? PLAIN : 0);
      } else this.readNumber(source, item, reader, fail);
    }
  }

  /** What `readNumbers` found in an exact column. A short number is good until the next call. */
  amountAt(item: number): Amount {
    const state = this.states[item];
    if (state === OTHER) return this.others.get(item) as Decimal;
    const { short } = this;
    short.units = this.numbers[item];
    short.scale = state >> SCALE_SHIFT;
    short.plain = (state & PLAIN) !== 0;
    return short;
  }

  doubleAt(item: number): number {
    return this.numbers[item];
  }

  private readNumber(
    source: Cells,
    item: number,
    reader: Numbers,
    fail: (item: number, error: unknown) => void,
  ): void {
    try {
      const number = reader.readCell(source, this.cells[item]);
      if (number === null) this.states[item] = MISSING;
      else if (typeof number === "number") this.numbers[item] = number;
      else if (number instanceof Short) {
        this.numbers[item] = number.units;
        this.states[item] = (number.scale << SCALE_SHIFT) | (number.plain ? PLAIN : 0);
      } else {
        this.others.set(item, number);
        this.states[item] = OTHER;
      }
    } catch (error) {
      fail(item, error);
    }
  }
}
