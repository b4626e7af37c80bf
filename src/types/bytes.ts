import { checkLength } from "../core/limits.js";

let ascii: InstanceType<typeof TextDecoder> | undefined;

const HEX_DIGITS = "0123456789ABCDEF";
/** How many bytes are passed as the arguments of one call. */
const CHUNK = 4096;

export const encodeUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Puts U+FFFD for bytes that are not UTF-8, so it is for showing only. */
export const showUtf8 = (bytes: Uint8Array): string =>
  new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** The text, or null if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | null {
  const text = showUtf8(bytes);
  return text.includes("\ufffd") && compareBytes(encodeUtf8(text), bytes) !== 0 ? null : text;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

export function toBase64(bytes: Uint8Array): string {
  checkLength(Math.ceil(bytes.length / 3) * 4);
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

/** The bytes, or null if the text is not base64. */
export function fromBase64(text: string): Uint8Array | null {
  try {
    const binary = atob(text);
    return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  } catch {
    return null;
  }
}

export function toHex(bytes: Uint8Array): string {
  checkLength(bytes.length * 2);
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    digits[2 * at] = HEX_DIGITS.charCodeAt(bytes[at] >> 4);
    digits[2 * at + 1] = HEX_DIGITS.charCodeAt(bytes[at] & 15);
  }
  return (ascii ??= new TextDecoder()).decode(digits);
}

/** The text must be hex digits. An odd count has a leading zero understood. */
export function fromHex(digits: string): Uint8Array {
  const even = digits.length % 2 === 0 ? digits : `0${digits}`;
  return Uint8Array.from({ length: even.length / 2 }, (_, i) => parseInt(even.slice(2 * i, 2 * i + 2), 16));
}
