import { insertedColumns } from "../../fills/complete/complete-step.js";
import { childrenOf, type Expr } from "../../functions/expr.js";
import type { Plan, RecordStep, SeriesStep, Step } from "./plan.js";

export const isSeriesStep = (step: Step): step is SeriesStep =>
  step.kind === "fill" || step.kind === "complete";

export const isRecordStep = (step: Step): step is RecordStep => !isSeriesStep(step);

export const insertsRecords = ({ steps }: Pick<Plan, "steps">): boolean =>
  steps.some(({ kind }) => kind === "complete");

export function expressionsOf(step: Step): readonly Expr[] {
  switch (step.kind) {
    case "assign":
      return [step.value];
    case "filter":
      return [step.condition];
    case "verify":
      return [step.test];
    case "dropna":
      return [...step.columns, ...step.nested].map((column) => column.missing);
    case "each":
    case "nested":
      return expressionsOf(step.step);
    case "remove":
      return step.when ? [step.when] : [];
    case "fill":
    case "complete":
      return [];
  }
}

/** The slots that the steps write, but for those of `let`. */
export function slotsWritten(steps: readonly Step[]): Set<number> {
  return new Set(
    steps.flatMap((step) => {
      if (step.kind === "fill") return step.columns.map(({ slot }) => slot);
      if (step.kind === "complete") return insertedColumns(step).map(({ slot }) => slot);
      return step.kind === "assign" || step.kind === "remove" || step.kind === "nested" ? step.slot : [];
    }),
  );
}

/** The slots whose parts the steps look at. */
export const slotsTakenApart = (steps: readonly Step[]): number[] =>
  steps.flatMap((step) =>
    step.kind === "dropna" ? step.nested.map(({ slot }) => slot) : step.kind === "nested" ? step.slot : [],
  );

/** The slots that the steps read or write. */
export function slotsUsed(steps: readonly Step[]): Set<number> {
  const slots = new Set([...slotsWritten(steps), ...slotsTakenApart(steps)]);
  const visit = (expr: Expr): void => {
    if (expr.kind === "slot") slots.add(expr.slot);
    else childrenOf(expr).forEach(visit);
  };
  for (const step of steps) {
    if (step.kind !== "fill") expressionsOf(step).forEach(visit);
    else for (const { slot } of step.along ? [...step.by, step.along] : step.by) slots.add(slot);
  }
  return slots;
}

/** The slots that a loop needs, and those among them of which it matters only whether they are null. */
export interface SlotUse {
  readonly reads: ReadonlySet<number>;
  readonly tested: ReadonlySet<number>;
}

/** The values of `others` are needed, whatever the steps do. */
export function slotUse(steps: readonly RecordStep[], others: readonly number[]): SlotUse {
  const values = new Set([...slotsWritten(steps), ...slotsTakenApart(steps), ...others]);
  const visit = (expr: Expr): void => {
    if (expr.kind === "slot") values.add(expr.slot);
    else if (expr.kind !== "isnull" || !isColumn(expr.arg)) childrenOf(expr).forEach(visit);
  };
  for (const step of steps) expressionsOf(step).forEach(visit);
  const reads = new Set([...slotsUsed(steps), ...others]);
  return { reads, tested: new Set([...reads].filter((slot) => !values.has(slot))) };
}

const isColumn = (expr: Expr): boolean =>
  expr.kind === "slot" ||
  (expr.kind === "apply" && !expr.user && expr.name === "read" && isColumn(expr.args[0]));
