// What a few cells say of their column. Nothing here decides how a value is read.
import type { FormatOptions } from "../../format.js";
import { mostly } from "./sample.js";

const FIGURE = /^[-+(]?[$€£¥]?[.,]?\d[\d.,:/ T+-]*(e[-+]?\d+|[Z%)])?$/i;
const MISSING = /^(|n\/?a|n\.a\.?|na[nt]|null|none|nil|missing|unknown|\\N|[-–—.?:*]+|#n\/a|#.+[!?]|<na>)$/i;

/** Whether it is a number, a date or a time, in any usual spelling. */
export const isFigure = (text: string): boolean => FIGURE.test(text);

export const isMissing = (text: string, { nullTokens }: FormatOptions): boolean =>
  MISSING.test(text) || nullTokens.includes(text);

/** A cell, and the values that stand below it. */
export interface Column {
  readonly top: string;
  readonly values: readonly string[];
}

export const columnsUnder = (
  top: readonly string[],
  rows: readonly (readonly string[])[],
  options: FormatOptions,
): Column[] =>
  top.map((text, index) => ({
    top: isMissing(text, options) ? "" : text,
    values: rows.map((row) => row[index] ?? "").filter((value) => !isMissing(value, options)),
  }));

export const holdsFigures = ({ values }: Column): boolean => mostly(values, isFigure);

/** Whether words stand over figures, as a heading or a unit does. */
export const isLabelled = (column: Column): boolean =>
  column.top !== "" && !isFigure(column.top) && holdsFigures(column) && !column.values.includes(column.top);
