// A straight line from one column of numbers to another.
import { isInteger, isUntyped, typeName } from "../../types/data-type.js";
import { shortestDecimal } from "../../types/decimal/decimal-math.js";
import type { ColumnFacts } from "../columns.js";

const REWEIGHTINGS = 12;
export const SIGNIFICANT_DIGITS = 6;

export interface Line {
  readonly slope: number;
  readonly intercept: number;
}

/** The line of least absolute error through these records, by least squares that are weighted again and again. */
export function fitLine(
  xs: Float64Array,
  ys: Float64Array,
  records: Int32Array,
  hasIntercept: boolean,
): Line {
  const weights = new Float64Array(records.length).fill(1);
  let [slope, intercept] = [0, 0];
  for (let round = 0; round < REWEIGHTINGS; round++) {
    let [total, x, y, xy, xx, errors] = [0, 0, 0, 0, 0, 0];
    for (let at = 0; hasIntercept && at < records.length; at++) {
      total += weights[at];
      x += ((xs[records[at]] - x) * weights[at]) / total;
      y += ((ys[records[at]] - y) * weights[at]) / total;
    }
    for (let at = 0; at < records.length; at++) {
      xy += weights[at] * (xs[records[at]] - x) * (ys[records[at]] - y);
      xx += weights[at] * (xs[records[at]] - x) ** 2;
    }
    slope = xy / xx || 0;
    intercept = y - slope * x;
    for (let at = 0; at < records.length; at++)
      errors += weights[at] = Math.abs(slope * xs[records[at]] + intercept - ys[records[at]]);
    if (!(errors > 0)) break;
    // A point on the line must not get all the weight.
    const least = errors / records.length / 1000;
    for (let at = 0; at < records.length; at++) weights[at] = 1 / Math.max(weights[at], least);
  }
  return { slope, intercept };
}

export function correlationOf(xs: Float64Array, ys: Float64Array, records: Int32Array): number {
  const mean = (term: (record: number) => number): number =>
    records.reduce((sum, record) => sum + term(record), 0) / records.length;
  const [x, y] = [mean((record) => xs[record]), mean((record) => ys[record])];
  const spreads = mean((record) => (xs[record] - x) ** 2) * mean((record) => (ys[record] - y) ** 2);
  return mean((record) => (xs[record] - x) * (ys[record] - y)) / Math.sqrt(spreads);
}

const constant = (number: number): string =>
  shortestDecimal(Number(number.toPrecision(SIGNIFICANT_DIGITS)))?.toString() ?? "null";

/** The result has the target's own type or places, so that the column stays what it is. */
export function printLine(
  { slope, intercept }: Line,
  source: ColumnFacts,
  { type, scale }: ColumnFacts,
  stopsAtZero: boolean,
): string {
  const added = intercept === 0 ? "" : ` ${intercept < 0 ? "-" : "+"} ${constant(Math.abs(intercept))}`;
  const sum = `${constant(slope)} * ${source.printed}${added}`;
  const places = isInteger(type) ? 0 : scale;
  const rounded = places === undefined ? sum : `round(${sum}, ${places})`;
  const value = stopsAtZero ? `if(${sum} < 0, 0, ${rounded})` : rounded;
  return isUntyped(type) ? value : `try_cast(${value} as ${typeName(type)})`;
}
