// The sentences that the terminal report and the page share.
import { MAX_KEYS } from "../stats/totals.js";
import { counted, grouped, label } from "../../core/wording.js";
import type { ColumnReport, PatternReport, Report } from "./report.js";

export const typeLabel = ({ type, mostly }: ColumnReport): string =>
  mostly ? `mostly ${mostly}` : type === "void" ? "no values" : type;

export const listSpellings = ({ spellings }: ColumnReport): string[] =>
  spellings.map(({ spelling, count }) => `${label(spelling)} ×${grouped(count)}`);

export const patternCount = ({ count, exact }: PatternReport): string =>
  `${exact ? "" : "≥"}${grouped(count)}`;

/** What the figures alone would not tell. */
export function cautions({ columns, unlisted }: Report): string[] {
  const misfits = columns
    .filter((column) => column.misfits > 0)
    .map(
      ({ name, type, misfits }) => `${label(name)} has ${counted(misfits, "value")} that ${type} refuses.`,
    );
  const keys = `Only the first ${grouped(MAX_KEYS)} keys are listed. The others hold ${counted(unlisted, "value")}.`;
  return unlisted > 0 ? [...misfits, keys] : misfits;
}

/** Adds up `counts` in `groups` runs of nearly equal length. */
export function regroup(counts: readonly number[], groups: number): number[] {
  const sums = Array<number>(Math.min(groups, counts.length)).fill(0);
  counts.forEach((count, at) => (sums[Math.floor((at * sums.length) / counts.length)] += count));
  return sums;
}
