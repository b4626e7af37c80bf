import { BACKSLASH, LF, QUOTE, SPACE } from "./bytes.js";

/**
 * Moves valid JSON back to `to`, and gives its new end. If it spans lines it loses all white space outside
 * its strings, which leaves every value spelled as it was.
 */
export function moveOntoOneLine(bytes: Buffer, start: number, end: number, to: number): number {
  if (!bytes.subarray(start, end).includes(LF)) return to + bytes.copy(bytes, to, start, end);
  let out = to;
  for (let at = start, inString = false; at < end; at++) {
    const byte = bytes[at];
    if (byte > SPACE || inString) bytes[out++] = byte;
    if (byte === BACKSLASH) bytes[out++] = bytes[++at];
    else if (byte === QUOTE) inString = !inString;
  }
  return out;
}

/** The bytes of valid JSON text, fit to stand in a line. */
export function oneLine(source: string): Buffer {
  const bytes = textBytes(source);
  return source.includes("\n") ? bytes.subarray(0, moveOntoOneLine(bytes, 0, bytes.length, 0)) : bytes;
}
