// While a column has few different texts, each is counted by name, since it may be a disguised null. A column of
// categories stays so for good, so the short ones are counted here without a call, and reported once for each block.
import { countCells } from "./fallback";
import { KNOWN_TEXTS_SIZE, MAX_NON_NUMBERS } from "./figures";
import { boundOf } from "./tile";

// A column's table has eight of each of these. A key is a cell's bytes, then zeros, and its length in the last byte.
const KEYS = 0;
const HASHES = 128;
const COUNTS = 160;
const MAX_LENGTH: u32 = 15;

let tables: usize = 0;

export function placeKnownTexts(address: usize): void {
  tables = address;
}

function tableOf(column: i32): usize {
  return tables + column * KNOWN_TEXTS_SIZE;
}

/** A cell that is too long gets a key that no table holds. */
function keyOf(start: usize, length: u32): v128 {
  const size = i8(min(length, MAX_LENGTH + 1));
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return i8x16.replace_lane(v128.and(v128.load(start), i8x16.lt_u(lanes, i8x16.splat(size))), 15, size);
}

/** Never 0, which marks a free place. */
function hashOf(key: v128): i32 {
  const mixed = (i64x2.extract_lane(key, 0) + i64x2.extract_lane(key, 1) * 31) * 0x1e3779b97f4a7c15;
  return i32(mixed >> 32) | 1;
}

/** The first place with this hash, or MAX_NON_NUMBERS. */
function placeOf(table: usize, hash: i32): i32 {
  const wanted = i32x4.splat(hash);
  const low = i32x4.bitmask(i32x4.eq(v128.load(table, HASHES), wanted));
  const high = i32x4.bitmask(i32x4.eq(v128.load(table, HASHES + 16), wanted));
  return ctz(low | (high << 4) | (1 << MAX_NON_NUMBERS));
}

/** Counts the cell if its column's table has it. */
function countKnown(table: usize, key: v128): bool {
  const place = inline.always(placeOf(table, inline.always(hashOf(key)))) & (MAX_NON_NUMBERS - 1);
  const isKnown = i8x16.all_true(i8x16.eq(v128.load(table + (place << 4), KEYS), key));
  store<i32>(table + (place << 2), load<i32>(table + (place << 2), COUNTS) + i32(isKnown), COUNTS);
  return isKnown;
}

/** Gives back the bits of the cells that the table lacks. */
export function sweepKnownTexts(column: i32, cells: u32, offset: usize): u32 {
  const table = tableOf(column);
  let known: u32 = 0;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const start = load<usize>(bound) + 1;
    const key = inline.always(keyOf(start, load<u32>(bound, 4) - start));
    known |= u32(inline.always(countKnown(table, key))) << ctz(left);
  }
  return cells ^ known;
}

/** Counts a cell that is surely text, unless it is too long or the table is full. */
export function countText(column: i32, start: usize, end: usize): bool {
  const table = tableOf(column);
  const key = keyOf(start, u32(end - start));
  if (countKnown(table, key)) return true;
  const free = placeOf(table, 0);
  if (free == MAX_NON_NUMBERS || end - start > MAX_LENGTH || placeOf(table, hashOf(key)) < free) return false;
  v128.store(table + (free << 4), key, KEYS);
  store<i32>(table + (free << 2), hashOf(key), HASHES);
  store<i32>(table + (free << 2), 1, COUNTS);
  return true;
}

export function flushKnownTexts(column: i32): void {
  const table = tableOf(column);
  for (let place = 0; place < MAX_NON_NUMBERS; place++) {
    const key = table + KEYS + (place << 4);
    const count = load<i32>(table + (place << 2), COUNTS);
    if (count > 0) countCells(column, key, key + load<u8>(key, 15), count);
    store<i32>(table + (place << 2), 0, COUNTS);
  }
}
