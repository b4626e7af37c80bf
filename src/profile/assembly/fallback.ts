// The cells that the kernel leaves to JavaScript. They repeat a great deal (NA, true, US), so each is asked
// about once and then counted here, until another takes its slot or the block ends.
import { hashOf } from "./watchlist";

/** Counts `count` cells that are written like this one, and tells whether they are values. */
export declare function countCells(column: i32, start: usize, end: usize, count: i32): bool;

const SLOT_BITS = 12;
const SLOT_SIZE = 16;
const SLOTS = memory.data(SLOT_SIZE << SLOT_BITS);

// The fields of a slot. A free one has a length of 0.
const START = 0;
const LENGTH = 4;
const COLUMN = 8;
/** Twice the cells not yet reported, plus 1 if they are values. */
const STATE = 12;

function evict(slot: usize): void {
  const start = load<u32>(slot, START);
  const count = load<i32>(slot, STATE) >> 1;
  if (count > 0) countCells(load<i32>(slot, COLUMN), start, start + load<u32>(slot, LENGTH), count);
  v128.store(slot, i32x4.splat(0));
}

/** Counts a cell that is not empty, and tells whether it is a value. */
export function countInJavaScript(column: i32, start: usize, end: usize): bool {
  const length = u32(end - start);
  const slot =
    SLOTS + ((u32(hashOf(start, end) >> 32) + column * 0x9e3779b1) >> (32 - SLOT_BITS)) * SLOT_SIZE;
  if (
    load<u32>(slot, LENGTH) == length &&
    load<i32>(slot, COLUMN) == column &&
    memory.compare(load<u32>(slot, START), start, length) == 0
  ) {
    store<i32>(slot, load<i32>(slot, STATE) + 2, STATE);
  } else {
    evict(slot);
    store<u32>(slot, start, START);
    store<u32>(slot, length, LENGTH);
    store<i32>(slot, column, COLUMN);
    store<i32>(slot, i32(countCells(column, start, end, 1)), STATE);
  }
  return (load<i32>(slot, STATE) & 1) != 0;
}

export function flushCounts(): void {
  for (let slot = 0; slot < 1 << SLOT_BITS; slot++) evict(SLOTS + slot * SLOT_SIZE);
}
