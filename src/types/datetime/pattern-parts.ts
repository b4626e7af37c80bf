// Spark's datetime patterns, which are a subset of Java's, read into parts.
import { type NullfixError, programError, quoteForMessage } from "../../core/errors.js";

export type PatternField =
  | "era"
  | "year"
  | "yearOfEra"
  | "quarter"
  | "month"
  | "day"
  | "dayOfYear"
  | "weekday"
  | "alignedDay"
  | "half"
  | "hour"
  | "hourFromOne"
  | "halfHour"
  | "halfHourFromOne"
  | "minute"
  | "second";

export interface NumberPart {
  readonly kind: "number";
  readonly unit: PatternField;
  readonly minDigits: number;
  readonly maxDigits: number;
  /** A `wide` number takes a plus sign exactly when it has more than the fewest digits. */
  readonly sign: "never" | "negative" | "wide";
}

export interface OffsetPart {
  readonly kind: "offset";
  /** As many as the `X`s that ask for this form: +01, +0100, +01:00, +010000, +01:00:00. */
  readonly form: number;
  readonly zero?: string;
}

export type PatternPart =
  | NumberPart
  | OffsetPart
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "shortYear"; readonly unit: PatternField }
  /** `names[0]` stands for the value `first`. */
  | {
      readonly kind: "name";
      readonly unit: PatternField;
      readonly names: readonly string[];
      readonly first: number;
    }
  | { readonly kind: "fraction"; readonly digits: number }
  | { readonly kind: "gmt"; readonly long: boolean }
  | { readonly kind: "zone"; readonly style: "id" | "short" | "long" }
  | { readonly kind: "optional"; readonly parts: readonly PatternPart[] };

export type PatternUse = "format" | "parse";

const MONTHS = "January February March April May June July August September October November December";
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";
const CLOCK_UNITS: Readonly<Record<string, PatternField>> = {
  d: "day",
  H: "hour",
  k: "hourFromOne",
  K: "halfHour",
  h: "halfHourFromOne",
  m: "minute",
  s: "second",
};
const TOKEN = /([A-Za-z])\1*|'(?:[^']|'')*'|[^]/g;
const WEEK_BASED = /[YWwuec]/;
const QUOTED = /'[^']*'/g;

const digits = (unit: PatternField, count: number): NumberPart =>
  count === 1
    ? { kind: "number", unit, minDigits: 1, maxDigits: 19, sign: "negative" }
    : { kind: "number", unit, minDigits: count, maxDigits: unit === "dayOfYear" ? 3 : 2, sign: "never" };

const named = (unit: PatternField, names: readonly string[], first = 1): PatternPart => ({
  kind: "name",
  unit,
  names,
  first,
});

const words = (list: string, count: number): string[] =>
  list.split(" ").map((word) => (count < 4 ? word.slice(0, 3) : word));

/** Undefined when the letter means nothing, or nothing at this length. */
function partOf(letter: string, count: number, year: PatternField): PatternPart | undefined {
  const upTo = (most: number, part: PatternPart): PatternPart | undefined =>
    count <= most ? part : undefined;
  switch (letter) {
    case "G":
      return upTo(4, named("era", count < 4 ? ["BC", "AD"] : ["Before Christ", "Anno Domini"], 0));
    case "y":
      if (count === 2) return { kind: "shortYear", unit: year };
      return upTo(6, {
        kind: "number",
        unit: year,
        minDigits: count,
        maxDigits: 19,
        sign: count < 4 ? "negative" : "wide",
      });
    case "Q":
    case "q": {
      if (count < 3) return digits("quarter", count);
      const long = ["1st", "2nd", "3rd", "4th"].map((place) => `${place} quarter`);
      return upTo(4, named("quarter", count === 3 ? ["Q1", "Q2", "Q3", "Q4"] : long));
    }
    case "M":
    case "L":
      return upTo(4, count < 3 ? digits("month", count) : named("month", words(MONTHS, count)));
    case "D":
      return upTo(3, digits("dayOfYear", count));
    case "E":
      return upTo(4, named("weekday", words(WEEKDAYS, count)));
    case "F":
      return upTo(1, digits("alignedDay", count));
    case "a":
      return upTo(1, named("half", ["AM", "PM"], 0));
    case "S":
      return upTo(9, { kind: "fraction", digits: count });
    case "V":
      return count === 2 ? { kind: "zone", style: "id" } : undefined;
    case "z":
      return upTo(4, { kind: "zone", style: count < 4 ? "short" : "long" });
    case "O":
      return count === 1 || count === 4 ? { kind: "gmt", long: count === 4 } : undefined;
    case "X":
      return upTo(5, { kind: "offset", form: count, zero: "Z" });
    case "x":
      return upTo(5, { kind: "offset", form: count });
    case "Z":
      if (count < 4) return { kind: "offset", form: 2 };
      return upTo(5, count === 4 ? { kind: "gmt", long: true } : { kind: "offset", form: 5, zero: "Z" });
    default:
      return letter in CLOCK_UNITS ? upTo(2, digits(CLOCK_UNITS[letter], count)) : undefined;
  }
}

const STRFTIME_HINT =
  "Patterns are Spark's, not strftime's: for %Y-%m-%d %H:%M:%S, write yyyy-MM-dd HH:mm:ss.";

function badPattern(pattern: string, letters: string, reason: string, hint: string): NullfixError {
  // Spark has a class of its own for the patterns that its version 2 took.
  const once = WEEK_BASED.test(letters) || !/[bfgijlnopqrtvxABCIJNOPQRTUV']|X{4}/.test(letters);
  const code = once ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION" : "INVALID_DATETIME_PATTERN";
  return programError(code, `The datetime pattern ${quoteForMessage(pattern)} ${reason}.`, { hint });
}

export function readPattern(pattern: string, use: PatternUse): PatternPart[] {
  const letters = pattern.replace(QUOTED, " ");
  const refuse = (reason: string, hint: string): never => {
    throw badPattern(pattern, letters, reason, /%[A-Za-z]/.test(pattern) ? STRFTIME_HINT : hint);
  };
  const weekly = WEEK_BASED.exec(letters)?.[0];
  if (weekly) refuse(`has the week-based letter ${weekly}`, "Write y for the year, and 'quote' plain text.");
  const unread = use === "parse" ? /[EFQq]/.exec(letters)?.[0] : undefined;
  if (unread) refuse(`has ${unread}, which can be written but not read`, "Cut that part off the text first.");

  const year = letters.includes("G") ? "yearOfEra" : "year";
  const open: PatternPart[][] = [[]];
  for (const [token, letter] of pattern.matchAll(TOKEN)) {
    const parts = open[open.length - 1];
    if (letter) {
      const hint = "Write a pattern such as yyyy-MM-dd HH:mm:ss.SSS, and 'quote' plain text.";
      parts.push(partOf(letter, token.length, year) ?? refuse(`has ${token}, which is not a field`, hint));
    } else if (token === "[") {
      const inner: PatternPart[] = [];
      parts.push({ kind: "optional", parts: inner });
      open.push(inner);
    } else if (token === "]" && open.length > 1) {
      open.pop();
    } else if (token === "'") {
      refuse("has a quote that never closes", "Write '' for a quote itself.");
    } else if ("]{}#".includes(token)) {
      refuse(`has a stray ${token}`, `Write '${token}' for the character itself.`);
    } else {
      const text = token.length > 1 ? token.slice(1, -1).replaceAll("''", "'") || "'" : token;
      parts.push({ kind: "literal", text });
    }
  }
  return open[0];
}
