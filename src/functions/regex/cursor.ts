import { type NullfixError, programError, quoteForMessage } from "../../core/errors.js";

export const unsupportedRegex = (pattern: string, feature: string, hint: string): NullfixError =>
  programError(
    "UNSUPPORTED_FEATURE",
    `The regular expression ${quoteForMessage(pattern)} uses ${feature}, which Spark takes and nullfix does not.`,
    { hint },
  );

/** `\Q…\E` quotes everything inside. Java, too, rewrites it before it reads anything else. */
const unquoted = (pattern: string): string =>
  pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined
      ? whole
      : quoted.replace(/[^a-z]/gisu, (character) => `\\x{${character.codePointAt(0)!.toString(16)}}`),
  );

/** A place in a Java regular expression, and the inline flags that hold there. */
export class RegexCursor {
  flags = "";
  private rest: string;

  constructor(readonly pattern: string) {
    this.rest = unquoted(pattern);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Takes what `token`, which must start with `^`, matches right here. */
  takeRaw(token: RegExp): RegExpExecArray | null {
    const match = token.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  /** The same, after any spaces and comments that `(?x)` allows. */
  take(token: RegExp): RegExpExecArray | null {
    if (this.has("x")) this.takeRaw(/^(?:[ \t-\r]|#.*)+/);
    return this.takeRaw(token);
  }

  invalid(fault: string): never {
    throw programError(
      "INVALID_PARAMETER_VALUE",
      `The regular expression ${quoteForMessage(this.pattern)} ${fault}.`,
      {
        hint: String.raw`The syntax is Java's. Put a backslash before a special character, in a raw string: r"\(".`,
      },
    );
  }

  unsupported(feature: string, hint = "Write the expression without it."): never {
    throw unsupportedRegex(this.pattern, feature, hint);
  }
}
