// The orders in which a column's values may follow one another.
import type { AxisOrder } from "../../fills/fill-step.js";
import { createRandom, shuffled } from "../random.js";
import type { Groups, Sample, SampleColumn } from "../sample/sample.js";

/** The sample's records in the order of an axis, or without one in their own. */
export interface Ordering {
  readonly records: Int32Array;
  readonly axis?: SampleColumn;
}

const SHUFFLED_RECORDS = 10_000;
const MAX_SHUFFLES = 20;

const sorted = new WeakMap<SampleColumn, Ordering>();

/** A null on an axis would end the run. */
export const canBeAxis = ({ kind, facts, count }: SampleColumn): boolean =>
  facts.nulls === 0 && count > 3 && (kind === "time" || facts.isAllNumbers);

export function orderingBy(sample: Sample, axis: SampleColumn): Ordering {
  const { numbers } = axis;
  const ordering = sorted.get(axis) ?? {
    axis,
    records: sample.all.toSorted((a, b) => numbers[a] - numbers[b] || a - b),
  };
  sorted.set(axis, ordering);
  return ordering;
}

/** In these a record's neighbour is any other of its group, which is all that an aggregate knows. A small sample has more. */
export function randomOrderings({ all, size }: Sample): Ordering[] {
  const random = createRandom();
  const length = Math.min(Math.ceil(SHUFFLED_RECORDS / size), MAX_SHUFFLES);
  return Array.from({ length }, () => ({ records: shuffled(all, random) }));
}

/** How the axis runs within the groups. It is undefined if it rises. */
export function orderOf({ numbers }: SampleColumn, { codes, count }: Groups): AxisOrder | undefined {
  const last = new Float64Array(count).fill(NaN);
  let [rises, falls] = [false, false];
  for (let record = 0; record < codes.length; record++) {
    const step = numbers[record] - last[codes[record]];
    rises ||= step > 0;
    falls ||= step < 0;
    if (rises && falls) return "unsorted";
    last[codes[record]] = numbers[record];
  }
  return falls ? "desc" : undefined;
}
