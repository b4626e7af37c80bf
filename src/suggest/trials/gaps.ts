// The real gaps of a column, in the series in which its nulls come in the longest runs.
import { toStarts } from "../../core/arrays.js";
import type { Groups } from "../sample/sample.js";
import type { Ordering } from "../search/orderings.js";
import { bestGroupings, byScore, canBeKey } from "../search/screening.js";
import { nullShare, type Target } from "./target.js";

/** A run of nulls, by its places in `RealGaps.records`. */
export interface Gap {
  readonly start: number;
  readonly length: number;
}

export interface RealGaps {
  /** The sample's records, one series after another. */
  readonly records: Int32Array;
  /** For each record, its series; and for each series, where it starts. One more start ends the last. */
  readonly series: Int32Array;
  readonly starts: Int32Array;
  readonly gaps: readonly Gap[];
}

/** Series must join the nulls into at most this share of the gaps that the input's own order has, and some fewer. */
const JOINED_SHARE = 0.75;
const MIN_JOINED = 4;
/** A key with more nulls than this may be missing whenever the target is, which would make one gap of them all. */
const MAX_KEY_NULLS = 0.02;

function countGaps(isMissing: Uint8Array, { records }: Ordering, { codes, count }: Groups): number {
  const wasMissing = new Uint8Array(count);
  let gaps = 0;
  for (let at = 0; at < records.length; at++) {
    const record = records[at];
    gaps += isMissing[record] & ~wasMissing[codes[record]];
    wasMissing[codes[record]] = isMissing[record];
  }
  return gaps;
}

function findSeries(
  target: Target,
  isMissing: Uint8Array,
  orderings: readonly Ordering[],
): { ordering: Ordering; groups: Groups } {
  const { sample, missing } = target;
  const keys = target.others.filter(
    (key) => canBeKey(key, sample) && nullShare(key, missing) <= MAX_KEY_NULLS,
  );
  const [own, ...others] = orderings.flatMap((ordering) =>
    bestGroupings(sample, keys, (groups) => countGaps(isMissing, ordering, groups)).map((each) => ({
      ...each,
      ordering,
    })),
  );
  const best =
    others
      .sort(byScore)
      .find(({ score }) => score <= Math.min(own.score * JOINED_SHARE, own.score - MIN_JOINED)) ?? own;
  return { ordering: best.ordering, groups: sample.groupsBy(best.by) };
}

/** The first of the `orderings` is the input's own. */
export function findGaps(target: Target, orderings: readonly Ordering[]): RealGaps {
  const isMissing = new Uint8Array(target.sample.size);
  for (const record of target.missing) isMissing[record] = 1;
  const { ordering, groups } = findSeries(target, isMissing, orderings);
  const series = groups.codes;
  const starts = new Int32Array(groups.count + 1);
  for (const group of series) starts[group]++;
  toStarts(starts, starts.length, 0);
  const next = starts.slice();
  const records = new Int32Array(series.length);
  for (const record of ordering.records) records[next[series[record]]++] = record;

  const gaps: Gap[] = [];
  for (let start = 0, end = 0; start < records.length; start = end = Math.max(end, start + 1)) {
    const seriesEnd = starts[series[records[start]] + 1];
    while (end < seriesEnd && isMissing[records[end]]) end++;
    if (end > start) gaps.push({ start, length: end - start });
  }
  return { records, series, starts, gaps };
}
