import {
  programError,
  quoteForMessage,
  type NullfixError,
  type ProgramText,
  type SourceSpan,
} from "../../core/errors.js";
import { readToken, type Token } from "../lexer.js";
import { MAX_NESTING, tooDeep } from "../nesting.js";

const NAME_HINT = "A name that holds spaces or punctuation goes in backticks: `unit price`.";

// Operators of other languages, and what they are here.
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ["&&", "Write AND."],
  ["??", "Write coalesce(a, b)."],
  ["?", "Write if(condition, a, b)."],
]);

/** A place in a program. Tokens are read on demand, because globs and types divide the text differently. */
export class Cursor {
  /** The next token. */
  token: Token;
  /** Where the last token taken ends. */
  position = 0;
  private depth = 0;

  constructor(readonly source: ProgramText) {
    this.token = readToken(source, 0);
  }

  moveTo(position: number): void {
    this.token = readToken(this.source, position);
    this.position = position;
  }

  take(): Token {
    const { token } = this;
    this.moveTo(token.end);
    return token;
  }

  peek(distance = 1): Token {
    let { token } = this;
    for (let step = 0; step < distance; step++) token = readToken(this.source, token.end);
    return token;
  }

  at(key: string): boolean {
    return this.token.key === key;
  }

  atEnd(): boolean {
    return this.token.kind === "end";
  }

  accept(key: string): boolean {
    if (!this.at(key)) return false;
    this.take();
    return true;
  }

  expect(key: string, hint?: string): void {
    if (!this.accept(key)) throw this.unexpected(/\w/.test(key) ? key.toUpperCase() : `"${key}"`, hint);
  }

  /** A bare word or a name in backticks. */
  name(what: string): string {
    if (!isName(this.token)) throw this.unexpected(what, NAME_HINT);
    return this.take().text;
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Parses something that may hold more of its kind, without letting the stack overflow. */
  nested<T>(parse: () => T): T {
    if (this.depth > MAX_NESTING) throw tooDeep(this.here());
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** From `start` to the end of the last token taken. */
  since(start: number): SourceSpan {
    return { source: this.source, start, end: this.position };
  }

  here(): SourceSpan {
    return { source: this.source, start: this.token.start, end: this.token.end };
  }

  unexpected(wanted: string, hint?: string): NullfixError {
    const { start, end, key } = this.token;
    const found = this.atEnd()
      ? "the text ends"
      : `found ${quoteForMessage(this.source.text.slice(start, end))}`;
    return programError("PARSE_SYNTAX_ERROR", `Expected ${wanted}, but ${found}.`, {
      span: this.here(),
      hint: FOREIGN.get(key) ?? hint ?? (this.atEnd() ? `Add ${wanted}.` : NAME_HINT),
    });
  }
}

export const isName = ({ kind }: Token): boolean => kind === "word" || kind === "name";

export const endsStatement = (token: Token): boolean => token.kind === "end" || token.key === ";";
