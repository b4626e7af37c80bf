// Sweeps for the two commonest cells of all, a bare word and a short number, at a quarter of the cost of the
// general ones in sweeps.ts. Those get whatever these give back.
import { DECIMALS, HIGHEST, INTEGERS, MINUS_LOWEST, PADDED, SCALE, TEXTS, WHOLE_DIGITS } from "./figures";
import { add, power, raise } from "./measure";
import { boundOf } from "./tile";
import { mayBeWatchedShort } from "./watchlist";

const BYTES: u64 = 0x0101010101010101;

/** For each first two bytes, a bit for each length, modulo 8, at which a cell is surely plain text. */
const WORDS = memory.data(1 << 16);

function isCapital(byte: u32): bool {
  return byte - 0x41 < 26;
}

export function prepareWords(): void {
  for (let pair: u32 = 0; pair < 1 << 16; pair++) {
    const first = pair & 0xff;
    const code = isCapital(first) && isCapital(pair >> 8);
    if (isCapital(first & ~0x20) || first >= 0x80) store<u8>(pair, code ? ~(1 << 2) : -1, WORDS);
  }
}

/** Keeps a watched spelling from passing for plain text. */
export function exceptWord(start: usize, end: usize): void {
  for (let second: u32 = 0; second < 256; second++) {
    if (end - start > 1 && second != load<u8>(start, 1)) continue;
    const pair = u32(load<u8>(start)) | (second << 8);
    store<u8>(pair, u32(load<u8>(pair, WORDS)) & ~(1 << (u32(end - start) & 7)), WORDS);
  }
}

export function sweepWords(row: usize, cells: u32, offset: usize): u32 {
  let words: u32 = 0;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const before = load<u32>(bound);
    const last = load<u32>(bound, 4) - 1;
    const sure = u32(load<u8>(load<u16>(before, 1), WORDS)) >> ((last - before) & 7);
    words |= (sure & u32(load<u8>(last) != 0x20)) << ctz(left);
  }
  add(row, TEXTS, popcnt(words));
  return cells ^ words;
}

/** The number that eight bytes of 0 to 9 spell. Each step joins neighbours, by 10, 100 and 10,000. */
function eightDigits(digits: u64): u32 {
  digits = ((digits * 0xa01) >> 8) & 0x00ff00ff00ff00ff;
  digits = ((digits * 0x640001) >> 16) & 0x0000ffff0000ffff;
  return u32((digits * 0x271000000001) >> 32);
}

/** The value of digits in which the point was read as a 0. */
function valueOf(digits: u32, scale: u32): f64 {
  const unit = u32(power(scale));
  return f64(scale ? (digits / unit / 10) * unit + (digits % unit) : digits) / power(scale);
}

/** Takes numbers of up to 8 characters, without a sign, that have the greatest scale seen so far. */
export function sweepShortNumbers(row: usize, cells: u32, offset: usize, point: u32): u32 {
  const known = load<f64>(row, SCALE * 8);
  if (!(known >= 0 && known <= 6)) return cells;
  const scale = u32(known);
  const shortest = scale ? scale + 2 : 1;
  const pointByte: u64 = scale ? u64(1) << (56 - 8 * u64(scale)) : 0;
  // XOR with the form leaves 0 to 9 for a digit and 0 for the point. Adding the room then sets no top bit.
  const form = (BYTES * 0x30) ^ (pointByte * (point ^ 0x30));
  const room = BYTES * 0x76 + pointByte * 9;
  let others: u32 = 0;
  let padded = 0;
  let longest: u32 = 0;
  let highest: u32 = 0;
  let lowest = u32.MAX_VALUE;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const end = load<u32>(bound, 4);
    const length = end - load<u32>(bound) - 1;
    const shift = u64(-8 * length);
    const cell = load<u64>(end - 8) >> shift;
    const digits = cell ^ (form >> shift);
    const aligned = digits << shift;
    const misshapen = length - shortest > 8 - shortest || (((aligned + room) | aligned) & (BYTES << 7)) != 0;
    if (misshapen || inline.always(mayBeWatchedShort(cell, length))) {
      others |= left & -left;
      continue;
    }
    padded += i32(u8(digits) == 0) & i32(length > shortest);
    const value = inline.always(eightDigits(aligned));
    longest = max(longest, length);
    highest = max(highest, value);
    lowest = min(lowest, value);
  }
  if (others == cells) return others;
  raise(row, HIGHEST, valueOf(highest, scale));
  raise(row, MINUS_LOWEST, -valueOf(lowest, scale));
  raise(row, WHOLE_DIGITS, longest - shortest + 1);
  add(row, PADDED, padded);
  add(row, scale ? DECIMALS : INTEGERS, popcnt(cells ^ others) - padded);
  return others;
}
