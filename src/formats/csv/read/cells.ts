import { decodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import { tokenTexts, trimSpaces } from "../../../types/untyped/null-tokens.js";
import { Cell } from "../../../types/untyped/untyped.js";
import { type Dialect, SPACE } from "../dialect.js";

/** Below this length, a loop makes a string sooner than a call into Node does. */
const SHORT = 13;

export const withoutPadding = (spelling: string, { padded }: Dialect): string =>
  padded ? spelling.replace(/^ +/, "") : spelling;

export const isQuoted = (spelling: string, dialect: Dialect): boolean =>
  dialect.quote !== "" && withoutPadding(spelling, dialect).startsWith(dialect.quote);

/** The text of a well-formed cell. */
export function unquote(spelling: string, dialect: Dialect): string {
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
  if (at === end) return new Cell(unquote(spelling, dialect), spelling, false);
  spelling = decodeLosslessly(bytes, start, end);
  return new Cell(unquote(spelling, dialect), spelling, hasStrayBytes(spelling));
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
  /** For each byte value: whether a cell that starts with it can be null. No other needs `matches`. */
  readonly suspects = new Uint8Array(256);
  private readonly encoded: readonly Buffer[];
  private readonly quote: number;
  /** Whether some token is spelled otherwise between quotes. */
  private readonly escapes: boolean;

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
    for (const byte of [SPACE, this.quote, ...this.encoded.map((token) => token[0])]) this.suspects[byte] = 1;
  }

  matches(bytes: Buffer, start: number, end: number): boolean {
    if (this.dialect.padded) while (start < end && bytes[start] === SPACE) start++;
    if (start === end) return true;
    if (this.suspects[bytes[start]] === 0) return false;
    const first = start;
    while (end > start && bytes[end - 1] === SPACE) end--;
    if (start < end && bytes[start] === this.quote) {
      if (this.strict) return false;
      if (this.escapes)
        return isNullText(readCell(bytes, first, end, this.dialect).text, true, this.tokens, false);
      for (start++, end--; end > start && bytes[end - 1] === SPACE;) end--;
    }
    while (start < end && bytes[start] === SPACE) start++;
    if (start === end) return !this.strict;
    for (const token of this.encoded) {
      if (token.length !== end - start) continue;
      let same = 0;
      while (same < token.length && bytes[start + same] === token[same]) same++;
      if (same === token.length) return true;
    }
    return false;
  }
}
