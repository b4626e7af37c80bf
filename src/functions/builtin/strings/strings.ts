import { dataError } from "../../../core/errors.js";
import { checkItems, checkLength, LONG_VALUE } from "../../../core/limits.js";
import { BOOLEAN, INT, STRING } from "../../../types/data-type.js";
import type { Definition } from "../../definition.js";
import { ENCODINGS } from "../encodings.js";
import { trimEnd, trimStart } from "./characters.js";
import { CONCAT, CONCAT_WS } from "./concat.js";

import { fixed, textOrBytes } from "../../signature.js";
import { zeroIndex } from "../nested/extract.js";
import { type Sequence, type Sequences, sequencesOf } from "../nested/sequence.js";

/** Well within the longest string that JavaScript can make, even of astral characters. */
const MAX_PADDED_LENGTH = 2 ** 27;

const trimFunction =
  (trim: (text: string, characters: string) => string): Definition["build"] =>
  (args, context) => {
    const run =
      args.length === 1
        ? (text: string) => trim(text, " ")
        : (characters: string, text: string) => trim(text, characters);
    return fixed([STRING, STRING], STRING, run)(args, context);
  };

function substring(kind: Sequences, value: Sequence, position: number, length: number): Sequence {
  const start = position > 0 ? position - 1 : position < 0 ? kind.count(value) + position : 0;
  return kind.slice(value, Math.max(start, 0), Math.max(start + length, 0));
}

function splitText(text: string, delimiter: string): string[] {
  if (text.length > LONG_VALUE) {
    let count = 1;
    for (let at = 0; (at = text.indexOf(delimiter, at)) >= 0; at += delimiter.length) count++;
    checkItems(count);
  }
  return text.split(delimiter);
}

function replaceText(text: string, search: string, replacement = ""): string {
  if (search === "" || !text.includes(search)) return text;
  const pieces = splitText(text, search);
  checkLength(text.length + (pieces.length - 1) * (replacement.length - search.length));
  return pieces.join(replacement);
}

function splitPart(text: string, delimiter: string, n: number): string {
  if (n === 0) throw zeroIndex("split_part");
  return (delimiter === "" ? [text] : splitText(text, delimiter)).at(n > 0 ? n - 1 : n) ?? "";
}

const padFunction =
  (side: "left" | "right"): Definition["build"] =>
  (args, context) => {
    const type = textOrBytes(args.filter((_, index) => index !== 1));
    const kind = sequencesOf(type);
    const blank = type.kind === "binary" ? new Uint8Array(1) : " ";
    const run = (value: Sequence, length: number, pad: Sequence = blank): Sequence => {
      const lacking = length - kind.count(value);
      if (lacking <= 0 || pad.length === 0) return kind.slice(value, 0, Math.max(length, 0));
      if (length > MAX_PADDED_LENGTH) {
        throw dataError("EXCEED_LIMIT_LENGTH", `${context.name} cannot pad to a length of ${length}.`, {
          hint: `The most is ${MAX_PADDED_LENGTH}.`,
        });
      }
      checkLength(length);
      const filler = kind.cycle(pad, lacking);
      return kind.join(side === "left" ? [filler, value] : [value, filler]);
    };
    return fixed([type, INT, type], type, run)(args, context);
  };

const searchFunction =
  (test: "startsWith" | "endsWith" | "includes"): Definition["build"] =>
  (args, context) => {
    const type = textOrBytes(args);
    const traits = type.kind === "binary" ? { nullable: true } : {};
    return fixed([type, type], BOOLEAN, sequencesOf(type)[test], traits)(args, context);
  };

export const STRINGS: readonly Definition[] = [
  CONCAT,
  CONCAT_WS,
  {
    names: ["trim"],
    signature: "trim([characters,] text)",
    summary:
      "Removes spaces, or any of the characters, from both ends. Tabs and line breaks stay unless they are listed.",
    examples: [
      { call: "trim('  Oslo ')", result: "Oslo" },
      { call: "trim(BOTH '*-' FROM '-*Oslo*')", result: "Oslo" },
    ],
    arity: [1, 2],
    build: trimFunction((text, characters) => trimEnd(trimStart(text, characters), characters)),
  },
  {
    names: ["ltrim"],
    signature: "ltrim([characters,] text)",
    summary: "Removes spaces, or any of the characters, from the start.",
    examples: [{ call: "ltrim('0', '00501')", result: "501" }],
    arity: [1, 2],
    build: trimFunction(trimStart),
  },
  {
    names: ["rtrim"],
    signature: "rtrim([characters,] text)",
    summary: "Removes spaces, or any of the characters, from the end.",
    examples: [{ call: "rtrim('%', '12%')", result: "12" }],
    arity: [1, 2],
    build: trimFunction(trimEnd),
  },
  {
    names: ["upper"],
    signature: "upper(text)",
    summary: "The text in capitals.",
    examples: [{ call: "upper('Straße')", result: "STRASSE" }],
    arity: [1, 1],
    build: fixed([STRING], STRING, (text: string) => text.toUpperCase()),
  },
  {
    names: ["lower"],
    signature: "lower(text)",
    summary: "The text in small letters.",
    examples: [{ call: "lower('N/A')", result: "n/a" }],
    arity: [1, 1],
    build: fixed([STRING], STRING, (text: string) => text.toLowerCase()),
  },
  {
    names: ["length"],
    signature: "length(value)",
    summary: "The number of code points in a string, or of bytes in a binary value.",
    examples: [{ call: "length('né😀')", result: "3" }],
    arity: [1, 1],
    build(args, context) {
      const type = textOrBytes(args);
      return fixed([type], INT, sequencesOf(type).count)(args, context);
    },
  },
  {
    names: ["substring", "substr"],
    signature: "substring(value, position[, length])",
    summary:
      "Part of a string or binary value. Positions start at 1, and a negative one counts from the end.",
    examples: [
      { call: "substring('2024-03-09', 6, 2)", result: "03" },
      { call: "substr('2024-03-09', -2)", result: "09" },
    ],
    arity: [2, 3],
    build(args, context) {
      const type = textOrBytes([args[0]]);
      const kind = sequencesOf(type);
      const run = (value: Sequence, position: number, length = 2 ** 31 - 1): Sequence =>
        substring(kind, value, position, length);
      return fixed([type, INT, INT], type, run)(args, context);
    },
  },
  {
    names: ["left"],
    signature: "left(value, length)",
    summary: "The first characters of a string, or bytes of a binary value.",
    examples: [{ call: "left('00501-1234', 5)", result: "00501" }],
    arity: [2, 2],
    build(args, context) {
      const type = textOrBytes([args[0]]);
      const kind = sequencesOf(type);
      const run = (value: Sequence, length: number): Sequence => substring(kind, value, 1, length);
      return fixed([type, INT], type, run)(args, context);
    },
  },
  {
    names: ["right"],
    signature: "right(text, length)",
    summary: "The last characters of a string.",
    examples: [{ call: "right('00501-1234', 4)", result: "1234" }],
    arity: [2, 2],
    build: fixed(
      [STRING, INT],
      STRING,
      (text: string, length: number) => substring(sequencesOf(STRING), text, -length, length),
      { nullable: true },
    ),
  },
  {
    names: ["lpad"],
    signature: "lpad(value, length[, pad])",
    summary: "Pads the start to a length, with spaces or zero bytes by default. A longer value is cut short.",
    examples: [{ call: "lpad('501', 5, '0')", result: "00501" }],
    arity: [2, 3],
    build: padFunction("left"),
  },
  {
    names: ["rpad"],
    signature: "rpad(value, length[, pad])",
    summary: "Pads the end to a length, with spaces or zero bytes by default. A longer value is cut short.",
    examples: [{ call: "rpad('ab', 5, '.')", result: "ab..." }],
    arity: [2, 3],
    build: padFunction("right"),
  },
  {
    names: ["replace"],
    signature: "replace(text, search[, replacement])",
    summary: "Replaces every occurrence of a plain text, or removes it.",
    examples: [{ call: "replace('1,234,567', ',')", result: "1234567" }],
    arity: [2, 3],
    build: fixed([STRING, STRING, STRING], STRING, replaceText),
  },
  {
    names: ["split_part"],
    signature: "split_part(text, delimiter, n)",
    summary:
      "The nth piece between plain delimiters, counted from the end if n is negative. Empty if there is none.",
    examples: [{ call: "split_part('a.b.c', '.', -1)", result: "c" }],
    arity: [3, 3],
    build: fixed([STRING, STRING, INT], STRING, splitPart, { nullable: true }),
  },
  {
    names: ["startswith"],
    signature: "startswith(value, prefix)",
    summary: "Whether a string or binary value starts with another.",
    examples: [{ call: "startswith('#N/A', '#')", result: "true" }],
    arity: [2, 2],
    build: searchFunction("startsWith"),
  },
  {
    names: ["endswith"],
    signature: "endswith(value, suffix)",
    summary: "Whether a string or binary value ends with another.",
    examples: [{ call: "endswith('12 kg', 'lb')", result: "false" }],
    arity: [2, 2],
    build: searchFunction("endsWith"),
  },
  {
    names: ["contains"],
    signature: "contains(value, part)",
    summary: "Whether a string or binary value holds another.",
    examples: [{ call: "contains('not known', 'know')", result: "true" }],
    arity: [2, 2],
    build: searchFunction("includes"),
  },
  ...ENCODINGS,
];
