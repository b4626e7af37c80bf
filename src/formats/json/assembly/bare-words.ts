import { copy } from "./omit-nulls";
import { BACKSLASH, byteAt, COLON, COMMA } from "./scan";
import { bitsOf, insideStrings, startOutsideStrings } from "./strings";

const LF: u32 = 0x0a;
/** "null", "NaN" and "Infinity", as little-endian words. */
const NULL: u32 = 0x6c6c756e;
const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

/** A brace and its bracket differ in one bit. */
function isBoundary(at: usize, bracket: u32): bool {
  const byte = byteAt(at);
  return byte <= 0x20 || byte == COMMA || byte == COLON || (byte | 0x20) == bracket;
}

/**
 * Copies JSON text to `out` with `null` for its bare words, as ../read/bare-words.ts does, and gives the copy's end.
 * `words` has a bit for each that counts: NaN, Infinity, -Infinity. The text starts outside a string, and 64 zero bytes
 * follow it. The byte at `limit` is left as 1 if it ends inside one.
 */
export function replaceBareWords(first: usize, limit: usize, out: usize, words: u32): usize {
  startOutsideStrings();
  let copied = first;
  let inside: u64 = 0;
  for (let at = first; at < limit;) {
    inside = inline.always(insideStrings(at, inline.always(bitsOf(at, BACKSLASH, 0))));
    // No string holds a line feed, so one that is never closed spoils only its own line.
    const breaks = inline.always(bitsOf(at, LF, 0)) & inside;
    const letters = inline.always(bitsOf(at, 0x4e, 0)) | inline.always(bitsOf(at, 0x49, 0));
    for (let marks = letters & ~inside & (breaks - 1) & ~breaks; marks; marks &= marks - 1) {
      const letter = at + usize(ctz(marks));
      const isNaN = (load<u32>(letter) & 0xffffff) == NAN;
      if (!isNaN && load<u64>(letter) != INFINITY) continue;
      const start = letter - usize(!isNaN && byteAt(letter - 1) == 0x2d);
      const end = letter + (isNaN ? 3 : 8);
      const word: u32 = isNaN ? 1 : start == letter ? 2 : 4;
      if ((words & word) == 0 || !isBoundary(start - 1, 0x7b) || !isBoundary(end, 0x7d)) continue;
      out = copy(copied, start, out);
      store<u32>(out, NULL);
      out += 4;
      copied = end;
    }
    if (breaks == 0) at += 64;
    else {
      at += usize(ctz(breaks)) + 1;
      inside = 0;
      startOutsideStrings();
    }
  }
  store<u8>(limit, u8(inside >> 63));
  return copy(copied, limit, out);
}
