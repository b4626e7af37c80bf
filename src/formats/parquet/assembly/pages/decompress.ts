// Snappy and LZ4. Each function gives where its output ends, or 0 if its input is damaged. Neither writes more than
// SLACK past `outEnd`.
import { copy } from "./bytes";

/** Repeats earlier output, which the copy may overlap. */
function repeat(out: i32, distance: i32, size: i32): void {
  if (distance >= 8)
    for (let done = 0; done < size; done += 8) store<u64>(out + done, load<u64>(out + done - distance));
  else for (let done = 0; done < size; done++) store<u8>(out + done, load<u8>(out + done - distance));
}

/** A short element and the tag after it lie within this many bytes. */
const SHORT_ELEMENT = 24;

/** Takes the elements that follow the length. It may stop once its output has reached `enough`. */
export function unsnappy(at: i32, end: i32, start: i32, outEnd: i32, enough: i32): i32 {
  let out = start;
  const atLimit = end - SHORT_ELEMENT;
  const outLimit = min(outEnd - 16, enough);
  while (at < end && out < enough) {
    let word = load<i32>(at);
    // Literals and copies alternate at random, so a short one of either kind is done without a branch.
    while (at < atLimit && out < outLimit) {
      const kind = word & 3;
      const high = (word >> 2) & 63;
      const following = at + select<i32>(kind + 1, high + 2, kind);
      const isNear = -i32(kind == 1);
      const size = (high & (~isNear | 7)) + (isNear & 3) + 1;
      const distance = ((word >> 8) & (0xffff >> (isNear & 8))) | ((word << 3) & 0x700 & isNear);
      const from = select<i32>(out - distance, at + 1, kind);
      if (((16 - size) | (((distance - size) | (from - start) | (2 - kind)) & (-kind >> 31))) < 0) break;
      word = load<i32>(following);
      const second = load<u64>(from, 8);
      store<u64>(out, load<u64>(from));
      store<u64>(out, second, 8);
      at = following;
      out += size;
    }
    const kind = word & 3;
    const next = load<i32>(at, 1);
    let size = kind == 1 ? ((word >> 2) & 7) + 4 : ((word >> 2) & 63) + 1;
    if (kind == 0) {
      const extra = max(size - 60, 0);
      if (extra) size = (next & (-1 >>> (32 - 8 * extra))) + 1;
      at += 1 + extra;
      if (size <= 0 || size > end - at || size > outEnd - out) return 0;
      copy(out, at, size);
      at += size;
    } else {
      const distance = kind == 3 ? next : kind == 2 ? next & 0xffff : (next & 0xff) | ((word << 3) & 0x700);
      at += kind + 1 + i32(kind == 3);
      if (at > end || distance <= 0 || distance > out - start || size > outEnd - out) return 0;
      inline.always(repeat(out, distance, size));
    }
    out += size;
  }
  return at == end || enough < outEnd ? out : 0;
}

let lengthEnd = 0;

/** An LZ4 length whose four bits in the token may go on in further bytes. It is -1 if they do not end. */
function longLength(length: i32, at: i32, end: i32): i32 {
  if (length == 15) {
    let byte = 255;
    for (; byte == 255; length += byte) {
      if (at >= end || length >> 30) return -1;
      byte = i32(load<u8>(at++));
    }
  }
  lengthEnd = at;
  return length;
}

export function unlz4(at: i32, end: i32, start: i32, outEnd: i32): i32 {
  let out = start;
  while (at < end) {
    const token = i32(load<u8>(at));
    const literals = inline.always(longLength(token >> 4, at + 1, end));
    at = lengthEnd;
    if (literals < 0 || literals > end - at || literals > outEnd - out) return 0;
    inline.always(copy(out, at, literals));
    out += literals;
    if ((at += literals) == end) break;
    const distance = i32(load<u16>(at));
    const size = inline.always(longLength(token & 15, at + 2, end)) + 4;
    at = lengthEnd;
    if (size < 4 || at > end || distance == 0 || distance > out - start || size > outEnd - out) return 0;
    inline.always(repeat(out, distance, size));
    out += size;
  }
  return out;
}
