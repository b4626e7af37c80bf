// Reads as much of Python and R as a line such as `df["a"] = df["a"].fillna(0)` needs.
import { programError } from "../../core/errors.js";

/** One step of a chain: `name` or `name(…)`. A subscript is a call named `[]`. */
export interface MethodCall {
  readonly name: string;
  readonly args?: Arguments;
}

export interface Arguments {
  readonly positional: readonly ForeignValue[];
  readonly named: ReadonlyMap<string, ForeignValue>;
}

export type ForeignValue =
  | { readonly kind: "string" | "number"; readonly text: string }
  /** A list or a dictionary, or R's `c(…)` and `list(…)`. */
  | ({ readonly kind: "collection" } & Arguments)
  | { readonly kind: "chain"; readonly links: readonly MethodCall[] };

const TOKEN = /'[^'\\]*'|"[^"\\]*"|`[^`]*`|<-|%>%|\|>|-?\d+(?:\.\d+)?(?:e-?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\S/gu;
const MAX_TOKENS = 400;

/** Gives up on a translation. */
export function untranslated(): never {
  throw programError("PARSE_SYNTAX_ERROR", "This has no exact counterpart.");
}

class ChainReader {
  constructor(private readonly tokens: string[]) {}

  get atEnd(): boolean {
    return this.tokens.length === 0;
  }

  accept(...choices: string[]): boolean {
    return choices.includes(this.tokens[0]) && this.tokens.shift() !== undefined;
  }

  value(): ForeignValue {
    const [first = "", second] = this.tokens;
    if (/^['"]./s.test(first)) return { kind: "string", text: this.take().slice(1, -1) };
    if (/^-?\d/.test(first)) return { kind: "number", text: this.take() };
    if (second === "(" && this.accept("c", "list")) this.take();
    else if (!this.accept("[", "{")) return { kind: "chain", links: this.links() };
    return { kind: "collection", ...this.arguments(first === "[" ? "]" : first === "{" ? "}" : ")") };
  }

  private take(): string {
    return this.tokens.shift() ?? untranslated();
  }

  private name(): string {
    const token = this.take();
    if (/^`.+`$/s.test(token)) return token.slice(1, -1);
    return /^[\p{L}_]/u.test(token) ? token : untranslated();
  }

  private links(): MethodCall[] {
    const links: MethodCall[] = [];
    do {
      const name = this.name();
      links.push(this.accept("(") ? { name, args: this.arguments(")") } : { name });
      while (this.accept("[")) links.push({ name: "[]", args: this.arguments("]") });
    } while (this.accept(".", "$", "%>%", "|>"));
    return links;
  }

  private arguments(closing: string): Arguments {
    const [positional, named] = [[] as ForeignValue[], new Map<string, ForeignValue>()];
    while (!this.accept(closing)) {
      // As in R's `.direction`.
      this.accept(".");
      if (["=", ":"].includes(this.tokens[1])) {
        const [key] = this.tokens.splice(0, 2);
        named.set(key.replace(/^(['"`])(.*)\1$/s, "$2"), this.value());
      } else positional.push(this.value());
      if (!this.accept(",") && this.tokens[0] !== closing) untranslated();
    }
    return { positional, named };
  }
}

/** A value, and what it is assigned to. */
export function readLine(text: string): { target?: ForeignValue; value: ForeignValue } {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) untranslated();
  const reader = new ChainReader(tokens);
  const first = reader.value();
  const line = reader.accept("=", "<-") ? { target: first, value: reader.value() } : { value: first };
  return reader.atEnd ? line : untranslated();
}
