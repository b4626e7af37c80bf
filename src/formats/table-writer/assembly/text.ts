import { lanes } from "../../../kernel/assembly/registers";

export const UNSURE = -1;

/** Whether the text is in a list of the form that layout.ts describes. */
export function isListed(list: i32, text: i32, end: i32): bool {
  const size = end - text;
  for (let own = load<i32>(list); own >= 0; own = load<i32>((list += 4 + own))) {
    if (own != size) continue;
    let different = 0;
    for (let done = 0; done < size; done += 16) {
      const unequal = i8x16.ne(v128.load(list + done, 4), v128.load(text + done));
      different |= i8x16.bitmask(unequal) & lanes(size - done);
    }
    if (!different) return true;
  }
  return false;
}

/** Copies valid JSON without the white space outside its strings. */
export function squeeze(out: i32, at: i32, end: i32): i32 {
  for (let inString = 0; at < end; at++) {
    const byte = load<u8>(at);
    store<u8>(out, byte);
    out += i32(byte > 0x20) | inString;
    if (byte == 0x5c) store<u8>(out++, load<u8>(++at));
    inString ^= i32(byte == 0x22);
  }
  return out;
}

function isDigit(at: i32, end: i32): bool {
  return at < end && u32(load<u8>(at)) - 0x30 < 10;
}

/** Whether it is a full stop or a comma. */
function isPoint(at: i32, end: i32): bool {
  return at < end && (load<u8>(at) | 2) == 0x2e;
}

/** 1 if a spreadsheet would run the text, as `isFormula` in field-formatter.ts decides; 0 if not; or UNSURE. */
export function isFormula(at: i32, end: i32): i32 {
  const lead = at < end ? load<u8>(at++) : 0;
  if (lead != 0x2b && lead != 0x2d) return i32(lead == 0x3d || lead == 0x40 || lead == 0x09 || lead == 0x0d);
  // White space, of which Unicode has many kinds, may follow a number.
  if (load<i8>(end - 1) <= 0x20) return UNSURE;
  const isFraction = isPoint(at, end);
  if (!isDigit((at += i32(isFraction)), end)) return 1;
  while (isDigit(at, end) || (!isFraction && isPoint(at, end))) at++;
  if (at < end && (load<u8>(at) | 0x20) == 0x65) {
    at += 1 + i32(load<u8>(at, 1) == 0x2b || load<u8>(at, 1) == 0x2d);
    if (!isDigit(at, end)) return 1;
    while (isDigit(at, end)) at++;
  }
  return i32(at + i32(load<u8>(at) == 0x25) < end);
}
