import { decodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import { tokenTexts, trimSpaces } from "../../../types/untyped/null-tokens.js";
import { Cell } from "../../../types/untyped/untyped.js";
import { BACKSLASH, CR, type Dialect, isAligned, isDump, LF, SPACE, TAB } from "../dialect.js";
import { unescapeDump } from "../dump-escapes.js";

/** Below this length, a loop makes a string sooner than a call into Node does. */
const SHORT = 13;
const LETTER_N = 78;

export const withoutPadding = (spelling: string, dialect: Dialect): string =>
  dialect.padded ? spelling.replace(isAligned(dialect) ? /^[ \t]+/ : /^ +/, "") : spelling;

export const isQuoted = (spelling: string, dialect: Dialect): boolean =>
  dialect.quote !== "" && withoutPadding(spelling, dialect).startsWith(dialect.quote);

/** The text of a well-formed cell. */
export function unquote(spelling: string, dialect: Dialect): string {
  if (isDump(dialect)) return unescapeDump(spelling, dialect);
  const { quote, escape } = dialect;
  const bare = withoutPadding(spelling, dialect);
  if (!isQuoted(bare, dialect)) return bare;
  const inner = bare.slice(1, bare.lastIndexOf(quote));
  if (escape === quote) return inner.includes(quote) ? inner.replaceAll(quote + quote, () => quote) : inner;
  return inner
    .split(escape + escape)
    .map((part) => part.replaceAll(escape + quote, () => quote))
    .join(escape);
}

export function readCell(bytes: Buffer, start: number, end: number, dialect: Dialect): Cell {
  let spelling = "";
  let at = start;
  if (end - start < SHORT)
    for (; at < end && bytes[at] < 0x80; at++) spelling += String.fromCharCode(bytes[at]);
  if (at === end && !isDump(dialect)) return new Cell(unquote(spelling, dialect), spelling, false);
  if (at < end) spelling = decodeLosslessly(bytes, start, end);
  const text = unquote(spelling, dialect);
  return new Cell(text, spelling, hasStrayBytes(text));
}

/** Whether a cell's text, once unquoted, stands for null. */
export function isNullText(
  text: string,
  quoted: boolean,
  tokens: readonly string[],
  strict: boolean,
): boolean {
  if (strict && quoted) return false;
  const trimmed = trimSpaces(text);
  return (
    (strict ? text : trimmed) === "" ||
    (trimmed !== "" && tokens.some((token) => trimSpaces(token) === trimmed))
  );
}

/** Tells the nulls of one column from their bytes, as `isNullText` does from their text. */
export class NullTest {
  /**
   * For each byte value: whether a cell that starts with it can be null, or in padded text one that ends with it.
   * No other needs `matches`, but for an empty cell, or in a dump `\N`.
   */
  readonly suspects = new Uint8Array(256);
  private readonly encoded: readonly Buffer[];
  private readonly quote: number;
  /** Whether some token is spelled otherwise between quotes. */
  private readonly escapes: boolean;
  private readonly isDump: boolean;
  private readonly blankIsNull: boolean;
  /** What else pads a cell. */
  private readonly tab: number;

  constructor(
    private readonly dialect: Dialect,
    private readonly tokens: readonly string[],
    private readonly strict: boolean,
  ) {
    this.quote = dialect.quote === "" ? -1 : dialect.quote.charCodeAt(0);
    this.encoded = tokenTexts(tokens)
      .map((token) => Buffer.from(token))
      .filter((token) => token.length > 0);
    this.escapes =
      this.quote >= 0 &&
      tokens.some((token) => token.includes(dialect.quote) || token.includes(dialect.escape));
    this.isDump = isDump(dialect);
    this.blankIsNull = this.isDump ? tokenTexts(tokens).includes("") : !strict;
    this.tab = isAligned(dialect) ? TAB : SPACE;
    const edges = this.encoded.map((token) => token[dialect.padded ? token.length - 1 : 0]);
    // What follows an empty cell stands where its first byte would.
    if (this.isDump && this.blankIsNull) edges.push(dialect.delimiter.charCodeAt(0), LF, CR);
    for (const byte of [SPACE, this.tab, this.quote, ...edges]) this.suspects[byte] = 1;
  }

  /** In a dump a token is matched as it is spelled, before its escapes are read, as the databases do. */
  matches(bytes: Buffer, start: number, end: number): boolean {
    if (this.isDump) {
      if (end - start === 2 && bytes[start] === BACKSLASH && bytes[start + 1] === LETTER_N) return true;
      if (start === end) return this.blankIsNull;
    } else if (start === end) return true;
    const { padded } = this.dialect;
    if (this.suspects[bytes[padded ? end - 1 : start]] === 0) return false;
    if (padded) while (start < end && (bytes[start] === SPACE || bytes[start] === this.tab)) start++;
    if (start === end) return true;
    const first = start;
    while (end > start && bytes[end - 1] === SPACE) end--;
    if (start < end && bytes[start] === this.quote) {
      if (this.strict) return false;
      if (this.escapes)
        return isNullText(readCell(bytes, first, end, this.dialect).text, true, this.tokens, false);
      for (start++, end--; end > start && bytes[end - 1] === SPACE;) end--;
    }
    while (start < end && bytes[start] === SPACE) start++;
    if (start === end) return this.blankIsNull;
    for (const token of this.encoded) {
      if (token.length !== end - start) continue;
      let same = 0;
      while (same < token.length && bytes[start + same] === token[same]) same++;
      if (same === token.length) return true;
    }
    return false;
  }
}
