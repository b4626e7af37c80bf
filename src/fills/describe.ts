import type { FillStep, Plan } from "../plan/logical/plan.js";
import { roundsOf } from "./rounds.js";

/** What a fill keeps in memory, as a phrase that follows "holds". */
export function describeHolding(step: FillStep): string {
  const each = `for each ${step.by.length > 0 ? "group and " : ""}column`;
  const spills = "past the memory budget they go to a temporary file";
  switch (step.method) {
    case "forward":
      if (step.maxgap === undefined) return `one value ${each}`;
      return `one value ${each}, and ${waiting(step, "the gap ends")}; ${spills}`;
    case "backward":
      return `${waiting(step, "the next value")}; ${spills}`;
    case "linear":
      return `one value ${each}, and ${waiting(step, "the next value")}; ${spills}`;
    case "mean":
      return `one exact sum ${each}`;
    case "median":
      return "every number of its columns, at 8 bytes each";
    case "mode":
      return `every distinct value and its count, ${each}`;
  }
}

function waiting({ method, by, limit, maxgap }: FillStep, until: string): string {
  const most = Math.min(maxgap ?? Infinity, (method === "backward" ? limit : undefined) ?? Infinity);
  const bound = most === Infinity ? "" : ` (at most ${most}${by.length > 0 ? " of its group" : ""})`;
  return `the records from a null until ${until}${bound}`;
}

/** How many times the command reads its input for the plan's fills. */
export const countPasses = (plan: Plan): number => roundsOf(plan).length + 1;
