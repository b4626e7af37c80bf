import { allowBreaks, byteAt, COMMA, OPEN_OBJECT, QUOTE, skipSpace } from "./scan";

const LF: u32 = 0x0a;

/** One bit for each of the 64 bytes at `at` that equals `byte` once the bits of `loose` are set in it. */
function bitsOf(at: usize, byte: u32, loose: u8): u64 {
  const wanted = i8x16.splat(<i8>byte);
  const set = i8x16.splat(loose);
  return (
    u64(i8x16.bitmask(i8x16.eq(v128.or(v128.load(at), set), wanted))) |
    (u64(i8x16.bitmask(i8x16.eq(v128.or(v128.load(at, 16), set), wanted))) << 16) |
    (u64(i8x16.bitmask(i8x16.eq(v128.or(v128.load(at, 32), set), wanted))) << 32) |
    (u64(i8x16.bitmask(i8x16.eq(v128.or(v128.load(at, 48), set), wanted))) << 48)
  );
}

/** Whether only what belongs between two records lies between `end` and `next`. */
function isGap(end: usize, next: usize, inArray: bool): bool {
  const at = skipSpace(end);
  return inArray ? byteAt(at) == COMMA && skipSpace(at + 1) == next : at == next;
}

/**
 * Counts brackets from the object at `first`, and gives the start of the last record before `limit`, after which
 * 64 bytes must be zero. It stops early at anything that ../walker.ts has a rule for, so the two always agree.
 */
export function lastStart(first: usize, limit: usize, inArray: bool): usize {
  allowBreaks(true);
  let start = first;
  let end = first;
  let depth = 0;
  let wasInside: u64 = 0;
  let wasEscaping: u64 = 0;
  for (let at = first; at < limit; at += 64) {
    const backslashes = inline.always(bitsOf(at, 0x5c, 0));
    let escaped = wasEscaping;
    wasEscaping = 0;
    for (let rest = backslashes & ~escaped; rest;) {
      const bit = rest & (~rest + 1);
      escaped |= bit << 1;
      wasEscaping = bit >> 63;
      rest &= ~(bit | (bit << 1));
    }
    let inside = inline.always(bitsOf(at, QUOTE, 0)) & ~escaped;
    for (let shift: u64 = 1; shift < 64; shift <<= 1) inside ^= inside << shift;
    inside ^= wasInside;
    wasInside = u64(i64(inside) >> 63);
    if ((inline.always(bitsOf(at, LF, 0)) & inside) | (backslashes & ~inside)) return start;

    // A brace and its bracket differ in one bit.
    const opening = inline.always(bitsOf(at, OPEN_OBJECT, 0x20));
    for (let marks = (opening | inline.always(bitsOf(at, 0x7d, 0x20))) & ~inside; marks; marks &= marks - 1) {
      const mark = at + usize(ctz(marks));
      if (((opening >> ctz(marks)) & 1) == 0) {
        if (--depth < 0) return start;
        end = mark + 1;
      } else if (depth++ > 0) {
        if (!inArray && byteAt(mark - 1) == LF) return start;
      } else if (mark != first) {
        if (byteAt(mark) != OPEN_OBJECT || byteAt(end - 1) != 0x7d || !isGap(end, mark, inArray))
          return start;
        start = mark;
      }
    }
  }
  return start;
}
