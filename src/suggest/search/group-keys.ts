// Stretches of a large input have few records of each group, if the groups are many and interleave.
import { countRuns, type SampleColumn } from "../sample/sample.js";
import { nullShare, type Target } from "../trials/target.js";
import { byScore, differences } from "./screening.js";

const MIN_GROUPS = 16;
const MIN_PAIRS = 30;
/** Values of one group must differ by less than this share of what neighbouring records do. */
const GAIN = 0.85;
/** The records without a key are one group, which the sample probably lacks. */
const MAX_KEY_NULLS = 0.1;

const interleaves = (key: SampleColumn): boolean =>
  key.count > MIN_GROUPS && countRuns(key) > key.count + MIN_PAIRS;

/** The key by which the target should also be measured on whole groups, if there is one. */
export function keyToDrawBy(
  target: Target,
  given: readonly SampleColumn[] | undefined,
): SampleColumn | undefined {
  const { sample, column, others, missing } = target;
  const scoreOf = (by: SampleColumn[]): number => {
    const { sum, pairs } = differences(target, { records: sample.all }, sample.groupsBy(by));
    return pairs < MIN_PAIRS ? Infinity : sum / pairs;
  };
  const most = scoreOf([]) * GAIN;
  // Fractions are measurements, whose equal values make no series.
  const keys = given ?? others.filter(({ kind, facts }) => kind === "category" || facts.isWhole);
  return keys
    .filter((key) => key !== column && interleaves(key) && nullShare(key, missing) <= MAX_KEY_NULLS)
    .map((key) => ({ key, score: scoreOf([key]) }))
    .sort(byScore)
    .find(({ score }) => given !== undefined || score < most)?.key;
}
