// What to advise for a number that is written for people, such as $1,234.50. The statement that is advised
// rewrites only values of the very form that was seen, and its result stays untyped, so nothing is rounded.
import { unicodeEscape } from "../../core/unicode-escape.js";
import { Decimal, MAX_EXPONENT } from "../decimal/decimal.js";
import type { Settings } from "../settings.js";
import { looksLikeNumber } from "./parse-text.js";
import { quoted, type TextOrigin } from "./remedies.js";

/** What stands around the digits. */
interface Affixes {
  readonly parenthesized: boolean;
  /** A currency sign and any space after it. */
  readonly before: string;
  /** A currency or percent sign and any space before it. */
  readonly after: string;
}

/** One way to read the marks among the digits. */
interface NumberNotation {
  readonly point: "." | ",";
  /** What groups thousands, or the empty string. */
  readonly group: string;
  /** A regular expression for the digits. */
  readonly digits: string;
}

const FORMATTED_NUMBER = /^(\()?[+-]?([$€£¥₹]\s?)?-?(\d(?:[\d.,\s'’_]{0,60}\d)?|[.,]\d+)(\s?[%$€£¥₹])?(\))?$/;

const escapeRegex = (text: string): string =>
  text.replace(/[$.]/g, "\\$&").replace(/'|[^\S ]/g, unicodeEscape);

function notationsOf(number: string): NumberNotation[] {
  const marks = new Set(number.replace(/\d/g, ""));
  return ([".", ","] as const).flatMap((point) => {
    const others = [...marks].filter((mark) => mark !== point);
    if (others.length > 1) return [];
    const [group = ""] = others;
    const mark = escapeRegex(group);
    const wholes =
      group === ""
        ? [String.raw`\d*`]
        : [
            String.raw`(\d+|[1-9]\d{0,2}(${mark}\d{3})+)`,
            // In India, digits above the thousands go in pairs.
            String.raw`(\d+|[1-9]\d?(${mark}\d\d)*${mark}\d{3})`,
          ];
    const digits = wholes
      .map((whole) => String.raw`${whole}(${escapeRegex(point)}\d+)?`)
      .find((pattern) => new RegExp(`^${pattern}$`).test(number));
    return digits === undefined ? [] : [{ point, group, digits }];
  });
}

/** Undefined where there is nothing to rewrite. With `toPoint`, a decimal comma becomes a point. */
function cleanupExpression(
  column: string,
  form: Affixes,
  notation: NumberNotation,
  toPoint: boolean,
): string | undefined {
  const { parenthesized, before, after } = form;
  const isPercent = after.endsWith("%");
  const changes = [
    [before, ""],
    [after, isPercent ? "e-2" : ""],
    [notation.group, ""],
    [notation.point === "," && (toPoint || isPercent) ? "," : "", "."],
    [parenthesized ? "(" : "", "-"],
    [parenthesized ? ")" : "", ""],
  ].filter(([from], index) => from !== "" && !(index === 1 && from === before));
  if (changes.length === 0) return undefined;
  const cleaned = changes.reduce(
    (text, [from, to]) => `replace(${text}, ${quoted(from)}, ${quoted(to)})`,
    column,
  );
  // A sign alone, such as $, must not become an empty cell.
  const digits = notation.digits.replace(/^\\d\*/, "\\d+");
  const body = digits + escapeRegex(after);
  const shape = parenthesized
    ? String.raw`\(${escapeRegex(before)}${body}\)`
    : `[+-]?${before && `${escapeRegex(before)}-?`}${body}`;
  const value = isPercent ? `double(${cleaned})` : cleaned;
  return `${column} = if(trim(${column}) rlike r"^${shape}$", ${value}, ${column})`;
}

function formattedNumberRemedy(
  text: string,
  settings: Settings,
  origin: TextOrigin,
  column?: string,
): string | undefined {
  const [, open, before = "", number, after = "", close] = FORMATTED_NUMBER.exec(text) ?? [];
  if (number === undefined || (open === undefined) !== (close === undefined)) return undefined;
  const form = { parenthesized: open !== undefined, before, after };
  if (form.parenthesized && /[+-]/.test(text)) return undefined;
  if (/^[.,]/.test(number) && text.replace(/^[+-]/, "") !== number) return undefined;
  const own = settings.decimalComma ? "," : ".";
  const notations = notationsOf(number).filter(({ point }) => point === own || /[.,]/.test(number));
  const ways = notations.flatMap((notation) => {
    const statement = cleanupExpression(column ?? "x", form, notation, origin === "string");
    const needsFlag = notation.point !== own && origin !== "string";
    const steps = [
      needsFlag && (own === "." ? "add --decimal-comma" : "leave out --decimal-comma"),
      statement && origin === "declared" && "leave the column out of --schema",
      statement && `put this first${column ? "" : ", with the column's name for x"}:\n  ${statement};`,
    ].filter(Boolean);
    if (steps.length === 0) return [];
    const mark = (sign: string): string => (sign === "," ? "comma" : "point");
    const conditions = [
      form.parenthesized && "parentheses mean a negative number",
      after.endsWith("%") && "50% means 0.5",
      /[.,]/.test(notation.group)
        ? `the ${mark(notation.group)} groups thousands`
        : (notations.length > 1 || notation.point !== own) && `it is a decimal ${mark(notation.point)}`,
    ].filter(Boolean);
    const opening = conditions.length > 0 ? `If ${conditions.join(" and ")}` : "To read values of this form";
    return [`${opening}, ${steps.join(", and ")}${statement ? "" : "."}`];
  });
  return ways.length > 0 ? ways.join("\n") : undefined;
}

/** `column` is the column's name as a program spells it, where that is known. */
export function numberRemedy(
  text: string,
  settings: Settings,
  origin: TextOrigin,
  column?: string,
): string | undefined {
  if (/^\d{4}-\d\d-\d\d/.test(text))
    return column === undefined
      ? 'For arithmetic on dates, use date_add, date_sub or datediff. To compare, write DATE "2024-01-31".'
      : undefined;
  if (looksLikeNumber(text) && Decimal.tryParse(text) === undefined)
    return `An exact number's exponent is at most ${MAX_EXPONENT}. double(x) takes it, but gives Infinity or 0 for it.`;
  if (/^[(+-]?[$€£¥₹]?\d[\d.,]*\s?(k|mm?|bn?|cr|dr|-)\)?$/i.test(text))
    return "What follows the digits is part of the value, so do not just remove it. Convert each such form with CASE.";
  return formattedNumberRemedy(text, settings, origin, column);
}
