import { countRuns, type SampleColumn } from "../sample/sample.js";
import type { Target } from "../trials/target.js";
import { canBeAxis, orderOf } from "./orderings.js";
import { differences } from "./screening.js";

const MIN_LENGTH = 4;
/** Values that differ this many times more at the borders than within belong to different series. */
const JUMP = 4;

function hasOneRunEach(key: SampleColumn): boolean {
  const runs = countRuns(key);
  return runs > 1 && runs < key.count && runs * MIN_LENGTH <= key.codes.length;
}

/** The key of series that stand one after another: time starts again with each, or the values jump. */
export function consecutiveSeriesKey(target: Target): SampleColumn | undefined {
  const { sample, others, isNumeric } = target;
  const [none, own] = [sample.groupsBy([]), { records: sample.all }];
  const unsorted = others.filter(
    (axis) => axis.kind === "time" && canBeAxis(axis) && orderOf(axis, none) === "unsorted",
  );
  const all = differences(target, own, none);
  const dividesSeries = (key: SampleColumn): boolean => {
    if (unsorted.some((axis) => orderOf(axis, key) !== "unsorted")) return true;
    const { sum, pairs } = differences(target, own, key);
    return isNumeric && (all.sum - sum) / (all.pairs - pairs) > (JUMP * sum) / pairs;
  };
  return others
    .filter(hasOneRunEach)
    .sort((a, b) => a.count - b.count)
    .find(dividesSeries);
}
