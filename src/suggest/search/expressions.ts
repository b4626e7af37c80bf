// The candidates that compute a cell from another in its record: a copy, a multiple, or a straight line.
import { memoize } from "../../core/memo.js";
import { sameType } from "../../types/data-type.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { SampleColumn } from "../sample/sample.js";
import { type ExpressionFill, NO_RECORDS } from "../trials/fill.js";
import type { Target } from "../trials/target.js";
import { correlationOf, fitLine, type Line, printLine, SIGNIFICANT_DIGITS } from "./line.js";
import { byScore } from "./screening.js";

const MAX_COPIES = 3;
const MAX_LINES = 2;
/** How many records judge a source, and fit a line. */
const MAX_SCREENED = 400;
const MAX_FITTED = 4000;
const MIN_PAIRS = 10;
/** A line is tried where the two columns correlate at least this much. */
const MIN_CORRELATION = 0.3;

/** At most `count` of the records, evenly spread. */
function spread(records: Int32Array, count: number): Int32Array {
  const step = Math.ceil(records.length / count);
  return records.filter((_, at) => at % step === 0);
}

function copiesFor({ sample, column, isNumeric, values, known, others }: Target): ExpressionFill[] {
  const { type } = column.facts;
  const records = spread(known, MAX_SCREENED);
  const textAt = (record: number, { place }: SampleColumn): string =>
    looseTextOf(sample.cells.get(record * sample.columns.length + place), sample.settings);
  const errorAt = (record: number, source: SampleColumn): number =>
    isNumeric
      ? Math.abs(source.numbers[record] - values[record])
      : Number(textAt(record, source) !== textAt(record, column));
  // Any other source could change the column's type, or put text among its numbers.
  const fits = ({ facts, kind }: SampleColumn): boolean =>
    sameType(facts.type, type) && kind === column.kind && (!isNumeric || facts.isAllNumbers);
  return others
    .filter(fits)
    .map((source) => {
      const pairs = records.filter((record) => source.codes[record] !== 0);
      return {
        source,
        score: pairs.reduce((sum, record) => sum + errorAt(record, source), 0) / pairs.length,
      };
    })
    .filter(({ score }) => score < (isNumeric ? Infinity : 1))
    .sort(byScore)
    .slice(0, MAX_COPIES)
    .map(({ source }) => ({ method: "with", source, constants: 0, expression: () => source.facts.printed }));
}

function lineFills({ column, values, known }: Target, source: SampleColumn): ExpressionFill[] {
  const { scale, min = 0 } = column.facts;
  const pairs = spread(
    known.filter((record) => Number.isFinite(source.numbers[record])),
    MAX_FITTED,
  );
  return [false, true].map((hasIntercept) => {
    const lineWithout = memoize((hidden: Int32Array): Line => {
      const isHidden = new Set(hidden);
      return fitLine(
        source.numbers,
        values,
        pairs.filter((record) => !isHidden.has(record)),
        hasIntercept,
      );
    });
    const { slope, intercept } = lineWithout(NO_RECORDS);
    // A column that is never negative, such as a count, must stay so.
    const lowest = Math.min(...[source.facts.min, source.facts.max].map((x = 0) => slope * x + intercept));
    const stopsAtZero = min >= 0 && lowest <= -0.5 * 10 ** -(scale ?? SIGNIFICANT_DIGITS);
    const expression = (hidden: Int32Array): string =>
      printLine(lineWithout(hidden), source.facts, column.facts, stopsAtZero);
    return { method: "with", source, constants: hasIntercept ? 2 : 1, expression };
  });
}

function linesFor(target: Target): ExpressionFill[] {
  const records = spread(target.known, MAX_SCREENED);
  return target.others
    .filter(({ facts }) => facts.isAllNumbers)
    .map((source) => {
      const pairs = records.filter((record) => Number.isFinite(source.numbers[record]));
      return {
        source,
        score: pairs.length < MIN_PAIRS ? 0 : -Math.abs(correlationOf(source.numbers, target.values, pairs)),
      };
    })
    .filter(({ score }) => score <= -MIN_CORRELATION)
    .sort(byScore)
    .slice(0, MAX_LINES)
    .flatMap(({ source }) => lineFills(target, source));
}

export const expressionFills = (target: Target): ExpressionFill[] => [
  ...copiesFor(target),
  ...(target.isNumeric ? linesFor(target) : []),
];
