import { dataError, quoteForMessage } from "../../core/errors.js";
import { unsupportedRegex } from "./cursor.js";
import { translate, type TranslatedRegex } from "./translate.js";

/** A Java regular expression, ready to run. Making one throws a program error for a bad pattern. */
export class Regex {
  private readonly translation: TranslatedRegex;
  private readonly native: RegExp;

  constructor(readonly pattern: string) {
    this.translation = translate(pattern);
    this.native = new RegExp(this.translation.source, "gu");
  }

  /** The expression in JavaScript's syntax, for the `u` flag. */
  get source(): string {
    return this.translation.source;
  }

  get groupCount(): number {
    return this.translation.places.length - 1;
  }

  groupNamed(name: string): number | undefined {
    return this.translation.names.get(name);
  }

  /** Where a match holds one of the pattern's groups. */
  place(group: number): number {
    if (!this.translation.skippableGroups.has(group)) return this.translation.places[group];
    const feature = `the text of group ${group}, which a repetition may pass by`;
    throw unsupportedRegex(this.pattern, feature, "Put the parentheses around the whole repetition.");
  }

  first(text: string): RegExpExecArray | null {
    return this.find(text, 0);
  }

  next({ input, index, 0: found }: RegExpExecArray): RegExpExecArray | null {
    const step = found.length || ((input.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
    return this.find(input, index + step);
  }

  private find(text: string, from: number): RegExpExecArray | null {
    this.native.lastIndex = from;
    try {
      const match = this.native.exec(text);
      // V8 can find an empty match between the halves of one character.
      const inside = match !== null && match[0] === "" && (text.codePointAt(match.index - 1) ?? 0) > 0xffff;
      return inside ? this.find(text, match.index + 1) : match;
    } catch (cause) {
      const message = `The regular expression ${quoteForMessage(this.pattern)} is too much for ${quoteForMessage(text)}.`;
      throw dataError("EXCEED_LIMIT_LENGTH", message, { hint: "Simplify the expression.", cause });
    }
  }
}
