// Snappy and LZ4 find their matches alike, and differ in how they spell them.
import { copy, writeVarint } from "./bytes";
import { MATCH_TABLE_SIZE } from "./layout";

/** LZ4 wants no match to start within twelve bytes of the end, or to reach the last five. */
const NO_MATCH = 16;
const LAST_LITERALS = 5;

function snappyLiteral(out: i32, from: i32, size: i32): i32 {
  if (size <= 60) store<u8>(out, (size - 1) << 2);
  else {
    const extra = (39 - clz(size - 1)) >> 3;
    store<u8>(out, (59 + extra) << 2);
    store<i32>(out, size - 1, 1);
    out += extra;
  }
  inline.always(copy(out + 1, from, size));
  return out + size + i32(size > 0);
}

function snappyCopy(out: i32, distance: i32, size: i32): i32 {
  for (; size > 64; out += 3, size -= 60) store<i32>(out, (59 << 2) | 2 | (distance << 8));
  return inline.always(shortCopy(out, distance, size));
}

function shortCopy(out: i32, distance: i32, size: i32): i32 {
  const isNear = ((size - 12) & (distance - 2048)) >> 31;
  const near = ((size - 4) << 2) | 1 | ((distance >> 3) & 0xe0);
  const far = ((size - 1) << 2) | 2;
  store<i32>(out, (far ^ ((far ^ near) & isNear)) | (distance << 8));
  return out + 3 + isNear;
}

function lz4Length(out: i32, length: i32): i32 {
  if (length < 15) return out;
  for (length -= 15; length >= 255; length -= 255) store<u8>(out++, 255);
  store<u8>(out, length);
  return out + 1;
}

/** A size of 0 ends the block. */
function lz4Sequence(out: i32, from: i32, literals: i32, distance: i32, size: i32): i32 {
  store<u8>(out, (min(literals, 15) << 4) | (size ? min(size - 4, 15) : 0));
  out = lz4Length(out + 1, literals);
  inline.always(copy(out, from, literals));
  if (!size) return out + literals;
  store<u16>(out + literals, distance);
  return lz4Length(out + literals + 2, size - 4);
}

/** It hashes the first `count` bytes of the word. */
function slotOf(table: i32, word: u64, count: i32): i32 {
  return table + (i32(((word << u64(64 - (count << 3))) * 0x9e3779b185ebca87) >> 50) << 1);
}

function compress(start: i32, end: i32, out: i32, table: i32, isSnappy: bool): i32 {
  memory.fill(table, 0, MATCH_TABLE_SIZE);
  const limit = end - NO_MATCH;
  const matchLimit = end - LAST_LITERALS - 8;
  let literals = start;
  // The table holds the low 16 bits of each position, which is all that a distance needs.
  for (let at = start + 1, misses = 0; at < limit;) {
    const word = load<u64>(at);
    // Matches of four bytes save almost nothing and take as long as any, so six are hashed.
    const slot = inline.always(slotOf(table, word, 6));
    const distance = (at - start - i32(load<u16>(slot))) & 0xffff;
    store<u16>(slot, at - start);
    let different = word ^ load<u64>(at - distance);
    if (u32(different) | u32(distance == 0)) {
      // The longer nothing matches, the more is skipped.
      at += 1 + (misses++ >> 3);
      continue;
    }
    let matched = at;
    while (!different && matched + 8 <= matchLimit) {
      matched += 8;
      different = load<u64>(matched) ^ load<u64>(matched - distance);
    }
    matched += i32(ctz(different) >> 3);
    out = isSnappy
      ? inline.always(
          snappyCopy(inline.always(snappyLiteral(out, literals, at - literals)), distance, matched - at),
        )
      : lz4Sequence(out, literals, at - literals, distance, matched - at);
    literals = at = matched;
    misses = 0;
  }
  return isSnappy
    ? snappyLiteral(out, literals, end - literals)
    : lz4Sequence(out, literals, end - literals, 0, 0);
}

/** Each gives where its output ends, which is at most a sixth and 32 bytes more than its input. */
export function snappy(start: i32, end: i32, out: i32, table: i32): i32 {
  return inline.always(compress(start, end, writeVarint(out, end - start), table, true));
}

export function lz4(start: i32, end: i32, out: i32, table: i32): i32 {
  return inline.always(compress(start, end, out, table, false));
}

function matchValues(start: i32, end: i32, width: i32, out: i32, table: i32): i32 {
  for (let at = start; at < end;) {
    const size = width ? width : 4 + load<i32>(at);
    const word = load<u64>(at);
    // A string's length and three letters; or the low bytes of a number, in which a decimal fraction repeats.
    const slot = inline.always(slotOf(table, word, width ? 5 : 7));
    const distance = (at - start - i32(load<u16>(slot))) & 0xffff;
    store<u16>(slot, at - start);
    let same = i32(ctz(word ^ load<u64>(at - distance)) >> 3);
    if (!width) {
      same += i32(ctz(load<u64>(at, 8) ^ load<u64>(at - distance, 8)) >> 3) & -(same >> 3);
      same = size + ((same - size) & ((same - size) >> 31));
    }
    const isMatch = ((3 - same) & -distance) >> 31;
    out += (inline.always(shortCopy(out, distance, same)) - out) & isMatch;
    const from = at + (same & isMatch);
    const rest = at + size - from;
    if (!width && rest > 16) out = snappyLiteral(out, from, rest);
    else {
      store<u8>(out, (rest - 1) << 2);
      store<u64>(out, load<u64>(from), 1);
      if (!width) store<u64>(out, load<u64>(from, 8), 9);
      out += rest + i32(rest > 0);
    }
    at += size;
  }
  return out;
}

/**
 * Snappy for a page that has strings or eight-byte numbers from `values` on. It tries one match for each, at its
 * start, and takes no branch on the outcome. Its output is at most a quarter and 32 bytes more than its input.
 */
export function snappyValues(start: i32, values: i32, end: i32, width: i32, out: i32, table: i32): i32 {
  out = writeVarint(out, end - start);
  out = compress(start, values, out, table, true);
  memory.fill(table, 0, MATCH_TABLE_SIZE);
  return width
    ? inline.always(matchValues(values, end, 8, out, table))
    : inline.always(matchValues(values, end, 0, out, table));
}
