import { dataError, quoteForMessage, type NullfixError } from "../../../../core/errors.js";
import { MAX_JSON_DEPTH } from "../../../../types/untyped/json-text.js";
import { BARE_WORDS } from "../../../../types/untyped/null-tokens.js";
import { countLines, LF, skipSpaceBack } from "../../bytes.js";
import type { Expected } from "./scanner.js";
import type { Framing } from "../../framing.js";

/** A record that is not a valid object: `start` to `end` of `bytes`, which went wrong at `at`. */
export interface Damage {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
  readonly at: number;
  readonly expected: Expected;
  readonly framing: Framing;
}

const MEND = "Mend the record, or the program that wrote it.";
const SHOWN_BYTES = 24;

const WANTED: Record<Exclude<Expected, "object" | "less depth">, string> = {
  value: "a value",
  key: "a key in double quotes",
  colon: "a colon",
  "next member": 'a comma or "}"',
  "next element": 'a comma or "]"',
  "closing quote": "a closing quote",
  escape: "a valid escape",
  digit: "a digit",
  "line end": "the end of the line",
};

export const malformed = (message: string, hint: string): NullfixError =>
  dataError("MALFORMED_RECORD", message, { hint });

/** The first few characters from `at`, on the same line. */
export function excerpt(bytes: Buffer, at: number, end: number): string {
  const text = bytes.toString("utf8", at, Math.min(end, at + SHOWN_BYTES * 4));
  return [...text.replace(/(?<!^)\r?\n.*/s, "")].slice(0, SHOWN_BYTES).join("");
}

function causeOf({ expected, bytes, at }: Damage, found: string): string | undefined {
  if (expected === "closing quote") return "Inside a string, write a line break as \\n and a tab as \\t.";
  if (expected === "escape") return "Inside a string, write a backslash as \\\\.";
  if (expected === "line end") {
    if (!found.startsWith("{")) return "Nothing may follow a record on its line, not even a comma.";
    if (bytes[at - 1] === 0x0d) return "JSON Lines end in LF or CRLF: convert these with tr '\\r' '\\n'.";
    return "Each record needs a line of its own, which jq -c gives it, though it may round long numbers.";
  }
  if (found.startsWith("'")) return "JSON strings take double quotes.";
  if (/^\/[/*]/.test(found)) return "JSON has no comments.";
  if (/^[}\]]/.test(found) && bytes[skipSpaceBack(bytes, at) - 1] === 0x2c) {
    return "JSON allows no comma before a closing bracket.";
  }
  if (expected !== "value") return undefined;
  const word = BARE_WORDS.find((each) => new RegExp(`^${each}\\b`).test(found));
  if (word)
    return `JSON has no ${word}. To read it as null, add --null${word.startsWith("-") ? "=" : " "}${word}.`;
  if (/^-?(nan|inf)/i.test(found)) return "JSON has no NaN or Infinity: have the producer write null.";
  if (/^-?0\d/.test(found)) return "A number with a leading zero must be written as a string.";
  return /^(none|true|false|null|undefined)/i.test(found)
    ? "JSON's words are null, true and false."
    : undefined;
}

/** The cause, if this is something that often stands before or after JSON. */
export function strayTextCause(found: string): string | undefined {
  if (found.startsWith("\ufeff"))
    return "A byte-order mark precedes it: name the files instead of joining them.";
  if (/^(\/[/*]|#)/.test(found)) return "JSON has no comments: take this one out.";
  return found.startsWith("```")
    ? "This is a Markdown code fence: take it out, and the closing one."
    : undefined;
}

function notAnObject({ framing }: Damage, found: string): NullfixError {
  const ifCsv =
    framing !== "array" && /^[\w"].*[,;\t|]/.test(found) ? " If this is CSV, give --from csv." : "";
  const cause =
    strayTextCause(found) ??
    `Each ${framing === "array" ? "element of the array" : "record"} must be an object, such as {"a":1}.${ifCsv}`;
  return malformed(`The record is not a JSON object: it starts with ${quoteForMessage(found)}.`, cause);
}

function placeOf({ bytes, start, at }: Damage): string {
  const lines = countLines(bytes, start, at);
  const from = lines > 0 ? bytes.lastIndexOf(LF, at - 1) + 1 : start;
  let column = 1;
  // The later bytes of a character are 10xxxxxx.
  for (let index = from; index < at; index++) if (bytes[index] >> 6 !== 2) column++;
  return lines > 0 ? `line ${lines + 1} of the record, column ${column}` : `character ${column}`;
}

export function describeDamage(damage: Damage): NullfixError {
  const { bytes, at, end, expected, framing } = damage;
  const found = excerpt(bytes, at, end);
  if (expected === "object") return notAnObject(damage, found);
  if (expected === "less depth") {
    const message = `The record is nested more than ${MAX_JSON_DEPTH} levels deep.`;
    return malformed(message, "That is the limit: flatten the record before it comes here.");
  }
  if (at >= end) {
    const cause =
      framing === "lines"
        ? ", or spread over several lines, which jq -c would join, though it may round long numbers"
        : "";
    const message = `The record is not valid JSON: it ends where ${WANTED[expected]} should come.`;
    return malformed(message, `It may have been cut short${cause}.`);
  }
  return malformed(
    `The record is not valid JSON: expected ${WANTED[expected]} at ${placeOf(damage)}, but found ${quoteForMessage(found)}.`,
    causeOf(damage, found) ?? MEND,
  );
}
