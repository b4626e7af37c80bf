import { isUtf8 } from "node:buffer";
import { LONG_VALUE, reserveHeap } from "../core/limits.js";

// Text that may hold bytes that are not UTF-8. Each stands as a lone surrogate, so that it can be written back.

const FIRST_ESCAPE = 0xdc00;
const ESCAPED = /((?<![\ud800-\udbff])[\udc80-\udcff])/;

export const hasStrayBytes = (text: string): boolean => !text.isWellFormed() && ESCAPED.test(text);

export function decodeLosslessly(bytes: Buffer, start = 0, end = bytes.length): string {
  if (end - start > LONG_VALUE) reserveHeap((end - start) * 2);
  const text = bytes.toString("utf8", start, end);
  if (!text.includes("\ufffd") || isUtf8(bytes.subarray(start, end))) return text;
  let result = "";
  for (let at = start; at < end;) {
    const size = bytes[at] < 0x80 ? 1 : bytes[at] < 0xe0 ? 2 : bytes[at] < 0xf0 ? 3 : 4;
    const valid = size === 1 || (at + size <= end && isUtf8(bytes.subarray(at, at + size)));
    result += valid ? bytes.toString("utf8", at, at + size) : String.fromCharCode(FIRST_ESCAPE + bytes[at]);
    at += valid ? size : 1;
  }
  return result;
}

export function encodeLosslessly(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const parts = text.split(ESCAPED);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 ? Buffer.of(part.charCodeAt(0) - FIRST_ESCAPE) : Buffer.from(part),
    ),
  );
}

/** V8 copies a slice shorter than this. A longer one would keep its whole block alive for as long as it is held. */
const SHORT = 13;

/** A part of a block's text, if it can be had sooner than by decoding its bytes. */
export const detachedSlice = (text: string | undefined, start: number, end: number): string | undefined =>
  end - start < SHORT ? text?.slice(start, end) : undefined;
