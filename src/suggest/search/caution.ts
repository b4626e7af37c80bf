// The columns in which the commonest or the middle value would be nonsense.
import type { Sample, SampleColumn } from "../sample/sample.js";

/** A statement for such a column must have at most `share` of the baseline's error, and what it cannot fill stays null. */
export interface Caution {
  readonly reason: string;
  readonly share: number;
  /** Whether a value is only right or wrong, even if it is a number. */
  readonly isLabel: boolean;
}

const LABEL_SHARE = 0.2;
const SPARSE_SHARE = 0.7;
const MAX_NULL_SHARE = 0.8;
const MIN_DISTINCT = 12;
const TEXTS_READ = 200;
const IDENTIFIER_NAME = /(^|[^a-z])(id|key|uuid|zip|zipcode|postcode|phone|ssn|isbn|sku|ean|fips)$/;

const SERIAL_NAME = /(^|[^a-z])(no|nr|number|code|account|tel|mobile|fax)$/;

const FOUR_WORDS = /^(\S+\s+){3}\S/;
const DECIMAL_COMMA = /^-?\d+,\d+$/;

const label = (reason: string): Caution => ({ reason, share: LABEL_SHARE, isLabel: true });

/** Whether each number is about as far from the next as two random ones of the column would be. */
function isScattered({ numbers }: SampleColumn, range: number): boolean {
  const known = numbers.filter(Number.isFinite);
  const steps = known.subarray(1).reduce((sum, number, at) => sum + Math.abs(number - known[at]), 0);
  return steps > (known.length * range) / 5;
}

function isIdentifier(column: SampleColumn, known: number): boolean {
  const { facts, count } = column;
  const name = facts.name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .trim()
    .toLowerCase();
  if (IDENTIFIER_NAME.test(name)) return true;
  if (facts.kind !== "number") return count > MIN_DISTINCT && count > known / 2;
  if (!facts.isWhole || count <= MIN_DISTINCT || count <= known * 0.98) return false;
  // Large measurements do not repeat either, but they lie far apart, and differ in length or follow a trend.
  const { min = 0, max = 0 } = facts;
  const isCode = min >= 1e8 && `${min}`.length === `${max}`.length && isScattered(column, max - min);
  return isCode || max - min < 2 * (known + facts.nulls) || SERIAL_NAME.test(name);
}

function firstTexts(sample: Sample, column: SampleColumn): string[] {
  const records = sample.all.filter((record) => column.codes[record] !== 0).subarray(0, TEXTS_READ);
  return Array.from(records, (record) => sample.textAt(record, column).trim());
}

const mostMatch = (texts: readonly string[], pattern: RegExp): boolean =>
  texts.filter((text) => pattern.test(text)).length > texts.length / 2;

/** `records` counts those of the whole input. */
export function cautionFor(sample: Sample, column: SampleColumn, records: number): Caution | undefined {
  const counts = new Int32Array(column.count);
  for (const code of column.codes) counts[code]++;
  const known = sample.size - counts[0];
  const commonest = counts.subarray(1).reduce((most, count) => Math.max(most, count), 0);
  const nullShare = column.facts.nulls / records;
  if (column.kind === "time") return label("it holds dates or times");
  const texts =
    column.kind === "category" && column.count > MIN_DISTINCT / 2 ? firstTexts(sample, column) : [];
  if (mostMatch(texts, FOUR_WORDS) && column.count > Math.min(known / 20, 50))
    return label("it holds free text");
  if (mostMatch(texts, DECIMAL_COMMA) && !sample.settings.decimalComma)
    return label(
      "its values are text unless --decimal-comma is given, which is right only if 1,500 means 1.5",
    );
  if (isIdentifier(column, known)) return label("its values look like identifiers");
  if (column.kind === "category" && column.count > 50 && commonest < known / 20)
    return label("it holds many different names");
  if (column.count === 2 && nullShare > 0.25)
    return label("it has only one value, so a null may mean its opposite");
  return nullShare > MAX_NULL_SHARE
    ? { reason: "it is mostly null", share: SPARSE_SHARE, isLabel: false }
    : undefined;
}
