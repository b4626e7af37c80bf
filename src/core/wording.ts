// Every display words its numbers and its data through here. None of it needs Intl, which is slow to start.
import { unicodeEscape } from "./unicode-escape.js";

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A share that says 0% only for none and 100% only for all. */
export function percent(part: number, whole: number, places = 1): string {
  if (part === 0) return "0%";
  if (part === whole) return "100%";
  const step = 10 ** -places;
  const share = (100 * part) / whole;
  if (share < step) return `<${step.toFixed(places)}%`;
  return share > 100 - step ? `>${(100 - step).toFixed(places)}%` : `${share.toFixed(places)}%`;
}

/** Controls, marks that reorder or hide text, and the lone surrogates that stand for bytes outside UTF-8. */
// eslint-disable-next-line no-control-regex
const UNSEEN = /[\0-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ud800-\udfff]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Replaces each character that must not reach a terminal. */
export const replaceUnseen = (text: string, replace: (char: string) => string): string =>
  text.replace(UNSEEN, replace);

/** The same as `\u` escapes, which JSON and the string literals of programs both read. */
export const escapeUnseen = (text: string): string => replaceUnseen(text, unicodeEscape);

/** The text with every character that a terminal would act on written as an escape. */
export const visible = (text: string): string =>
  replaceUnseen(text, (char) => {
    const code = char.charCodeAt(0);
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) {
      return NAMED[char] ?? `\\x${(code & 0xff).toString(16).padStart(2, "0")}`;
    }
    return `\\u${code.toString(16).padStart(4, "0")}`;
  });

/** A name or a token that can be seen even when it is empty or has spaces at its ends. */
export const label = (text: string): string => visible(/^$|^ | $/.test(text) ? `"${text}"` : text);

/** The text, cut to `longest` characters with an ellipsis. It is a copy, since a slice would keep its whole source alive. */
export function shortened(text: string, longest: number): string {
  const chars = [...text.slice(0, longest * 2 + 2)];
  return chars.length > longest ? `${chars.slice(0, longest - 1).join("")}…` : chars.join("");
}

/** A share as one of the levels 0 to `top`, with 0 only for none and `top` only for all. */
export const levelOf = (part: number, whole: number, top: number): number =>
  part === 0 ? 0 : part === whole ? top : 1 + Math.floor((part / whole) * (top - 1));

/** Pieces joined by spaces into lines of at most `width`, as far as the pieces allow. */
export function wrapWords(
  pieces: readonly string[],
  width: number,
  measure: (text: string) => number,
): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const piece of pieces) {
    const size = measure(piece);
    if (used + 1 + size > width) {
      lines.push(piece);
      used = size;
    } else {
      lines[lines.length - 1] += ` ${piece}`;
      used += 1 + size;
    }
  }
  return lines;
}
