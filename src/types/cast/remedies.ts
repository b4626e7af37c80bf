// What to advise for a text that cannot be read, going by how it is spelled. A remedy is applied to records that
// nobody has looked at, so it may change only values spelled like this one, and must leave the rest to fail.
import { quoteForMessage } from "../../core/errors.js";
import { unicodeEscape } from "../../core/unicode-escape.js";
import type { DataType } from "../data-type.js";
import { formatFor } from "../datetime/cell-dates.js";
import type { Settings } from "../settings.js";

/** Where the text came from: the flags reach a column's cells, but not the program's typed strings. */
export type TextOrigin = "declared" | "cast" | "string";

export const NULL_WORDS =
  /^(?:#[A-Z/0]+[!?]?|n\/?a|n\.a\.|nan|nat|null|\(null\)|nil|none|missing|unknown|\\N|[-?.–—]+)$/i;

export const TRY_CAST =
  "try_cast would turn every value that it cannot read into null, so use it only if those may be lost.";

/** A string of the language that can be pasted into a program which stands in the shell's single quotes. */
export const quoted = (text: string): string =>
  `"${text.replace(/["\\]/g, "\\$&").replace(/'|[^\S ]|[^ -~\xa0-\uffff]/g, unicodeEscape)}"`;

const FIELD_ORDERS = [
  ["day", "month", "year"],
  ["month", "day", "year"],
  ["year", "month", "day"],
] as const;
type DateField = (typeof FIELD_ORDERS)[number][number];

function fits(field: DateField, text: string): boolean {
  if (field === "year") return /^([12]\d)?\d\d$/.test(text);
  if (field === "month" && /^[a-z]{3}$/i.test(text)) return true;
  return /^\d\d?$/.test(text) && Number(text) >= 1 && Number(text) <= (field === "day" ? 31 : 12);
}

/** Every pattern that a date or timestamp of this shape may have, each with the field that it puts first. */
function patternsFor(text: string): { first: DateField; pattern: string }[] {
  const match = /^(\d{8}|\w{1,4}([-/. ])\w{1,3}\2\d{1,4})(?:([ T])\d\d?:\d\d(:\d\d)?( ?[ap]m)?)?$/i.exec(
    text,
  );
  if (match === null) return [];
  const [, date, mark = "", beforeTime, seconds, half] = match;
  const clock = `${half ? "h" : "H"}:mm${seconds ? ":ss" : ""}${half?.replace(/[ap]m/i, "a") ?? ""}`;
  const time = beforeTime === undefined ? "" : `${beforeTime === " " ? " " : "'T'"}${clock}`;
  return FIELD_ORDERS.flatMap((order) => {
    const digits = order[0] === "year" ? /(....)(..)(..)/ : /(..)(..)(....)/;
    const parts = mark === "" ? (digits.exec(date) ?? []).slice(1) : date.split(mark);
    if (!order.every((field, index) => fits(field, parts[index]))) return [];
    const width = parts.every((part) => part.length > 1) ? 2 : 1;
    const letters = order.map((field, index) => {
      const { length } = parts[index];
      if (field === "year") return "y".repeat(length);
      return field === "day" ? "d".repeat(width) : "M".repeat(length === 3 ? 3 : width);
    });
    return [{ first: order[0], pattern: letters.join(mark) + time }];
  });
}

/** The day from which Excel and LibreOffice count. */
export const SERIAL_EPOCH = "1899-12-30";
const SERIAL_DATE = /^[1-9]\d{4}(\.\d+)?$/;

/** For a number of days, with perhaps a fraction of one, in the column that the program calls `name`. */
export function serialDateRemedy(text: string, name: string): string {
  const day = new Date(Date.parse(SERIAL_EPOCH) + parseInt(text) * 86_400_000).toISOString().slice(0, 10);
  const days = `date_add(date"${SERIAL_EPOCH}", int(floor(${name})))`;
  const mend = `${name} = if(${name} rlike "^[0-9]{5}([.][0-9]+)?$", ${days}, ${name});`;
  const loss = text.includes(".") ? ", which drops the time of day" : "";
  return `If it is a spreadsheet's number for ${day}, export the column as dates. Or leave it undeclared and put this first${loss}: ${mend}`;
}

export function dateRemedy(text: string, type: DataType, settings: Settings, origin: TextOrigin): string {
  const [flag, reader] =
    type.kind === "date" ? ["--date-format", "to_date"] : ["--timestamp-format", "to_timestamp"];
  if (origin !== "string" && SERIAL_DATE.test(text)) return serialDateRemedy(text, "x");
  const given = formatFor(type, settings);
  if (given !== undefined) return `It is no real date in the pattern of ${flag}, ${quoteForMessage(given)}.`;
  if (/^\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d(:\d\d)?)?$/.test(text))
    return "There is no such day or time. Mend it, or name it with --null if it stands for a missing value.";
  const use = (pattern: string): string => {
    const [byFlag, byCall] = [`${flag} "${pattern}"`, `${reader}(x, ${quoted(pattern)})`];
    return { declared: byFlag, string: byCall, cast: `${byFlag}, or ${byCall}` }[origin];
  };
  const found = patternsFor(text);
  const ways =
    found.length > 1
      ? [
          "Dates are read as 2024-01-31. This one has several readings, and the wrong one gives no error.",
          ...found.map(({ first, pattern }) => `If the ${first} comes first, use ${use(pattern)}.`),
        ]
      : [`Dates are read as 2024-01-31. For another form use ${use(found[0]?.pattern ?? "PATTERN")}.`];
  if (found.some(({ pattern }) => !pattern.includes("yyyy")))
    ways.push("yy reads every year as 2000 to 2099.");
  return ways.join("\n");
}

export function nullRemedy(text: string): string | undefined {
  if (text !== "" && !NULL_WORDS.test(text)) return undefined;
  return `If it stands for a missing value, use --null-in 'COLUMN=${text}', or --null '${text}' if it does so in every column.`;
}
