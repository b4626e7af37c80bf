import { isUntyped, typeName, UNTYPED } from "../../types/data-type.js";
import { HIGHEST, MINUS_LOWEST, MISFITS } from "../assembly/figures.js";
import { numeralsIn, valuesIn } from "../stats/measure.js";
import type { Gap } from "../stats/presence-tracker.js";
import type { ProfileRules } from "../stats/rules.js";
import type { ColumnTotals, Totals } from "../stats/totals.js";
import { apparentType, type ApparentType } from "./apparent-type.js";
import { compareText, DOMINANT_SHARE, findSuspects, type Suspect } from "./suspects.js";

const PATTERNS_LISTED = 10;

export interface ColumnReport extends ApparentType {
  readonly name: string;
  /** Whether the type comes from `--schema` or Parquet, and not from the look of the values. */
  readonly declared: boolean;
  /** The values that the declared type refuses. */
  readonly misfits: number;
  readonly nulls: number;
  /** How the nulls are written, the commonest first. */
  readonly spellings: readonly { readonly spelling: string; readonly count: number }[];
  readonly longestGap: Gap | null;
  readonly suspects: readonly Suspect[];
  /** Of a column of numbers, without its suspects, to 15 digits. */
  readonly min?: number;
  readonly max?: number;
  /** The nulls in each slice of `sliceSize` records. */
  readonly strip: readonly number[];
}

export interface PatternReport {
  readonly missing: readonly string[];
  readonly count: number;
  /** False when there were too many patterns to follow them all, and `count` may be too low. */
  readonly exact: boolean;
}

/** All that a profile finds. */
export interface Report {
  readonly records: number;
  /** Bad records that were skipped. They are not among `records`. */
  readonly rejected: number;
  /** Records without a null. */
  readonly complete: number;
  readonly nulls: number;
  /** Values under JSON keys that came too late to be listed. */
  readonly unlisted: number;
  readonly sliceSize: number;
  readonly columns: readonly ColumnReport[];
  readonly patterns: readonly PatternReport[];
}

/** How many records each slice of a strip holds. Only the last can be short. */
export const sliceSizes = ({ records, sliceSize }: Pick<Report, "records" | "sliceSize">): number[] =>
  Array.from({ length: Math.ceil(records / sliceSize) }, (_, at) =>
    Math.min(sliceSize, records - at * sliceSize),
  );

export function reportOn(totals: Totals, rules: ProfileRules, rejected: number): Report {
  const { records, complete, unlisted, sliceSize } = totals;
  const sizes = sliceSizes(totals);
  const columns = totals.columns.map((column, index) => reportColumn(column, index, records, sizes, rules));
  const patterns = totals.patterns
    .commonest(columns.length, PATTERNS_LISTED)
    .map((pattern) => ({ ...pattern, missing: pattern.missing.map((column) => columns[column].name) }));
  const nulls = columns.reduce((sum, column) => sum + column.nulls, 0);
  return { records, rejected, complete, nulls, unlisted, sliceSize, columns, patterns };
}

function reportColumn(
  { name, presence, spellings, nonNumbers, figures: ordinary }: ColumnTotals,
  index: number,
  records: number,
  sizes: readonly number[],
  rules: ProfileRules,
): ColumnReport {
  const { suspects, figures } = findSuspects(ordinary, spellings.candidate, nonNumbers, rules.notation);
  const type = rules.column(index, name).type ?? UNTYPED;
  const nulls = records - presence.values;
  const plain = [...spellings.null.values()].reduce((left, count) => left - count, nulls);
  const numeric = numeralsIn(figures) > 0 && numeralsIn(figures) >= valuesIn(figures) * DOMINANT_SHARE;
  return {
    name,
    ...(isUntyped(type) ? apparentType(figures, rules.notation) : { type: typeName(type) }),
    declared: !isUntyped(type),
    misfits: figures[MISFITS],
    nulls,
    spellings: [...spellings.null, [rules.plainNull, plain] as const]
      .filter(([, count]) => count > 0)
      .map(([spelling, count]) => ({ spelling, count }))
      .sort((a, b) => b.count - a.count || compareText(a.spelling, b.spelling)),
    longestGap: presence.longestGap(records),
    suspects,
    // Adding 0 turns -0 into 0.
    ...(numeric && { min: 0 - figures[MINUS_LOWEST], max: figures[HIGHEST] + 0 }),
    strip: sizes.map((size, slice) => size - (presence.slices[slice] ?? 0)),
  };
}
