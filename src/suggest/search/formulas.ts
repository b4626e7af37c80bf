// The candidates that compute a number from others in its record: a sum of their multiples, and perhaps a constant.
import { memoize } from "../../core/memo.js";
import { isInteger, isUntyped, typeName } from "../../types/data-type.js";
import { shortestDecimal } from "../../types/decimal/decimal-math.js";
import type { ColumnFacts } from "../columns.js";
import type { SampleColumn } from "../sample/sample.js";
import { type ExpressionFill, NO_RECORDS } from "../trials/fill.js";
import { meanOf } from "../trials/scores.js";
import type { Target } from "../trials/target.js";
import {
  errorsOf,
  leastAbsolute,
  leastSquares,
  type LinearFit,
  type Observations,
  predict,
} from "./regression.js";
import { byScore, MAX_SCREENED, spread } from "./screening.js";

const MAX_TERMS = 6;
/** How many single sources are tried, and how many records a fit has for each of its terms, at least and in all. */
const MAX_SINGLES = 2;
const MIN_RECORDS_PER_TERM = 10;
const MAX_FITTED = 3000;
/** A term must bring the error below this share of what it was. */
const GAIN = 0.95;
const SIGNIFICANT_DIGITS = 6;

function observationsOf(
  { values }: Target,
  sources: readonly SampleColumn[],
  records: Int32Array,
): Observations {
  const xs = sources.map(({ numbers }) => numbers);
  return { xs, ys: values, records: records.filter((record) => xs.every((x) => Number.isFinite(x[record]))) };
}

/** Forward selection: the best few sources alone, and then the best with one more each time, while that pays. */
function chooseSources(target: Target): SampleColumn[][] {
  const records = spread(target.known, MAX_SCREENED);
  const numbers = target.others.filter(({ facts }) => facts.isAllNumbers);
  const extensionsOf = (chosen: readonly SampleColumn[]): SampleColumn[][] =>
    numbers
      .filter((source) => !chosen.includes(source))
      .map((source) => {
        const sources = [...chosen, source];
        const all = observationsOf(target, sources, records);
        const [before, after] = [{ ...all, xs: all.xs.slice(0, -1) }, all].map((each) =>
          meanOf(errorsOf(leastSquares(each, true), each)),
        );
        // A source that is often null gains only where it is not.
        const gain = (1 - after / before) * (all.records.length / records.length);
        return { sources, score: all.records.length < MIN_RECORDS_PER_TERM * sources.length ? 1 : 1 - gain };
      })
      .filter(({ score }) => score < GAIN)
      .sort(byScore)
      .map(({ sources }) => sources);
  const singles = extensionsOf([]).slice(0, MAX_SINGLES);
  const longer: SampleColumn[][] = [];
  for (let best = singles.at(0); best && best.length < MAX_TERMS && (best = extensionsOf(best).at(0));)
    longer.push(best);
  return [...singles, ...longer.filter((_, at) => at === 0 || at === longer.length - 1)];
}

const brief = (number: number): number => Number(number.toPrecision(SIGNIFICANT_DIGITS));

function printProduct(factor: string, { printed, type }: ColumnFacts): string {
  // A decimal factor keeps the sum from overflowing an integer type.
  if (isInteger(type) && !factor.includes(".")) return `${factor}.0 * ${printed}`;
  return factor === "1" ? printed : `${factor} * ${printed}`;
}

function printSum({ slopes, intercept }: LinearFit, sources: readonly SampleColumn[]): string {
  const terms = [...slopes, intercept].flatMap((factor, at) => {
    const size = shortestDecimal(brief(Math.abs(factor)))?.toString() ?? "0";
    const source = sources.at(at)?.facts;
    const term = source === undefined ? size : printProduct(size, source);
    return size === "0" ? [] : `${factor < 0 ? "-" : "+"} ${term}`;
  });
  return terms.join(" ").replace(/^\+ |^(-) /, "$1") || "0";
}

/** The result has the target's own type or places, so that the column stays what it is. */
function printFormula(sum: string, { type, scale }: ColumnFacts, stopsAtZero: boolean): string {
  const places = isInteger(type) ? 0 : scale;
  const rounded = places === undefined ? sum : `round(${sum}, ${places})`;
  const value = stopsAtZero ? `if(${sum} < 0, 0, ${rounded})` : rounded;
  return isUntyped(type) ? value : `try_cast(${value} as ${typeName(type)})`;
}

function formulaFill(
  target: Target,
  sources: readonly SampleColumn[],
  hasIntercept: boolean,
): ExpressionFill {
  const { sample, column, known } = target;
  const all = observationsOf(target, sources, known);
  const records = spread(all.records, MAX_FITTED);
  const fitWithout = memoize((hidden: Int32Array): LinearFit => {
    const isHidden = new Set(hidden);
    return leastAbsolute(
      { ...all, records: records.filter((record) => !isHidden.has(record)) },
      hasIntercept,
    );
  });
  const { min = 0, scale = SIGNIFICANT_DIGITS } = column.facts;
  const whole = fitWithout(NO_RECORDS);
  // A column that is never negative, such as a count, must stay so.
  const stopsAtZero =
    min >= 0 && sample.all.some((record) => predict(whole, all.xs, record) <= -0.5 * 10 ** -scale);
  return {
    method: "with",
    sources,
    constants: sources.length + Number(hasIntercept),
    expression: (hidden) => printFormula(printSum(fitWithout(hidden), sources), column.facts, stopsAtZero),
  };
}

export const formulaFills = (target: Target): ExpressionFill[] =>
  target.isNumeric
    ? chooseSources(target).flatMap((sources) =>
        [false, true].map((each) => formulaFill(target, sources, each)),
      )
    : [];
