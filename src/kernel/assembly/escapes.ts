// How CSV and JSON put text between quotes, and how database dumps escape it. Each function writes to `out` and gives
// where it stopped.
import { POSTGRES } from "./layout";
import { lanes } from "./registers";

const BACKSLASH = 0x5c;
const QUOTE = 0x22;
const LETTER_U = 0x75;
/** The letters that stand for the bytes from 8 on: "btn", none for the vertical tab, and "fr". */
const LETTERS: u64 = 0x7266006e7462;

export function matches(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

export function controls(bytes: v128): v128 {
  return i8x16.le_u(bytes, i8x16.splat(0x1f));
}

/** Copies a vector, and gives how many of its bytes come before `end` and before the first that is `marked`. */
function copyUnmarked(out: i32, at: i32, end: i32, marked: v128): i32 {
  v128.store(out, v128.load(at));
  return ctz(i8x16.bitmask(marked) | ~lanes(end - at));
}

function hexAt(at: i32): u32 {
  let value: u32 = 0;
  for (let digit = 0; digit < 4; digit++) {
    const byte = u32(load<u8>(at + digit));
    value = (value << 4) | ((byte & 15) + 9 * (byte >> 6));
  }
  return value;
}

function writeUtf8(out: i32, code: u32): i32 {
  const more = i32(code >= 0x80) + i32(code >= 0x800) + i32(code >= 0x10000);
  store<u8>(out, more ? (0xff80 >> more) | (code >> (6 * more)) : code);
  for (let left = more; left > 0; left--) store<u8>(++out, 0x80 | ((code >> (6 * (left - 1))) & 63));
  return out + 1;
}

/** The text of a valid JSON string's content; 0 if it holds half of a surrogate pair. */
export function unescapeJson(out: i32, at: i32, end: i32): i32 {
  while (at < end) {
    const plain = inline.always(copyUnmarked(out, at, end, matches(v128.load(at), BACKSLASH)));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    let code = u32(load<u8>(at, 1));
    at += 2;
    if (code == LETTER_U) {
      code = hexAt(at);
      at += 4;
      if (code >> 11 == 0x1b) {
        if (code >= 0xdc00 || load<u16>(at) != 0x755c || hexAt(at + 2) >> 10 != 0x37) return 0;
        code = 0x10000 + ((code & 0x3ff) << 10) + (hexAt(at + 2) & 0x3ff);
        at += 6;
      }
    } else if (code > u32(BACKSLASH)) code = 8 + ctz(i8x16.bitmask(matches(i64x2.splat(LETTERS), code)));
    out = inline.always(writeUtf8(out, code));
  }
  return out;
}

/** The text of a quoted cell's content. An escape before anything but a quote or an escape is text. */
export function unescapeCsv(out: i32, at: i32, end: i32, quote: i32, escape: i32): i32 {
  while (at < end) {
    const plain = inline.always(copyUnmarked(out, at, end, matches(v128.load(at), escape)));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    const next = i32(load<u8>(at, 1));
    at += i32(at + 1 < end && (next == quote || next == escape));
    store<u8>(out++, load<u8>(at++));
  }
  return out;
}

/** Writes text as `JSON.stringify` does, in at most six times its size and two bytes. */
export function quoteJson(out: i32, at: i32, end: i32): i32 {
  store<u8>(out++, QUOTE);
  while (at < end) {
    const bytes = v128.load(at);
    const marked = v128.or(controls(bytes), v128.or(matches(bytes, QUOTE), matches(bytes, BACKSLASH)));
    const plain = inline.always(copyUnmarked(out, at, end, marked));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    const byte = u32(load<u8>(at++));
    const letter = byte >= 0x20 ? byte : byte - 8 < 8 ? u32(LETTERS >> u64((byte - 8) << 3)) & 0xff : 0;
    store<u32>(out, BACKSLASH | ((letter ? letter : LETTER_U) << 8) | 0x30300000);
    store<u8>(out, 0x30 + (byte >> 4), 4);
    store<u8>(out, (byte & 15) + ((byte & 15) < 10 ? 0x30 : 0x57), 5);
    out += letter ? 2 : 6;
  }
  store<u8>(out, QUOTE);
  return out + 1;
}

/** Writes text as a quoted cell, in at most twice its size and two bytes. */
export function quoteCsv(out: i32, at: i32, end: i32, quote: i32, escape: i32): i32 {
  store<u8>(out++, quote);
  while (at < end) {
    const bytes = v128.load(at);
    const marked = v128.or(matches(bytes, quote), matches(bytes, escape));
    const plain = inline.always(copyUnmarked(out, at, end, marked));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    store<u8>(out, escape);
    store<u8>(out, load<u8>(at++), 1);
    out += 2;
  }
  store<u8>(out, quote);
  return out + 1;
}

/** The text of a dump's cell; 0 if it has an escape that PostgreSQL and MySQL do not read alike. */
export function unescapeDump(out: i32, at: i32, end: i32): i32 {
  while (at < end) {
    const plain = inline.always(copyUnmarked(out, at, end, matches(v128.load(at), BACKSLASH)));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    let code = u32(load<u8>(at, 1));
    at += 2;
    if (code == 0x74 || code == 0x6e || code == 0x72)
      code = 8 + ctz(i8x16.bitmask(matches(i64x2.splat(LETTERS), code)));
    else if (code - 0x30 < 10 || (code | 0x20) - 0x61 < 26) return 0;
    store<u8>(out++, code);
  }
  return out;
}

/** Writes text as a dump's cell, in at most twice its size; 0 if it has a control character other than a tab or a line break. */
export function escapeDump(out: i32, at: i32, end: i32, delimiter: i32, style: i32): i32 {
  while (at < end) {
    const bytes = v128.load(at);
    const marked = v128.or(controls(bytes), v128.or(matches(bytes, BACKSLASH), matches(bytes, delimiter)));
    const plain = inline.always(copyUnmarked(out, at, end, marked));
    out += plain;
    if ((at += plain) == end || plain == 16) continue;
    const byte = i32(load<u8>(at++));
    if (byte < 0x20 && byte != 0x09 && byte != 0x0a && byte != 0x0d) return 0;
    if (style == POSTGRES || byte != 0x09 || byte == delimiter) store<u8>(out++, BACKSLASH);
    store<u8>(out++, style == POSTGRES && byte < 0x20 ? i32(LETTERS >> u64((byte - 8) << 3)) : byte);
  }
  return out;
}
