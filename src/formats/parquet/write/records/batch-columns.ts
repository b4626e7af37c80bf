// From the cells that fills have left in a batch straight to a column's levels and values.
import * as typed from "../../../../fills/assembly/typed-cell.js";
import { type CellBatch, GONE } from "../../../../fills/batch/cell-batch.js";
import { CONSTANT, KIND, LENGTH_SHIFT, NULL, SPELLED, WRITTEN } from "../../../../fills/batch/cells.js";
import * as layout from "../../assembly/cells/layout.js";
import type { Shredder } from "./shredder.js";

/** Values are copied this many bytes at a time, which may be more than they have. */
const STEP = 8;
/** Records are added this many at a time. V8 would optimise a longer loop before it had seen its end, again and again. */
const RUN = 1 << 8;
/** If more than one cell in so many must become a JavaScript value, the generated loop is quicker. */
const UNUSUAL_SHARE = 16;

/** A column that may hold nulls, as assembly/cells/layout.ts describes it, and its place among a record's cells. */
export interface BatchColumn {
  readonly storage: number;
  readonly width: number;
  readonly code: number;
  readonly place: number;
  readonly shredder: Shredder;
}

export const isCopiedFromBatch = (storage: number): boolean =>
  storage === layout.TEXT || storage === layout.DIRECT || storage === layout.FLOAT32;

/** The second words of the cells that the last run has added, or-ed together. */
let seen = 0;

/** Each of these two adds records from `index` on, and gives the first that is not a usual one, or else `end`. */
function addNumbers({ cells, offsets }: CellBatch, column: BatchColumn, index: number, end: number): number {
  const { storage, width, code, place } = column;
  const { definitions, values } = column.shredder.leaves[0];
  let level = definitions.extend(end - index);
  let out = values.extend((end - index) * width + STEP);
  const [levels, target, source, { words }] = [definitions.memory, values.numbers, cells.view(), cells];
  let all = 0;
  for (; index < end; index++) {
    if (offsets[index] === GONE) continue;
    const cell = (offsets[index] + place) * 2;
    const word = words[cell + 1];
    // Nulls fall at random, so they take no branch.
    const present = -(word & KIND) >> 31;
    if ((((word & (KIND | (-1 << LENGTH_SHIFT))) ^ (SPELLED | (typed.SIZE << LENGTH_SHIFT))) & present) !== 0)
      break;
    const start = words[cell] & present;
    if (((source.getUint8(start) ^ typed.MARK) & present) !== 0) break;
    const own = source.getInt32(start + typed.SCALE - 1, true) >>> 8;
    const low = source.getInt32(start + typed.VALUE, true);
    const high = source.getInt32(start + typed.VALUE + 4, true);
    if (((own ^ code) & present) !== 0) {
      // A fill that widens a column of integers leaves their cells as they are.
      if (code >> 16 !== typed.DOUBLE || own >> 16 > typed.BIGINT) break;
      target.setFloat64(out, high * 2 ** 32 + (low >>> 0), true);
    } else if (storage === layout.FLOAT32) {
      target.setFloat32(out, source.getFloat64(start + typed.VALUE, true), true);
    } else {
      target.setInt32(out, low, true);
      target.setInt32(out + 4, high, true);
    }
    levels[level++] = present & 1;
    out += width & present;
    all |= word;
  }
  definitions.length = level;
  values.length = out;
  seen |= all;
  return index;
}

function addTexts({ cells, offsets }: CellBatch, column: BatchColumn, index: number, end: number): number {
  const { place } = column;
  const { definitions, values } = column.shredder.leaves[0];
  const [source, { words }] = [cells.view(), cells];
  let level = definitions.extend(end - index);
  let all = 0;
  for (; index < end; index++) {
    if (offsets[index] === GONE) continue;
    const cell = (offsets[index] + place) * 2;
    const word = words[cell + 1];
    if ((word & KIND) !== NULL) {
      const start = words[cell];
      const size = word >> LENGTH_SHIFT;
      if ((word & KIND) < SPELLED || (size > 0 && source.getUint8(start) === typed.MARK)) break;
      const out = values.extend(4 + size + STEP) + 4;
      const target = values.numbers;
      target.setInt32(out - 4, size, true);
      for (let at = 0; at < size; at += STEP) {
        target.setInt32(out + at, source.getInt32(start + at, true), true);
        target.setInt32(out + at + 4, source.getInt32(start + at + 4, true), true);
      }
      values.length -= STEP;
    }
    definitions.memory[level++] = Number((word & KIND) !== NULL);
    all |= word;
  }
  definitions.length = level;
  seen |= all;
  return index;
}

/**
 * Adds the records that are not gone, and says whether any cell has been written. It gives up, with undefined, if
 * many cells are unusual, and throws for a bad one.
 */
export function addBatchColumn(batch: CellBatch, column: BatchColumn): boolean | undefined {
  const { cells, offsets } = batch;
  const { shredder, place, storage } = column;
  const add = storage === layout.TEXT ? addTexts : addNumbers;
  const { definitions, values } = shredder.leaves[0];
  /** Where the last constant went, since the next is mostly the same. */
  let last = { constant: -1, start: 0, end: 0 };
  seen = 0;
  for (let index = 0, unusual = 0; index < offsets.length;) {
    const end = Math.min(index + RUN, offsets.length);
    if ((index = add(batch, column, index, end)) === end) continue;
    const cell = offsets[index++] + place;
    const constant = cells.kind(cell) === CONSTANT ? cells.start(cell) : -1;
    seen |= cells.words[cell * 2 + 1];
    if (constant >= 0 && constant === last.constant) {
      definitions.push(1);
      for (let at = last.start; at < last.end; at++) values.push(values.memory[at]);
      continue;
    }
    if (++unusual > RUN + index / UNUSUAL_SHARE) return undefined;
    const start = values.length;
    shredder.add(cells.get(cell));
    last = { constant, start, end: values.length };
  }
  return (seen & WRITTEN) !== 0;
}
