// A null is structural where the record cannot have a value, as an open order has no closing date.
import type { SampleColumn } from "../sample/sample.js";
import type { Target } from "../trials/target.js";

export interface StructuralNulls {
  readonly key: SampleColumn;
  /** One record for each of the key's values beside which the target has none. */
  readonly examples: readonly number[];
  /** The records whose nulls that does not explain. */
  readonly others: Int32Array;
}

/** A group counts as empty if its values are no more than this share of its records, and of all the values. */
const STRAY_SHARE = 0.02;
const MAX_VALUES = 5;
/** Among more values than this, only the commonest can be a state, as an amount of 0 is. */
const MAX_STATES = { category: 50, number: 12, time: 0 };
/** The most that chance may be likely to empty such a group. */
const SIGNIFICANCE = 0.01;
const MIN_EXPLAINED_SHARE = 0.2;

function emptyGroups({ sample, missing, known }: Target, { codes, count, kind }: SampleColumn): number[] {
  const [sizes, nulls, lasts] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  for (let record = 0; record < codes.length; record++) {
    sizes[codes[record]]++;
    lasts[codes[record]] = record;
  }
  for (const record of missing) nulls[codes[record]]++;
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const found: number[] = [];
  for (let code = 1; code < count; code++) {
    const isEmpty =
      sizes[code] - nulls[code] <= Math.min(sizes[code], known.length) * STRAY_SHARE &&
      (missing.length / sample.size) ** nulls[code] * count < SIGNIFICANCE;
    if (!isEmpty || (count > MAX_STATES[kind] && sizes[code] < largest)) continue;
    // A month or a year without values is an outage.
    const isPeriod = kind === "number" && count > 3 && lasts[code] - codes.indexOf(code) < sample.size / 2;
    if (!isPeriod) found.push(code);
  }
  return found;
}

/** The column whose values best tell where the target is null, if one does. */
export function findStructuralNulls(target: Target): StructuralNulls | undefined {
  const { missing } = target;
  let best: StructuralNulls | undefined;
  for (const key of target.others) {
    const codes = key.kind === "time" ? [] : emptyGroups(target, key);
    if (codes.length === 0 || codes.length > MAX_VALUES) continue;
    const others = missing.filter((record) => !codes.includes(key.codes[record]));
    const most = best?.others.length ?? missing.length * (1 - MIN_EXPLAINED_SHARE);
    if (others.length < most) best = { key, examples: codes.map((code) => key.codes.indexOf(code)), others };
  }
  return best;
}
