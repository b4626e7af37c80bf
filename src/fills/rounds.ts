import type { FillStep, Plan, Step } from "../plan/logical/plan.js";

/** Whether a step needs its whole column before it can fill a cell. */
export const isAggregate = (step: Step): boolean =>
  step.kind === "fill" && (step.method === "mean" || step.method === "median" || step.method === "mode");

/** The steps from `start` up to `end`: aggregates that one rehearsal gathers together. */
export interface Round {
  readonly start: number;
  end: number;
}

/** Aggregates that follow one another share a round, unless one reads what an earlier one fills. */
export function roundsOf({ steps }: Plan): Round[] {
  const rounds: Round[] = [];
  steps.forEach((step, index) => {
    if (step.kind !== "fill" || !isAggregate(step)) return;
    const round = rounds.at(-1);
    const earlier = round?.end === index ? (steps.slice(round.start, index) as FillStep[]) : [];
    if (round !== undefined && earlier.length > 0 && !earlier.some((other) => feeds(other, step)))
      round.end++;
    else rounds.push({ start: index, end: index + 1 });
  });
  return rounds;
}

function feeds(writer: FillStep, reader: FillStep): boolean {
  if (writer.rest !== undefined && reader.rest !== undefined) return true;
  const read = new Set([...reader.columns, ...reader.by].map(({ slot }) => slot));
  return writer.columns.some(({ slot }) => read.has(slot));
}
