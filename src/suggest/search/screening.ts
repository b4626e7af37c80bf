// A quick measure picks the few groupings that are worth a trial on the engine. It scores no statement.
import type { Groups, Sample, SampleColumn } from "../sample/sample.js";
import type { Target } from "../trials/target.js";
import type { Ordering } from "./orderings.js";

export interface Grouping {
  readonly by: readonly SampleColumn[];
  /** The lower, the better. */
  readonly score: number;
}

/** Scores groups. `parent` is the score without their last key. */
export type GroupScore = (groups: Groups, parent: number) => number;

/** How many groupings of one, two and three keys are kept. */
const KEPT = [4, 2, 1];
/** Only so many keys, the best by themselves, are tried beside another. */
const MAX_ADDED_KEYS = 12;
/** A key must bring the score below this share of what it was: the first key, and any other. */
const FIRST_GAIN = 0.995;
const GAIN = 0.985;

/** How many records judge a column as the source of a `fill … with`. */
export const MAX_SCREENED = 500;

/** At most `count` of the records, evenly spread. */
export function spread(records: Int32Array, count: number): Int32Array {
  const step = Math.ceil(records.length / count);
  return records.filter((_, at) => at % step === 0);
}

export const byScore = (a: { score: number }, b: { score: number }): number => a.score - b.score;

/** A key needs some values that repeat. */
export const canBeKey = ({ count }: SampleColumn, { size }: Sample): boolean =>
  count > 2 && count < size * 0.99;

/** How much each known value differs from the one before it in its group, and how many have none before them. */
export function differences(
  { values, isNumeric }: Pick<Target, "values" | "isNumeric">,
  { records }: Ordering,
  { codes, count }: Groups,
): { sum: number; pairs: number; firsts: number } {
  const last = new Float64Array(count).fill(NaN);
  let [sum, pairs, firsts] = [0, 0, 0];
  for (let at = 0; at < records.length; at++) {
    const value = values[records[at]];
    if (Number.isNaN(value)) continue;
    const group = codes[records[at]];
    const difference = Math.abs(value - last[group]);
    last[group] = value;
    if (Number.isNaN(difference)) firsts++;
    else {
      sum += isNumeric ? difference : Math.min(difference, 1);
      pairs++;
    }
  }
  return { sum, pairs, firsts };
}

/** The mean of those differences. A value without one counts as it would without the last key. */
export const meanDifference =
  (target: Target, ...orderings: Ordering[]): GroupScore =>
  (groups, parent) => {
    const means = orderings.map((ordering) => {
      const { sum, pairs, firsts } = differences(target, ordering, groups);
      return (sum + firsts * parent) / (pairs + firsts);
    });
    return means.reduce((sum, mean) => sum + mean) / means.length;
  };

/** The grouping without keys, and then the best few. Each adds one key to an earlier one. */
export function bestGroupings(
  sample: Sample,
  keys: readonly SampleColumn[],
  scoreOf: GroupScore,
): Grouping[] {
  const none: Grouping = { by: [], score: scoreOf(sample.groupsBy([]), 0) };
  const found = [none];
  let parents = [none];
  let added = keys;
  for (const kept of KEPT) {
    const children = new Map<string, Grouping>();
    for (const parent of parents) {
      for (const key of added) {
        const by = [...parent.by, key];
        const name = by
          .map(({ place }) => place)
          .sort()
          .join();
        if (parent.by.includes(key) || children.has(name)) continue;
        const score = scoreOf(sample.groupsBy(by), parent.score);
        if (parent === none || score < parent.score * GAIN) children.set(name, { by, score });
      }
    }
    const ranked = [...children.values()].sort(byScore);
    if (parents[0] === none) added = ranked.slice(0, MAX_ADDED_KEYS).map(({ by }) => by[0]);
    const best = ranked.slice(0, kept).filter(({ score }) => score < none.score * FIRST_GAIN);
    found.push(...best);
    parents = best.slice(0, 2).filter(({ score }) => score < none.score * GAIN);
  }
  return found;
}
