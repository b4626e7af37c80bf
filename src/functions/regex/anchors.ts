// Java's lines end in more ways than JavaScript's, and its `$` also matches before a last line break.
import type { RegexCursor } from "./cursor.js";
import { shorthand } from "./properties.js";

const BREAKS = String.raw`\n\r\x85\u2028\u2029`;
const NOT_INSIDE_CRLF = String.raw`(?!(?<=\r)\n)`;

const breaksOf = (cursor: RegexCursor): string => (cursor.has("d") ? String.raw`\n` : BREAKS);

export const anyCharacter = (cursor: RegexCursor): string =>
  cursor.has("s") ? "[^]" : `[^${breaksOf(cursor)}]`;

/** `$` without flags. */
export const LAST_LINE_END = NOT_INSIDE_CRLF + String.raw`(?=(?:\r\n|[${BREAKS}])?$)`;

function lineEnd(cursor: RegexCursor, anyLine: boolean): string {
  if (cursor.has("d")) return anyLine ? String.raw`(?=\n|$)` : String.raw`(?=\n?$)`;
  return anyLine ? `${NOT_INSIDE_CRLF}(?=[${BREAKS}]|$)` : LAST_LINE_END;
}

/** In Java 17 a word is made of the letters and digits of any script, with their accents. */
const WORD = String.raw`(?:[\p{L}\p{Nd}_]|\p{Mn}(?<=[\p{L}\p{Nd}]\p{Mn}+))`;

/** `\b` if it is `wanted`, and otherwise `\B`. */
export const edgeOfWord = (wanted: boolean, word = WORD): string =>
  `(?${wanted ? "=" : "!"}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;

const wordEdge = (cursor: RegexCursor, wanted: boolean): string =>
  edgeOfWord(wanted, cursor.has("U") ? `[${shorthand("w", true)}]` : WORD);

/** Reads something that matches a place rather than a character, if that is next. */
export function readAnchor(cursor: RegexCursor): string | undefined {
  switch (cursor.take(/^(?:[$^]|\\[AzZB]|\\b(?!\{g))/)?.[0]) {
    case "^":
      if (!cursor.has("m")) return "^";
      return `(?<![^${breaksOf(cursor)}])${cursor.has("d") ? "" : NOT_INSIDE_CRLF}(?!$)`;
    case "$":
      return lineEnd(cursor, cursor.has("m"));
    case "\\A":
      return "^";
    case "\\z":
      return "$";
    case "\\Z":
      return lineEnd(cursor, false);
    case "\\b":
      return wordEdge(cursor, true);
    case "\\B":
      return wordEdge(cursor, false);
    default:
      return undefined;
  }
}
