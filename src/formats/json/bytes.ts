const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_ARRAY = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_ARRAY = 0x5d;
/** In valid JSON only `null` starts with it. */
export const LETTER_N = 0x6e;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** White space that does not end a line. */
export const isBlank = (byte: number): boolean => byte === SPACE || byte === CR || byte === TAB;

export const isSpace = (byte: number): boolean => byte === LF || isBlank(byte);

export function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && isSpace(bytes[at])) at++;
  return at;
}

/** Where the first element starts, in bytes that begin between two elements of an array. */
export function skipGap(bytes: Uint8Array): number {
  const at = skipSpace(bytes, 0);
  return bytes[at] === COMMA ? skipSpace(bytes, at + 1) : at;
}

/** Where the white space that ends at `end` starts. */
export function skipSpaceBack(bytes: Uint8Array, end: number): number {
  let at = end;
  while (at > 0 && isSpace(bytes[at - 1])) at--;
  return at;
}

export function countLines(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) if (bytes[at] === LF) count++;
  return count;
}

/** A copy followed by the zero at which every scan stops, so that no loop has to test for the end. */
export function terminated(bytes: Uint8Array): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length + 1);
  copy.set(bytes);
  copy[bytes.length] = 0;
  return copy;
}
