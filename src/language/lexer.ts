import { type NullfixError, programError, quoteForMessage, type ProgramText } from "../core/errors.js";
import { WORD_CHARACTER } from "../core/names.js";

export interface Token {
  /** A `word` is a bare name or keyword, and a `name` is in backticks. */
  readonly kind: "word" | "name" | "string" | "number" | "symbol" | "end";
  /** For a string or a name, what it stands for; otherwise as written. */
  readonly text: string;
  /** What the grammar matches: a symbol, or a word in lower case. Empty for other kinds. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const WORD = new RegExp(`${WORD_CHARACTER}+`, "y");
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?/iy;
const SYMBOL = /<=>|<>|<=|>=|==|!=|!<|!>|\|\||::|->|=>|<<|>>>?|&&|\?\?|[-+*/%=<>!~&|^()[\],.;:?]/y;
const BLANK = /\s+|--[^\r\n]*/y;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|[^])/y;

// `\%` and `\_` keep their backslash, for LIKE.
const ESCAPED: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

function match(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? "";
}

/** The bare word that starts at `at`, or the empty string. */
export const wordAt = (text: string, at: number): string => match(WORD, text, at);

/** Whether the text is read as one bare word. */
export const isWord = (text: string): boolean =>
  text !== "" && wordAt(text, 0) === text && match(NUMBER, text, 0) !== text;

const fault = (
  source: ProgramText,
  start: number,
  end: number,
  message: string,
  hint: string,
): NullfixError => programError("PARSE_SYNTAX_ERROR", message, { span: { source, start, end }, hint });

/** The token at `from`, after any spaces and comments. */
export function readToken(source: ProgramText, from: number): Token {
  const { text } = source;
  const start = skipBlanks(source, from);
  const first = text[start];
  if (start === text.length) return { kind: "end", text: "", key: "", start: from, end: from };
  if (first === "`") return readName(source, start);
  if (first === "'" || first === '"') return readString(source, start, start);

  const word = wordAt(text, start);
  if (/^r['"]$/i.test(text.slice(start, start + 2))) return readString(source, start, start + 1);
  const number = match(NUMBER, text, start);
  if (number.length > 0 && number.length >= word.length) {
    const end = start + number.length;
    const tail = wordAt(text, end);
    if (tail === "") return { kind: "number", text: number, key: "", start, end };
    // In `a.1st`, the dot belongs to no number.
    if (first !== ".") {
      const hint = "Put a space after the number, or backticks around a name.";
      throw fault(
        source,
        start,
        end + tail.length,
        `${quoteForMessage(number + tail)} is not a number.`,
        hint,
      );
    }
  }
  if (word) return { kind: "word", text: word, key: word.toLowerCase(), start, end: start + word.length };
  const symbol = match(SYMBOL, text, start);
  if (symbol) return { kind: "symbol", text: symbol, key: symbol, start, end: start + symbol.length };
  throw fault(
    source,
    start,
    start + 1,
    `Unexpected character ${quoteForMessage(first)}.`,
    characterHint(first),
  );
}

function characterHint(character: string): string {
  if ("‘’“”".includes(character)) return "Use straight quotes: ' or \".";
  if (character === "#") return "A comment starts with --. A name that holds # goes in backticks.";
  if (character === "$") return "Columns go by name, without $. A name that holds $ goes in backticks.";
  return "Put text in quotes, and a name that holds this character in backticks.";
}

function skipBlanks(source: ProgramText, from: number): number {
  let at = from;
  for (;;) {
    const blank = match(BLANK, source.text, at);
    if (blank) at += blank.length;
    else if (source.text.startsWith("/*", at)) at = skipComment(source, at);
    else return at;
  }
}

/** As in Spark, bracketed comments nest. */
function skipComment(source: ProgramText, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(source.text));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw programError("UNCLOSED_BRACKETED_COMMENT", "This comment never closes.", {
    span: { source, start, end: start + 2 },
    hint: "End it with */.",
  });
}

function readName(source: ProgramText, start: number): Token {
  const { text } = source;
  let close = text.indexOf("`", start + 1);
  while (close >= 0 && text[close + 1] === "`") close = text.indexOf("`", close + 2);
  if (close < 0) {
    const hint = "End it with a backtick. A backtick inside a name is written twice.";
    throw fault(source, start, start + 1, "This name never closes.", hint);
  }
  const name = text.slice(start + 1, close).replaceAll("``", "`");
  return { kind: "name", text: name, key: "", start, end: close + 1 };
}

function readString(source: ProgramText, start: number, open: number): Token {
  const { text } = source;
  const quote = text[open];
  const raw = open > start;
  let value = "";
  for (let at = open + 1; at < text.length;) {
    const escape = !raw && text[at] === "\\" ? match(ESCAPE, text, at) : "";
    if (escape) {
      value += unescape(escape, source, at);
      at += escape.length;
    } else if (text[at] !== quote) {
      value += text[at++];
    } else if (!raw && text[at + 1] === quote) {
      value += quote;
      at += 2;
    } else {
      return { kind: "string", text: value, key: "", start, end: at + 1 };
    }
  }
  const hint = `End it with ${quote}. Inside a string, write a quote as \\${quote} and a backslash as \\\\.`;
  throw fault(source, start, open + 1, "This string never closes.", hint);
}

function unescape(escape: string, source: ProgramText, start: number): string {
  if (escape.length === 2) return ESCAPED[escape[1]] ?? escape[1];
  const code = escape.length === 4 ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const hint = "The last character is \\U0010FFFF. Write \\\\ for a backslash.";
  throw fault(source, start, start + escape.length, "No character has this code.", hint);
}
