// Java's lines end in more ways than JavaScript's, and its `$` also matches before a last line break.
import type { RegexCursor } from "./cursor.js";
import { shorthand } from "./properties.js";

const BREAKS = String.raw`\n\r\x85\u2028\u2029`;
const NOT_INSIDE_CRLF = String.raw`(?!(?<=\r)\n)`;

const breaksOf = (cursor: RegexCursor): string => (cursor.has("d") ? String.raw`\n` : BREAKS);

export const anyCharacter = (cursor: RegexCursor): string =>
  cursor.has("s") ? "[^]" : `[^${breaksOf(cursor)}]`;

function lineEnd(cursor: RegexCursor, anyLine: boolean): string {
  if (cursor.has("d")) return anyLine ? String.raw`(?=\n|$)` : String.raw`(?=\n?$)`;
  return NOT_INSIDE_CRLF + (anyLine ? `(?=[${BREAKS}]|$)` : String.raw`(?=(?:\r\n|[${BREAKS}])?$)`);
}

/** In Java 17 a word is made of the letters and digits of any script, with their accents. */
function wordEdge(cursor: RegexCursor, wanted: boolean): string {
  const word = cursor.has("U")
    ? `[${shorthand("w", true)}]`
    : String.raw`(?:[\p{L}\p{Nd}_]|\p{Mn}(?<=[\p{L}\p{Nd}]\p{Mn}+))`;
  return `(?${wanted ? "=" : "!"}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
}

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
