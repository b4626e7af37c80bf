import { replaceUnseen, visible } from "../core/wording.js";

/** One word of a shell command. Nothing in it is expanded, and nothing in it acts on a terminal. */
export function shellWord(text: string): string {
  if (/^[\w./,:+@-][\w./,:+@=-]*$/.test(text)) return text;
  if (visible(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  // Only $'…' can spell a control character. Octal, because shells differ on how far a \x escape runs.
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `$'${replaceUnseen(text.replace(/[\\']/g, "\\$&"), octal)}'`;
}

/** A flag with its value, joined by `=` where the value would pass for another flag. */
export const shellFlag = (flag: string, value: string): string =>
  `${flag}${value.startsWith("-") ? "=" : " "}${shellWord(value)}`;
