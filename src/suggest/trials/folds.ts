// Known values are hidden in copies of the real gaps.
import { createRandom, shuffled } from "../random.js";
import type { Gap, RealGaps } from "./gaps.js";
import type { Target } from "./target.js";

/** The values that one run of a statement does not see. */
export interface Fold {
  readonly hidden: Int32Array;
  /** For each: the record with a real null that it stands for, or -1. What that record lacks besides is hidden too. */
  readonly models: Int32Array;
  /** For each: the number of its gap, among those of all folds. */
  readonly gaps: Int32Array;
}

/** Hiding more at once would take too much from what the statements know. */
const FOLD_SHARE = 0.1;
const MAX_FOLDS = 10;
/** The folds of a large sample are fewer, and run over about this many records together, unless the gaps are still few. */
const MAX_RECORDS_RUN = 100_000;
const FEW_GAPS = 20;
const ENOUGH_VALUES = 3000;
const ENOUGH_GAPS = 300;
/** How many places a gap tries, to find one that touches no real gap. */
const ATTEMPTS = 6;
/** With fewer series than this, all copies of a gap at the end of one would lie in the same few places. */
const MIN_SERIES_FOR_ENDS = 8;

/** Where a copy of the gap lies if it covers this place. It has known neighbours unless the real gap ends its series. */
function placeCopy({ records, series, starts }: RealGaps, gap: Gap, at: number, offset: number): Gap {
  const boundsAt = (place: number): Int32Array => starts.subarray(series[records[place]]);
  const [[realStart, realEnd], [start, end]] = [boundsAt(gap.start), boundsAt(at)];
  const keepsEnds = starts.length > MIN_SERIES_FOR_ENDS;
  const opens = keepsEnds && gap.start === realStart;
  const closes = keepsEnds && gap.start + gap.length === realEnd;
  const length = opens && closes ? end - start : Math.min(gap.length, Math.max(end - start - 1, 1));
  if (opens || closes) return { start: opens ? start : end - length, length };
  return { start: Math.max(Math.min(Math.max(at - offset, start + 1), end - 1 - length), start), length };
}

export function makeFolds({ sample, column, known, values }: Target, real: RealGaps): Fold[] {
  const { records, series } = real;
  const random = createRandom();
  const isKnown = (place: number): boolean => Number.isFinite(values[records[place]]);
  // Each known value has its turn, so that the folds of a small sample share few.
  const anchors = shuffled(
    sample.all.filter((place) => isKnown(place) && sample.isInterior[records[place]]),
    random,
  );
  if (anchors.length === 0) return [];
  const foldSize = Math.max(known.length * FOLD_SHARE, 1);
  const folds: Fold[] = [];
  let [turn, hiddenCount, gapCount] = [0, 0, 0];
  const isEnough = (): boolean => hiddenCount >= ENOUGH_VALUES && gapCount >= ENOUGH_GAPS;

  do {
    const [hidden, models, gaps]: number[][] = [[], [], []];
    const isHidden = new Uint8Array(sample.size);
    const touches = ({ start, length }: Gap, test: (place: number) => boolean): boolean => {
      const own = series[records[start]];
      for (let place = Math.max(start - 1, 0); place <= start + length; place++)
        if (series[records[place]] === own && test(place)) return true;
      return false;
    };
    for (let tries = 0; tries < foldSize * 2 && hidden.length < foldSize && !isEnough(); tries++) {
      const model = real.gaps.at(random(real.gaps.length));
      // The sample may miss a column's few nulls, and then the longest gap of the input is all that is known of them.
      const gap = model ?? {
        start: anchors[0],
        length: Math.min(column.facts.longestGap, Math.ceil(foldSize / 10)),
      };
      let copy: Gap;
      let attempt = 0;
      do copy = placeCopy(real, gap, anchors[turn++ % anchors.length], random(gap.length));
      while (++attempt < ATTEMPTS && touches(copy, (place) => !isKnown(place) || isHidden[place] === 1));
      if (touches(copy, (place) => isHidden[place] === 1)) continue;
      for (let step = 0; step < copy.length && hidden.length < known.length / 2; step++) {
        if (!isKnown(copy.start + step)) continue;
        isHidden[copy.start + step] = 1;
        hidden.push(records[copy.start + step]);
        models.push(model ? records[gap.start + (step % gap.length)] : -1);
        gaps.push(gapCount);
        hiddenCount++;
      }
      if (gaps.at(-1) === gapCount) gapCount++;
    }
    folds.push({
      hidden: Int32Array.from(hidden),
      models: Int32Array.from(models),
      gaps: Int32Array.from(gaps),
    });
  } while (
    !isEnough() &&
    folds.length < MAX_FOLDS &&
    (folds.length * sample.size < MAX_RECORDS_RUN || gapCount < FEW_GAPS)
  );
  return folds;
}
