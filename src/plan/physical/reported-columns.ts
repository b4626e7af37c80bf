// What `--report` looks at, once the last step has run: the columns that the program writes, and their series.
import type { FillColumn } from "../../fills/fill-step.js";
import type { Plan, SeriesStep, Step } from "../logical/plan.js";
import { isSeriesStep } from "../logical/steps.js";

/** The columns that tell a column's series apart, and the one along which each runs. */
export interface SeriesColumns {
  readonly by: readonly FillColumn[];
  readonly along?: FillColumn;
}

/** A column as one statement writes it. */
export interface ReportedWrite {
  readonly statement: number;
  readonly name: string;
  readonly slot: number;
  /** Whether a record that lacks the key takes no part. */
  readonly optional: boolean;
  readonly series: SeriesColumns;
}

export interface ReportedColumns {
  readonly writes: readonly ReportedWrite[];
  /** The keys of open records that only a glob reaches. */
  readonly globs: readonly { readonly matches: (name: string) => boolean; readonly series: SeriesColumns }[];
  /** The series of a column whose own statements name none. */
  readonly series: SeriesColumns;
  readonly slots: readonly number[];
  /** Those of them that are read as numbers or times. */
  readonly measured: readonly number[];
}

/** The keys of a lookup are no groups. */
const namesSeries = (step: Step): step is SeriesStep =>
  isSeriesStep(step) && !(step.kind === "fill" && step.lookup) && (step.by.length > 0 || !!step.along);

/** The values that `complete` and `flag` write are not invented. */
export const isReported = ({ statements }: Plan, statement: number): boolean =>
  !["complete", "flag"].includes(statements[statement].syntax.kind);

export function reportedColumns(plan: Plan): ReportedColumns {
  const named = plan.steps.filter(namesSeries);
  const common: SeriesColumns = named.find(({ along }) => along) ?? named.at(0) ?? { by: [] };
  // A series says more than the groups of an aggregate do, so any statement's axis wins over those.
  const seriesOf = (step: Step): SeriesColumns =>
    namesSeries(step) && (step.along || !common.along) ? step : common;
  const writes = plan.steps
    .flatMap((step): ReportedWrite[] => {
      const series = seriesOf(step);
      if (step.kind === "fill")
        return step.columns.map((column) => ({ ...column, statement: step.statement, series }));
      if (step.kind !== "assign" || step.watch?.column === undefined) return [];
      const { statement, column: name } = step.watch;
      return [{ statement, name, slot: step.slot, optional: step.absent === "skip", series }];
    })
    .filter(({ statement }) => isReported(plan, statement));
  const globs = plan.steps.flatMap((step) => {
    const writesEach = step.kind === "each" && step.step.kind === "assign";
    const matches = writesEach ? step.matches : step.kind === "fill" && step.rest;
    return matches ? { matches, series: seriesOf(step) } : [];
  });
  const series = [...new Set([common, ...named.map(seriesOf)])];
  const measured = [...writes, ...series.flatMap(({ along }) => along ?? [])].map(({ slot }) => slot);
  const keys = series.flatMap(({ by }) => by.map(({ slot }) => slot));
  return { writes, globs, series: common, slots: [...new Set([...measured, ...keys])], measured };
}
