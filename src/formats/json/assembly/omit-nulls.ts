import { allowBreaks, BACKSLASH, byteAt, COLON, COMMA, QUOTE, skipSpace } from "./scan";
import { bitsOf, insideStrings, startOutsideStrings } from "./strings";

const LETTER_N: u32 = 0x6e;

export function skipSpaceBack(end: usize): usize {
  while (byteAt(end - 1) <= 0x20) end--;
  return end;
}

/** Where the key whose closing quote is at `at` starts. Every quote inside it follows a backslash. */
function keyStart(at: usize): usize {
  do at--;
  while (byteAt(at) != QUOTE || byteAt(at - 1) == BACKSLASH);
  return at;
}

export function copy(from: usize, end: usize, to: usize): usize {
  for (let offset: usize = 0; from + offset < end; offset += 16)
    v128.store(to + offset, v128.load(from + offset));
  return to + (end - from);
}

/**
 * Copies whole records of valid JSON to `out` without their null members, as ../write/omit-nulls.ts does, and gives
 * the copy's end. The 64 bytes after `limit` must be zero.
 */
export function omitNulls(first: usize, limit: usize, out: usize): usize {
  allowBreaks(true);
  startOutsideStrings();
  let copied = first;
  for (let at = first; at < limit; at += 64) {
    const inside = inline.always(insideStrings(at, inline.always(bitsOf(at, BACKSLASH, 0))));
    for (let nulls = inline.always(bitsOf(at, LETTER_N, 0)) & ~inside; nulls; nulls &= nulls - 1) {
      const value = at + usize(ctz(nulls));
      const colon = skipSpaceBack(value) - 1;
      if (byteAt(colon) != COLON) continue;
      const key = keyStart(skipSpaceBack(colon) - 1);
      out = copy(copied, key, out);
      copied = value + 4;
      const before = skipSpaceBack(out) - 1;
      if (byteAt(before) == COMMA) out = skipSpaceBack(before);
      else if (byteAt(skipSpace(copied)) == COMMA) copied = skipSpace(skipSpace(copied) + 1);
    }
  }
  return copy(copied, limit, out);
}
