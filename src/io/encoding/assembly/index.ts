// Each function converts from `at` until `end`, or until a character that it does not know or that is cut short. It
// gives where it stopped. ../scripted-converter.ts does the same without WebAssembly.
import { LEAD, OUTPUT_END, TABLE } from "./layout";

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** How many of the 16 bytes at `at` are ASCII from the first on, and lie before `end`. */
function asciiRun(at: usize, end: usize): usize {
  return min<usize>(ctz(i8x16.bitmask(v128.load(at)) | 0x10000), end - at);
}

/** Copies the ASCII that starts at `at`, and gives its size. */
function copyAscii(at: usize, end: usize, out: usize): usize {
  let done: usize = 0;
  let count: usize;
  // With a constant step, the next load need not wait for the count.
  do {
    v128.store(out + done, v128.load(at + done));
    count = inline.always(asciiRun(at + done, end));
    done += 16;
  } while (count == 16);
  return done - 16 + count;
}

/** Of valid UTF-8. */
function sizeAt(at: usize): usize {
  return max<usize>(clz(~(byteAt(at) << 24)), 1);
}

function pointAt(at: usize, size: usize): u32 {
  let point = size == 1 ? byteAt(at) : byteAt(at) & (0x7f >> u32(size));
  for (let next: usize = 1; next < size; next++) point = (point << 6) | (byteAt(at + next) & 0x3f);
  return point;
}

function putUtf8(point: u32, out: usize): usize {
  const size: u32 = 1 + u32(point >= 0x80) + u32(point >= 0x800) + u32(point >= 0x10000);
  for (let last = size - 1; last > 0; last--, point >>= 6) store<u8>(out + last, 0x80 | (point & 0x3f));
  store<u8>(out, size == 1 ? point : (0xf00 >> size) | point);
  return out + size;
}

function stop(at: usize, out: usize): usize {
  store<u32>(OUTPUT_END, out);
  return at;
}

export function decodeBytes(at: usize, end: usize, out: usize, keepsAscii: bool): usize {
  while (at < end) {
    if (keepsAscii && byteAt(at) < 0x80) {
      const count = inline.always(copyAscii(at, end, out));
      at += count;
      out += count;
      continue;
    }
    let entry = load<u32>(byteAt(at) << 2, TABLE);
    let size: usize = 1;
    if (entry == LEAD) {
      entry = at + 1 < end ? load<u32>((byteAt(at) << 10) | (byteAt(at + 1) << 2), TABLE) : 0;
      size = 2;
    }
    if (entry == 0) break;
    store<u32>(out, entry);
    out += entry >> 24;
    at += size;
  }
  return stop(at, out);
}

export function encodeBytes(at: usize, end: usize, out: usize, keepsAscii: bool): usize {
  while (at < end) {
    if (keepsAscii && byteAt(at) < 0x80) {
      const count = inline.always(copyAscii(at, end, out));
      at += count;
      out += count;
      continue;
    }
    const size = inline.always(sizeAt(at));
    const entry = size == 4 ? 0 : load<u32>(inline.always(pointAt(at, size)) << 2, TABLE);
    if (entry == 0) break;
    store<u32>(out, entry);
    out += entry >> 24;
    at += size;
  }
  return stop(at, out);
}

function unitAt(at: usize, width: usize, isBig: bool): u32 {
  const unit = width == 2 ? u32(load<u16>(at)) : load<u32>(at);
  return isBig ? bswap(unit) >> (32 - 8 * u32(width)) : unit;
}

function putUnit(unit: u32, out: usize, width: usize, isBig: bool): usize {
  store<u32>(out, isBig ? bswap(unit) >> (32 - 8 * u32(width)) : unit);
  return out + width;
}

function swapped(units: v128): v128 {
  return i8x16.shuffle(units, units, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14);
}

/** From UTF-16 or UTF-32, whose units have `width` bytes. */
export function decodeUnits(at: usize, end: usize, out: usize, width: usize, isBig: bool): usize {
  const limit = i16x8.splat(0xff);
  while (at + width <= end) {
    let point = inline.always(unitAt(at, width, isBig));
    if (point < 0x80 && width == 2 && at + 32 <= end) {
      const first = isBig ? inline.always(swapped(v128.load(at))) : v128.load(at);
      const second = isBig ? inline.always(swapped(v128.load(at, 16))) : v128.load(at, 16);
      const bytes = i8x16.narrow_i16x8_u(i16x8.min_u(first, limit), i16x8.min_u(second, limit));
      const others = i8x16.bitmask(bytes);
      v128.store(out, bytes);
      if (others == 0) {
        at += 32;
        out += 16;
        continue;
      }
      at += ctz(others) << 1;
      out += ctz(others);
      continue;
    }
    if (width == 2 && point >> 10 == 0x36 && at + 4 <= end && unitAt(at + 2, 2, isBig) >> 10 == 0x37) {
      at += 2;
      point = 0x10000 + ((point & 0x3ff) << 10) + (unitAt(at, 2, isBig) & 0x3ff);
    } else if (point >> 11 == 0x1b || point > 0x10ffff) break;
    out = inline.always(putUtf8(point, out));
    at += width;
  }
  return stop(at, out);
}

export function encodeUnits(at: usize, end: usize, out: usize, width: usize, isBig: bool): usize {
  const shift = isBig ? 8 : 0;
  while (at < end) {
    if (width == 2 && byteAt(at) < 0x80) {
      const count = inline.always(asciiRun(at, end));
      v128.store(out, i16x8.shl(i16x8.extend_low_i8x16_u(v128.load(at)), shift));
      v128.store(out, i16x8.shl(i16x8.extend_high_i8x16_u(v128.load(at)), shift), 16);
      if (count == 16) {
        at += 16;
        out += 32;
        continue;
      }
      at += count;
      out += count << 1;
      continue;
    }
    const size = inline.always(sizeAt(at));
    let point = inline.always(pointAt(at, size));
    if (width == 2 && size == 4) {
      out = putUnit(0xd7c0 + (point >> 10), out, 2, isBig);
      point = 0xdc00 | (point & 0x3ff);
    }
    out = inline.always(putUnit(point, out, width, isBig));
    at += size;
  }
  return stop(at, out);
}
