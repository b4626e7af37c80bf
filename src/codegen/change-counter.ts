import type { Change, ChangeCounts } from "../fills/batch/cell-batch.js";
import type { KeysNotFound } from "../fills/lookup/missing-keys.js";
import { listsChanges, type Plan } from "../plan/logical/plan.js";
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
  /** For a `complete`: the records that it inserted, and the gaps that `maxgap` made it leave. */
  readonly inserted?: number;
  readonly gaps?: number;
  /** For a fill from a lookup table. */
  readonly notFound?: KeysNotFound;
  /** What each `numeric(…)`, `text(…)`, `empty(…)` and `sparse(…)` in it chose, if it has any. */
  readonly chosen?: readonly { readonly selector: string; readonly columns: readonly string[] }[];
}

/** What a job did. The records read and inserted are those written, dropped and rejected. */
export interface Summary {
  readonly read: number;
  readonly written: number;
  readonly dropped: number;
  readonly rejected: number;
  /** Given if the program has a `complete`. */
  readonly inserted?: number;
  readonly statements: readonly StatementSummary[];
}

/**
 * Counts what statements write, and lists each change when the plan is audited. Generated code adds to `counts`
 * by itself, and calls only `same` and `record`.
 */
export class ChangeCounter {
  /** For each statement, from its place in `starts`: the nulls that it left, then the changes by each source. */
  readonly counts: Int32Array;
  readonly starts = [0];
  readonly audits: boolean;
  /** Where changes go, and the record that they belong to. */
  changes: Change[] = [];
  index = 0;

  constructor(private readonly plan: Plan) {
    plan.statements.forEach(({ sources }, at) => this.starts.push(this.starts[at] + 1 + sources.length));
    this.counts = new Int32Array(this.starts[plan.statements.length]);
    this.audits = listsChanges(plan.watch);
  }

  /** Reports one cell that a statement looked at. */
  write(statement: number, source: number, column: string, before: Untyped, after: Untyped): void {
    const start = this.starts[statement];
    if (after == null) this.counts[start]++;
    if (after == null ? before == null : before != null && (before === after || this.same(before, after)))
      return;
    const supplier = after == null ? 0 : source;
    this.counts[start + 1 + supplier]++;
    if (this.audits) this.record(statement, supplier, column, before, after);
  }

  /** Whether two values, of which neither is null, have the same text. */
  same(before: Untyped, after: Untyped): boolean {
    return this.text(before) === this.text(after);
  }

  record(statement: number, source: number, column: string, before: Untyped, after: Untyped): void {
    const { index } = this;
    this.changes.push({
      index,
      statement,
      source,
      column,
      before: this.text(before),
      after: this.text(after),
    });
  }

  /** The counts since the last call, added to `earlier` ones. */
  take(earlier: ChangeCounts | undefined): ChangeCounts {
    const { counts, starts } = this;
    const taken = this.plan.statements.map(({ sources }, statement) => {
      const own = [];
      for (let at = 0; at <= sources.length; at++)
        own.push(counts[starts[statement] + at] + (earlier?.[statement][at] ?? 0));
      return own;
    });
    counts.fill(0);
    return taken;
  }

  protected text(value: Untyped): string | null {
    return value == null ? null : looseTextOf(value, this.plan.settings);
  }
}

export function addCounts(a: ChangeCounts | undefined, b: ChangeCounts): ChangeCounts {
  return b.map((counts, statement) => counts.map((count, index) => count + (a?.[statement][index] ?? 0)));
}

export function summarize(plan: Plan, counts: ChangeCounts | undefined): StatementSummary[] {
  return plan.statements.map(({ syntax, text, sources, chosen }, statement) => {
    const [nulls, ...supplied] = counts?.[statement] ?? [0];
    const changed = supplied.reduce((sum, count) => sum + count, 0);
    return {
      statement: text,
      changed,
      nulls,
      sources: sources
        .map((source, index) => ({ source, count: supplied[index] ?? 0 }))
        .filter(({ count }) => count > 0)
        .sort((a, b) => b.count - a.count),
      ...(syntax.kind === "complete" && {
        changed: 0,
        nulls: 0,
        sources: [],
        inserted: changed,
        gaps: nulls,
      }),
      ...(chosen.length > 0 && { chosen }),
    };
  });
}
