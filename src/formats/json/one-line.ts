import { decodeLosslessly, encodeLosslessly } from "../../kernel/lossless.js";
import type { Settings } from "../../types/settings.js";
import { jsonOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { BACKSLASH, CR, LF, QUOTE, SPACE } from "./bytes.js";
import type { Framing } from "./framing.js";

/** Ends each record that `joinLines` is given. Valid JSON cannot hold it. */
export const RECORD_END = 0;

/** Copies valid JSON back to `to` without the white space outside its strings, and gives its new end. */
function squeeze(bytes: Buffer, start: number, end: number, to: number): number {
  let out = to;
  for (let at = start, inString = false; at < end; at++) {
    const byte = bytes[at];
    if (byte > SPACE || inString) bytes[out++] = byte;
    if (byte === BACKSLASH) bytes[out++] = bytes[++at];
    else if (byte === QUOTE) inString = !inString;
  }
  return out;
}

/** Makes records into JSON Lines, in place. One that is on a single line already keeps its spaces. */
export function joinLines(bytes: Buffer): Buffer {
  let out = 0;
  for (let start = 0, nextLf = -1, nextCr = -1; start < bytes.length;) {
    const end = bytes.indexOf(RECORD_END, start);
    // Unsigned, "not found" lies beyond every record.
    if (nextLf < start) nextLf = bytes.indexOf(LF, start) >>> 0;
    if (nextCr < start) nextCr = bytes.indexOf(CR, start) >>> 0;
    if (Math.min(nextLf, nextCr) < end) out = squeeze(bytes, start, end, out);
    else out += out === start ? end - start : bytes.copy(bytes, out, start, end);
    bytes[out++] = LF;
    start = end + 1;
  }
  return bytes.subarray(0, out);
}

/** Valid JSON text, fit to stand in a line. */
export function oneLine(source: string): string {
  if (!source.includes("\n")) return source;
  const bytes = encodeLosslessly(source);
  return decodeLosslessly(bytes, 0, squeeze(bytes, 0, bytes.length, 0));
}

/** How a value other than null is written among records of this framing. */
export function spellIn(framing: Framing, value: Untyped, settings: Settings): string {
  const source = jsonOf(value, settings);
  return framing === "lines" ? oneLine(source) : source;
}
