import type { Change, ChangeCounts } from "../fills/batch/cell-batch.js";
import type { Plan } from "../plan/logical/plan.js";
import { looseTextOf } from "../types/untyped/text.js";
import type { Untyped } from "../types/untyped/untyped.js";

/** What one statement did. */
export interface StatementSummary {
  /** As it was written. */
  readonly statement: string;
  /** The cells whose value it changed. */
  readonly changed: number;
  /** The nulls that it left in the columns that it writes. */
  readonly nulls: number;
  /** Which arguments supplied the changes, the commonest first. */
  readonly sources: readonly { readonly source: string; readonly count: number }[];
}

const noCounts = (plan: Plan): ChangeCounts =>
  plan.statements.map(({ sources }) => [0, ...sources.map(() => 0)]);

/** Counts what statements write, and lists each change when the plan is audited. */
export class ChangeCounter {
  /** Where changes go, and the record that they belong to. */
  changes: Change[] = [];
  index = 0;
  private counts: ChangeCounts;

  constructor(private readonly plan: Plan) {
    this.counts = noCounts(plan);
  }

  /** Reports one cell that a statement looked at. Unless audited, a value is read only if both are there. */
  write(statement: number, source: number, column: string, before: Untyped, after: Untyped): void {
    const counts = this.counts[statement];
    if (after == null) counts[0]++;
    if (before === after || (before == null && after == null)) return;
    if (before != null && after != null && this.text(before) === this.text(after)) return;
    const supplier = after == null ? 0 : source;
    counts[supplier + 1]++;
    if (this.plan.watch !== "audit") return;
    this.changes.push({
      index: this.index,
      statement,
      source: supplier,
      column,
      before: this.text(before),
      after: this.text(after),
    });
  }

  /** The counts since the last call. */
  take(): ChangeCounts {
    const { counts } = this;
    this.counts = noCounts(this.plan);
    return counts;
  }

  private text(value: Untyped): string | null {
    return value == null ? null : looseTextOf(value, this.plan.settings);
  }
}

export function addCounts(a: ChangeCounts | undefined, b: ChangeCounts): ChangeCounts {
  return b.map((counts, statement) => counts.map((count, index) => count + (a?.[statement][index] ?? 0)));
}

export function summarize(plan: Plan, counts: ChangeCounts = noCounts(plan)): StatementSummary[] {
  return plan.statements.map(({ text, sources }, statement) => {
    const [nulls, ...supplied] = counts[statement];
    return {
      statement: text,
      changed: supplied.reduce((sum, count) => sum + count, 0),
      nulls,
      sources: sources
        .map((source, index) => ({ source, count: supplied[index] }))
        .filter(({ count }) => count > 0)
        .sort((a, b) => b.count - a.count),
    };
  });
}
