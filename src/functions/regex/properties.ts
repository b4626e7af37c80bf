// The named sets of Java's regular expressions: \d, \p{Alpha}, \p{Lu}, \p{IsGreek} and their like.
import type { RegexCursor } from "./cursor.js";

const UNICODE_WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;
const CASED = String.raw`\p{Lowercase}\p{Uppercase}\p{Lt}`;

/** What each name holds by default, and what it holds under `(?U)` or with the prefix `Is`. */
const POSIX: Readonly<Record<string, readonly [ascii: string, unicode?: string]>> = {
  Lower: ["a-z", String.raw`\p{Lowercase}`],
  Upper: ["A-Z", String.raw`\p{Uppercase}`],
  Alpha: ["a-zA-Z", String.raw`\p{Alphabetic}`],
  Digit: ["0-9", String.raw`\p{Nd}`],
  Alnum: ["a-zA-Z0-9", String.raw`\p{Alphabetic}\p{Nd}`],
  XDigit: ["0-9a-fA-F", String.raw`\p{Nd}\p{Hex_Digit}`],
  Punct: [String.raw`!-\/:-@\[-\x60\{-~`, String.raw`\p{P}`],
  Blank: [String.raw` \t`, String.raw`\p{Zs}\t`],
  Space: [String.raw` \t-\r`, String.raw`\p{White_Space}`],
  Cntrl: [String.raw`\x00-\x1f\x7f`, String.raw`\p{Cc}`],
  ASCII: [String.raw`\x00-\x7f`, String.raw`\x00-\x7f`],
  Graph: ["!-~"],
  Print: [" -~"],
};

/** Java's properties, in small letters, and JavaScript's names for them. */
const BINARY: Readonly<Record<string, string>> = {
  alphabetic: "Alphabetic",
  assigned: "Assigned",
  control: "Cc",
  hexdigit: "Hex_Digit}\\p{Nd",
  ideographic: "Ideographic",
  letter: "L",
  lowercase: "Lowercase",
  punctuation: "P",
  titlecase: "Lt",
  uppercase: "Uppercase",
  whitespace: "White_Space",
};

/** The members of `\d`, `\s`, `\w`, `\h` or `\v`. */
export function shorthand(letter: string, unicode: boolean): string {
  switch (letter) {
    case "d":
      return POSIX.Digit[unicode ? 1 : 0]!;
    case "s":
      return POSIX.Space[unicode ? 1 : 0]!;
    case "w":
      return unicode ? UNICODE_WORD : String.raw`\w`;
    case "h":
      return String.raw`\p{Zs}\t\u180e`;
    default:
      return String.raw`\n-\r\x85\u2028\u2029`;
  }
}

function known(property: string): string | undefined {
  try {
    return new RegExp(`\\p{${property}}`, "u").source;
  } catch {
    return undefined;
  }
}

const category = (name: string): string | undefined =>
  /^(?:[A-Z][a-z]?|LC)$/.test(name) ? known(`gc=${name}`) : undefined;

const script = (name: string): string | undefined =>
  /^\w+$/.test(name)
    ? known(`sc=${name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase())}`)
    : undefined;

function lookUp(name: string, unicode: boolean): string | undefined {
  const [, key, value] = /^(?:(\w+=|Is))?(.*)$/s.exec(name)!;
  const posix = Object.hasOwn(POSIX, value) ? POSIX[value] : undefined;
  if (key === undefined) return posix ? posix[unicode ? 1 : 0] : category(value);
  if (/^(?:gc|general_category)=/i.test(key)) return category(value);
  if (/^(?:sc|script)=/i.test(key)) return script(value);
  if (key !== "Is") return undefined;
  const plain = value.toLowerCase().replace("_", "");
  if (Object.hasOwn(BINARY, plain)) return `\\p{${BINARY[plain]}}`;
  return posix?.[1] ?? category(value) ?? script(value);
}

/** The members of `\p{name}`. */
export function property(name: string, cursor: RegexCursor): string {
  const members = lookUp(name, cursor.has("U"));
  if (members === undefined) {
    if (!/^(?:In|Is|java|blk=|block=|(?:LD|L1|all|Graph|Print)$)/.test(name)) {
      cursor.invalid(`names the unknown property ${name}`);
    }
    return cursor.unsupported(
      `the property ${name}`,
      "Use a category such as Lu, a script such as IsGreek, or a range.",
    );
  }
  if (!cursor.has("i")) return members;
  if (members === "a-z" || members === "A-Z") return "a-zA-Z";
  if (/^\\p\{gc=L[ult]\}$/.test(members)) return String.raw`\p{LC}`;
  return /^\\p\{(?:Lowercase|Uppercase|Lt)\}$/.test(members) ? CASED : members;
}
