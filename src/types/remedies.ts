// The flag or expression that would read a text, going by how it is spelled. `x` stands for the column.
import { formatFor } from "./cell-dates.js";
import type { DataType } from "./data-type.js";
import { Decimal, MAX_EXPONENT } from "./decimal.js";
import { shown } from "./errors.js";
import { looksLikeNumber } from "./parse-text.js";
import type { Settings } from "./settings.js";

/** Where the text came from: the flags reach a column's cells, but not the program's typed strings. */
export type Origin = "declared" | "cast" | "string";

const NULL_WORDS =
  /^(?:#[A-Z/0]+[!?]?|n\/?a|n\.a\.|nan|nat|null|\(null\)|nil|none|missing|unknown|\\N|[-?.–—]+)$/i;

/** The pattern by which a date or timestamp of this shape is most often read. */
function guessPattern(text: string): string | undefined {
  const match =
    /^(\d{1,4})([-/.]?)(\d{1,2}|[a-z]{3})\2(\d{1,4})(?:([ T])\d\d?:\d\d(:\d\d)?( ?[ap]m)?)?$/i.exec(text);
  if (match === null) return undefined;
  const [, first, mark, middle, last, beforeTime, seconds, half] = match;
  if (mark === "" && first.length + middle.length + last.length !== 8) return undefined;
  const padded = first.length > 1 && middle.length > 1 && last.length > 1;
  const [day, month] = [padded ? "dd" : "d", middle.length === 3 ? "MMM" : padded ? "MM" : "M"];
  const year = last.length === 2 ? "yy" : "yyyy";
  const dayFirst = Number(middle) > 12 ? [month, day, year] : [day, month, year];
  const date = (first.length === 4 ? ["yyyy", month, day] : dayFirst).join(mark);
  if (beforeTime === undefined) return date;
  const clock = `${half ? "h" : "H"}:mm${seconds ? ":ss" : ""}${half?.replace(/[ap]m/i, "a") ?? ""}`;
  return `${date}${beforeTime === " " ? " " : "'T'"}${clock}`;
}

export function dateRemedy(text: string, type: DataType, settings: Settings, origin: Origin): string {
  const [flag, reader] =
    type.kind === "date" ? ["--date-format", "to_date"] : ["--timestamp-format", "to_timestamp"];
  const given = formatFor(type, settings);
  if (given !== undefined) return `It is no real date in the pattern of ${flag}, ${shown(given)}.`;
  const guess = guessPattern(text);
  if (guess?.startsWith("yyyy-M"))
    return "There is no such day or time. try_cast gives null for such a value.";
  const pattern = `"${guess ?? "PATTERN"}"`;
  const call = `${reader}(x, ${pattern})`;
  const order =
    guess !== undefined && /^d+.MM?\W/.test(guess) ? " Swap d and M if the month comes first." : "";
  return `Dates are read as 2024-01-31. For another form use ${origin === "string" ? call : `${flag} ${pattern}, or ${call}`}.${order}`;
}

export function numberRemedy(text: string, settings: Settings, origin: Origin): string | undefined {
  // What the string functions give is a typed string, which only a cast reads as an exact number.
  const cast = (cleaned: string, mark: string): string => {
    const places = text.split(mark)[1]?.replace(/\D/g, "").length ?? 0;
    const call = `cast(${cleaned} AS decimal(18,${Math.min(Math.max(places, 2), 18)}))`;
    return origin === "declared" ? `${call}, leaving the column out of --schema` : call;
  };
  const comma = origin === "string" ? cast("replace(x, ',', '.')", ",") : "--decimal-comma";
  const grouped = settings.decimalComma
    ? /^[+-]?\d{1,3}(\.\d{3})+(,\d+)?$/
    : /^[+-]?\d{1,3}(\.\d{3})+(,\d+|\.\d{3})$/;
  if (grouped.test(text)) {
    return `If the point groups thousands, use ${cast("replace(replace(x, '.', ''), ',', '.')", ",")}.`;
  }
  if (settings.decimalComma && /^[+-]?\d*\.\d+$/.test(text)) {
    return `With --decimal-comma a number has no point. Leave the flag out, or use ${cast("string(x)", ".")}.`;
  }
  if (/^[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/.test(text)) {
    const otherwise = /^[^,.]*,\d+$/.test(text) ? ` If it is a decimal comma, use ${comma}.` : "";
    return `If the comma groups thousands, use ${cast("replace(x, ',', '')", ".")}.${otherwise}`;
  }
  if (/^[+-]?\d*,\d+$/.test(text)) return `To read a decimal comma, use ${comma}.`;
  if (/^[+-]?([$€£¥]\s?-?)?\d[\d.,\s'’_]*[%$€£¥]?$/.test(text) && /[$€£¥%\s'’_]/.test(text)) {
    const reading = /,\d\d?\D*$/.test(text)
      ? cast("replace(regexp_replace(x, '[^0-9,-]', ''), ',', '.')", ",")
      : cast("regexp_replace(x, '[^0-9.-]', '')", ".");
    return `To keep only the number, use ${reading}.`;
  }
  if (/^\d{4}-\d\d-\d\d/.test(text))
    return "For arithmetic on dates, use date_add, date_sub or datediff. To compare, write DATE '2024-01-31'.";
  const tooLarge = looksLikeNumber(text) && Decimal.tryParse(text) === undefined;
  return tooLarge ? `An exact number's exponent is at most ${MAX_EXPONENT}. Use double(x).` : undefined;
}

export function nullRemedy(text: string): string | undefined {
  if (text === "") return "To count it as null, use --null ''.";
  return NULL_WORDS.test(text) ? `If it stands for a missing value, use --null '${text}'.` : undefined;
}
