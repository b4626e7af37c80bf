// Most numbers in a table fit in one word, and are read there at a third of the cost of `parse` in ./numbers.ts.
import { PLAIN, SHORT, UNREAD } from "../../fills/batch/cell-layout";

const MINUS = 0x2d;
const ZERO = 0x30;

/**
 * Stores at `out` the digits of a bare number of up to eight bytes after its sign, and gives its form as a parsed
 * cell; or UNREAD for any other text.
 */
export function parseShortNumber(start: i32, end: i32, point: i32, out: i32): i32 {
  const negative = i32(load<u8>(start) == MINUS);
  const size = end - start - negative;
  if (u32(size - 1) >= 8) return UNREAD;
  const bytes = (load<u64>(end - 8) ^ 0x3030303030303030) & (u64(-1) << u64(64 - 8 * size));
  // The top bit of each byte that is no digit. Only the decimal mark may be one.
  const others = ((bytes + 0x7676767676767676) | bytes) & 0x8080808080808080;
  const hasMark = i32(others != 0);
  const places = (i32(clz(others)) >> 3) & 7;
  const wholeDigits = size - places - hasMark;
  const isMark = i32(i32(load<u8>(end - 1 - places)) == point) & i32(places > 0);
  if (i32((others & (others - 1)) != 0) | (hasMark & ~isMark) | i32(wholeDigits == 0)) return UNREAD;
  const whole = bytes & ((others >> 7) - u64(hasMark));
  let digits = (bytes & ~((others << 1) - u64(hasMark))) | (whole << 8);
  digits = ((digits * 0xa01) >> 8) & 0x00ff00ff00ff00ff;
  digits = ((digits * 0x640001) >> 16) & 0x0000ffff0000ffff;
  const units = i32((digits * 0x271000000001) >> 32);
  store<f64>(out, f64((units ^ -negative) + negative));
  const hasLeadingZero = i32(wholeDigits > 1) & i32(load<u8>(start + negative) == ZERO);
  return SHORT | places | (PLAIN & ((hasLeadingZero | (negative & i32(units == 0))) - 1));
}
