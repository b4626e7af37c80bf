import type { Fill } from "../trials/fill.js";
import { filledOf, meanOf, orElse } from "../trials/scores.js";
import type { Trial, Trials } from "../trials/trials.js";

/** How many families are tried in full: by their error in all the hidden values, and in those that they fill. */
const FULL_FAMILIES = { all: 3, filled: 1 };

/** Tries the first statement of each family, and the others of the best few. */
export function trySingles(trials: Trials, families: readonly (readonly Fill[])[], baseline: Trial): Trial[] {
  const run = (fill: Fill): Trial[] => [trials.run([fill]) ?? []].flat();
  const firsts = families.flatMap(([first, ...others]) => run(first).map((trial) => ({ trial, others })));
  const open = firsts.filter(({ trial, others }) => others.length > 0 && filledOf(trial.errors).length > 0);
  const best = (count: number, errorsOf: (errors: Float64Array) => Float64Array): typeof open =>
    open
      .toSorted((a, b) => meanOf(errorsOf(a.trial.errors)) - meanOf(errorsOf(b.trial.errors)))
      .slice(0, count);
  const full = new Set([
    ...best(FULL_FAMILIES.all, (errors) => orElse(errors, baseline.errors)),
    ...best(FULL_FAMILIES.filled, filledOf),
  ]);
  const rest = [...full].flatMap(({ others }) => others.flatMap(run));
  return [...new Set([...firsts.map(({ trial }) => trial), ...rest])];
}
