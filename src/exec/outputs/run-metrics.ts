import { addCounts, summarize } from "../../codegen/change-counter.js";
import type { NoteCounts } from "../../codegen/span-parts.js";
import { withDetails } from "../../core/errors.js";
import type { ChangeCounts } from "../../fills/batch/cell-batch.js";
import type { BlockResult, Format } from "../../formats/format.js";
import { linesIn } from "../../formats/line-count.js";
import { openFile } from "../../io/write/outputs.js";
import type { ByteSink } from "../../io/write/sink.js";
import type { Plan } from "../../plan/logical/plan.js";
import type { Job, Summary } from "../job.js";
import { type AuditEntry, type JobOptions, type RejectEntry, skipsBadRecords } from "../options.js";
import type { Partition } from "../partitions/binder.js";

const jsonLines = (entries: readonly object[]): Buffer =>
  Buffer.from(entries.map((entry) => `${JSON.stringify(entry)}\n`).join(""));

/** Keeps a run's counts, its rejects and its audit. */
export class RunMetrics {
  /** Whether the first bad record ends the run. */
  readonly stop: boolean;
  private readonly totals = { read: 0, written: 0, rejected: 0 };
  private counts?: ChangeCounts;
  private readonly noteCounts = new Map<Format, { plan: Plan; noteCounts: NoteCounts }>();
  private readonly files: Partial<Record<"rejects" | "audit" | "summaryJson", ByteSink>> = {};

  constructor(
    private readonly options: JobOptions,
    private readonly onSkip?: Job["onSkip"],
  ) {
    this.stop = !skipsBadRecords(options);
  }

  async open(): Promise<void> {
    for (const name of ["rejects", "audit", "summaryJson"] as const) {
      const file = this.options[name];
      if (file !== undefined)
        this.files[name] = await openFile(file, { durable: this.options.inPlace, note: this.options.onNote });
    }
  }

  /** Records a block that starts on `firstLine`. One with bad records or changes must wait for its turn. */
  async enter(
    { input, format, reader, plan }: Partition,
    result: BlockResult,
    firstLine: number,
  ): Promise<void> {
    const file = input.name;
    const [first] = result.bad;
    if (first && this.stop) throw withDetails(first.error, { file, line: firstLine + first.line });
    const keepsRejects = this.options.rejects !== undefined || this.options.onReject !== undefined;
    for (const bad of result.bad) {
      const fatal = keepsRejects ? undefined : format.cannotSkip?.(bad, reader.readSpec);
      if (fatal) throw withDetails(fatal, { file, line: firstLine + bad.line });
      this.onSkip?.(linesIn(bad.text));
    }
    this.totals.read += result.read;
    this.totals.written += result.written;
    this.totals.rejected += result.bad.length;
    if (result.counts) this.counts = addCounts(this.counts, result.counts);
    const kept = this.noteCounts.get(format) ?? { plan, noteCounts: Object.create(null) as NoteCounts };
    this.noteCounts.set(format, kept);
    for (const [name, count] of Object.entries(result.noteCounts))
      kept.noteCounts[name] = (kept.noteCounts[name] ?? 0) + count;

    const rejects = result.bad.map(({ line, error, text }): RejectEntry => ({
      file,
      line: firstLine + line,
      error: error.code,
      message: error.message,
      record: text,
    }));
    const changes = result.changes.map(({ line, column, before, after, statement, source }): AuditEntry => {
      const { text, sources } = plan.statements[statement];
      return {
        file,
        line: firstLine + line,
        column,
        before,
        after,
        statement: text,
        source: sources[source],
      };
    });
    for (const entry of rejects) this.options.onReject?.(entry);
    for (const entry of changes) this.options.onChange?.(entry);
    if (rejects.length > 0) await this.files.rejects?.write(jsonLines(rejects));
    if (changes.length > 0) await this.files.audit?.write(jsonLines(changes));
  }

  summary(plan: Plan): Summary {
    const { read, written, rejected } = this.totals;
    return {
      read,
      written,
      dropped: read - written - rejected,
      rejected,
      statements: summarize(plan, this.counts),
    };
  }

  async commit(plan: Plan): Promise<void> {
    await this.files.summaryJson?.write(Buffer.from(`${JSON.stringify(this.summary(plan), null, 2)}\n`));
    for (const sink of Object.values(this.files)) await sink.commit();
  }

  notes(): string[] {
    return [...this.noteCounts].flatMap(([format, { plan, noteCounts }]) => format.notes(noteCounts, plan));
  }

  async abort(): Promise<void> {
    await Promise.all(Object.values(this.files).map((sink) => sink.abort()));
  }
}
