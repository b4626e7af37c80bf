import * as at from "../assembly/figures.js";

/** What is known of one column's values; `assembly/figures.ts` names the places. */
export type Figures = Float64Array;

/** Rows of figures for `columns` columns that have no values yet. */
export function createFigures(columns = 1): Figures {
  const figures = new Float64Array(columns * at.FIGURES);
  for (let row = 0; row < figures.length; row += at.FIGURES) {
    figures.fill(-Infinity, row + at.SUMS, row + at.FIGURES);
  }
  return figures;
}

/** Adds the row of `source` that starts at `offset`. */
export function addFigures(target: Figures, source: Figures, offset: number): void {
  for (let place = 0; place < at.SUMS; place++) target[place] += source[offset + place];
  for (let place = at.SUMS; place < at.FIGURES; place++) raise(target, place, source[offset + place]);
}

export const sumOf = (figures: Figures, ...places: number[]): number =>
  places.reduce((sum, place) => sum + figures[place], 0);

export const valuesIn = (figures: Figures): number =>
  figures.subarray(0, at.KINDS).reduce((sum, count) => sum + count, 0);

export const numeralsIn = (figures: Figures): number =>
  sumOf(figures, at.INTEGERS, at.DECIMALS, at.FLOATS, at.PADDED);

function raise(figures: Figures, place: number, value: number): void {
  if (value > figures[place]) figures[place] = value;
}

/** How the input writes its values. */
export interface Notation {
  readonly decimalComma: boolean;
  /** Stand in for the ISO forms when the user gave a pattern. */
  readonly isDate?: (text: string) => boolean;
  readonly isTimestamp?: (text: string) => boolean;
}

export const BOOLEAN_WORDS: readonly string[] = ["true", "True", "TRUE", "false", "False", "FALSE"];

const NUMBER = /^([+-]?)(\d*)(?:([.,])(\d+))?(?:[eE]([+-]?\d{1,3}))?$/;
const MOMENT =
  /^(\d{4})-(\d\d)-(\d\d)([T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:0\d|1[0-4]):[0-5]\d)?)?)?$/;
const CODE = /^[A-Z]{2}$/;
const SYMBOL = /^[!-/:-@[-`{-~]$/;

/**
 * Counts `count` values that read `text`, which has no spaces around it, and gives their kind. This is the definition
 * of every kind: the kernel repeats it for the commonest forms, and asks here about all others.
 */
export function measure(figures: Figures, text: string, count: number, notation: Notation): number {
  const kind = kindOf(figures, text, notation);
  figures[kind] += count;
  return kind;
}

export const isTextKind = (kind: number): boolean =>
  kind === at.TEXTS || kind === at.CODES || kind === at.SYMBOLS;

function kindOf(figures: Figures, text: string, notation: Notation): number {
  if (notation.isDate?.(text)) return at.DATES;
  if (notation.isTimestamp?.(text)) return at.TIMESTAMPS;
  const kind =
    text.charCodeAt(0) <= 0x39
      ? (measureNumber(figures, text, notation) ?? measureMoment(figures, text, notation))
      : undefined;
  if (kind !== undefined) return kind;
  if (text.length <= 2) return CODE.test(text) ? at.CODES : SYMBOL.test(text) ? at.SYMBOLS : at.TEXTS;
  return text.length <= 5 && BOOLEAN_WORDS.includes(text) ? at.BOOLEANS : at.TEXTS;
}

function measureNumber(figures: Figures, text: string, { decimalComma }: Notation): number | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, point, fraction = "", exponent] = match;
  const length = whole.length + fraction.length;
  if (length === 0 || (point && (point === ",") !== decimalComma)) return undefined;
  const size =
    length <= at.SIGNIFICANT_DIGITS && point !== ","
      ? Math.abs(Number(text))
      : leadingValue(whole + fraction, Number(exponent ?? 0) - fraction.length);
  if (size === Infinity) return undefined;
  const value = sign === "-" ? -size : size;
  raise(figures, at.HIGHEST, value);
  raise(figures, at.MINUS_LOWEST, -value);
  raise(figures, at.WHOLE_DIGITS, whole.length);
  raise(figures, at.SCALE, fraction.length);
  if (sign === "+" || (whole.length > 1 && whole[0] === "0")) return at.PADDED;
  return exponent ? at.FLOATS : point ? at.DECIMALS : at.INTEGERS;
}

function leadingValue(digits: string, power: number): number {
  const significant = digits.replace(/^0+/, "");
  const kept = significant.slice(0, at.SIGNIFICANT_DIGITS);
  return Number(`0${kept}e${power + significant.length - kept.length}`);
}

function measureMoment(figures: Figures, text: string, notation: Notation): number | undefined {
  const match = MOMENT.exec(text);
  if (!match || (match[4] ? notation.isTimestamp : notation.isDate)) return undefined;
  const [year, month, day] = [Number(match[1]), Number(match[2]), Number(match[3])];
  if (year === 0 || month < 1 || month > 12 || day < 1) return undefined;
  // The calendar repeats every 400 years, and Date.UTC misreads the years below 100.
  if (day > 28 && new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCDate() !== day) {
    return undefined;
  }
  raise(figures, at.MINUS_FIRST_YEAR, -year);
  return match[4] ? at.TIMESTAMPS : at.DATES;
}
