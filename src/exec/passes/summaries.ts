import { CellBatch } from "../../fills/batch/cell-batch.js";
import type { FillStep } from "../../fills/fill-step.js";
import { fillMethod, type FillMethod, summarizer } from "../../fills/registry.js";
import type { Plan } from "../../plan/logical/plan.js";
import { slotsUsed } from "../../plan/logical/steps.js";
import type { Stage } from "../../plan/physical/physical-plan.js";

/** Adds to a stage's batches what its operators can have worked out by any thread. */
export function stageSummarizer(
  { steps, settings }: Plan,
  { loop, operators }: Stage,
): (batch: CellBatch) => CellBatch {
  const filled = new Set<number>();
  const summarizers = operators.flatMap((operator) => {
    if (operator.kind === "infer") return [];
    const step = steps[operator.step] as FillStep<FillMethod>;
    if (operator.kind === "check" && !fillMethod(step.method).computes) return [];
    // A cell that an earlier operator may fill can only be read after that.
    const isStale = [...slotsUsed([step])].some((slot) => filled.has(slot));
    for (const { slot } of step.columns) filled.add(slot);
    return isStale || operator.kind === "lookup"
      ? []
      : { step, summarize: summarizer(step, settings, loop.stores) };
  });
  return (batch) => {
    batch.summaries = new Map(summarizers.map(({ step, summarize }) => [step.statement, summarize(batch)]));
    return batch;
  };
}
