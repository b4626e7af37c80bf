import { MAX_PRECISION } from "../../types/data-type.js";
import * as at from "../assembly/figures.js";
import { type Figures, type Notation, sumOf, valuesIn } from "../stats/measure.js";
import { DOMINANT_SHARE } from "./suspects.js";

export interface ApparentType {
  /** A Spark type that every value has; or `array`, `object`, or `void` when there is no value. */
  readonly type: string;
  /** For a `string` column, the type that nine values in ten have. */
  readonly mostly?: string;
}

/** The types that say nothing which `--schema` could use. */
export const UNDECLARABLE: readonly string[] = ["string", "array", "object", "void"];

// A number is measured by its first digits, so bigint's own limit cannot be told from what lies just past it.
const SURELY_BIGINT = 9.2e18;

export function apparentType(figures: Figures, notation: Notation): ApparentType {
  const values = valuesIn(figures);
  if (values === 0) return { type: "void" };
  const type = typeOfAtLeast(figures, values, notation);
  if (type) return { type };
  // One 007 makes the column a column of codes, and not of numbers with a stray.
  const mostly =
    figures[at.PADDED] > 0 ? undefined : typeOfAtLeast(figures, values * DOMINANT_SHARE, notation);
  return { type: "string", mostly: mostly?.replace(/\(.*/, "") };
}

function typeOfAtLeast(figures: Figures, count: number, notation: Notation): string | undefined {
  if (sumOf(figures, at.INTEGERS, at.DECIMALS, at.FLOATS) >= count) return numberType(figures);
  if (figures[at.BOOLEANS] >= count) return "boolean";
  if (figures[at.DATES] >= count) return "date";
  const datesServe = !notation.isDate && !notation.isTimestamp;
  if (figures[at.TIMESTAMPS] + (datesServe ? figures[at.DATES] : 0) >= count) return "timestamp";
  if (figures[at.ARRAYS] >= count) return "array";
  return figures[at.OBJECTS] >= count ? "object" : undefined;
}

function numberType(figures: Figures): string | undefined {
  if (figures[at.FLOATS] > 0) return "double";
  if (figures[at.DECIMALS] === 0) {
    if (figures[at.HIGHEST] < 2 ** 31 && figures[at.MINUS_LOWEST] <= 2 ** 31) return "int";
    if (Math.max(figures[at.HIGHEST], figures[at.MINUS_LOWEST]) < SURELY_BIGINT) return "bigint";
  }
  const precision = figures[at.WHOLE_DIGITS] + figures[at.SCALE];
  return precision <= MAX_PRECISION ? `decimal(${precision},${figures[at.SCALE]})` : undefined;
}
