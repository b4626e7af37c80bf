import { addCounts, summarize } from "../../codegen/change-counter.js";
import type { NoteCounts } from "../../codegen/spans/span-parts.js";
import type { ChangeCounts } from "../../fills/batch/cell-batch.js";
import type { Fills } from "../../fills/fitted/format.js";
import type { TableIndex } from "../../fills/lookup/table-index.js";
import type { BlockResult, Format } from "../../formats/format.js";
import { openFile } from "../../io/write/outputs.js";
import type { ByteSink } from "../../io/write/sink.js";
import type { Plan } from "../../plan/logical/plan.js";
import { insertsRecords } from "../../plan/logical/steps.js";
import type { Collector } from "../../report/stats/collector.js";
import type { Job, Summary } from "../job.js";
import { type JobOptions, skipsBadRecords } from "../options.js";
import type { Binder, Partition } from "../partitions/binder.js";
import { AuditLog, RejectLog } from "./logs.js";

/** Keeps a run's counts, and feeds its logs. */
export class RunMetrics {
  /** Whether the first bad record ends the run. */
  readonly stop: boolean;
  /** For a run that makes a report, once it is open. */
  report?: Collector;
  private readonly totals = { read: 0, inserted: 0, written: 0, rejected: 0 };
  private counts?: ChangeCounts;
  private readonly noteCounts = new Map<Format, { plan: Plan; noteCounts: NoteCounts }>();
  private readonly rejects: RejectLog;
  private readonly audit: AuditLog;
  private summaryFile?: ByteSink;
  private fillsFile?: ByteSink;
  private reportFile?: ByteSink;

  constructor(
    private readonly options: JobOptions,
    onSkip: Job["onSkip"],
    private readonly binder: Pick<Binder, "lookups" | "job">,
  ) {
    this.stop = !skipsBadRecords(options);
    this.rejects = new RejectLog(options, onSkip);
    this.audit = new AuditLog(options.onChange);
  }

  async open(): Promise<void> {
    const { rejects, audit, summaryJson, report, saveFills, inPlace, onNote } = this.options;
    const open = (file: string | undefined): Promise<ByteSink> | undefined =>
      file === undefined ? undefined : openFile(file, { durable: inPlace, note: onNote });
    this.rejects.file = await open(rejects);
    this.audit.file = await open(audit);
    this.summaryFile = await open(summaryJson);
    this.fillsFile = await open(saveFills);
    this.reportFile = await open(report);
    if (report !== undefined) this.report = new (await import("../../report/stats/collector.js")).Collector();
  }

  /** Records a block that starts on `firstLine`. One with bad records or changes must wait for its turn. */
  async enter(partition: Partition, result: BlockResult, firstLine: number): Promise<void> {
    const { format, plan } = partition;
    if (result.bad.length > 0) await this.rejects.add(partition, result.bad, firstLine);
    if (result.audit) await this.audit.add(result.audit);
    this.totals.read += result.read;
    this.totals.inserted += result.inserted ?? 0;
    this.totals.written += result.written;
    this.totals.rejected += result.bad.length;
    if (result.counts) this.counts = addCounts(this.counts, result.counts);
    const kept = this.noteCounts.get(format) ?? { plan, noteCounts: Object.create(null) as NoteCounts };
    this.noteCounts.set(format, kept);
    for (const [name, count] of Object.entries(result.noteCounts))
      kept.noteCounts[name] = (kept.noteCounts[name] ?? 0) + count;
  }

  summary(plan: Plan): Summary {
    const { read, inserted, written, rejected } = this.totals;
    return {
      read,
      written,
      dropped: read + inserted - written - rejected,
      rejected,
      ...(insertsRecords(plan) && { inserted }),
      statements: summarize(plan, this.counts).map((summary, statement) => {
        const notFound = this.indexOf(plan, statement)?.missing.summary();
        return notFound ? { ...summary, notFound } : summary;
      }),
    };
  }

  async commit(plan: Plan, fills?: Fills): Promise<void> {
    if (fills && this.fillsFile) await (await import("../fills-file.js")).writeFills(this.fillsFile, fills);
    await this.summaryFile?.write(Buffer.from(`${JSON.stringify(this.summary(plan), null, 2)}\n`));
    if (this.report) {
      const { reportPage } = await import("../../report/page/page.js");
      const inputs = this.binder.job.inputs.map(({ name }) => name);
      await this.reportFile?.write(Buffer.from(reportPage(inputs, plan, this.summary(plan), this.report)));
    }
    for (const sink of this.files()) await sink.commit();
  }

  notes(): string[] {
    return [...this.noteCounts].flatMap(([format, { plan, noteCounts }]) => format.notes(noteCounts, plan));
  }

  lookupNotes(plan: Plan): string[] {
    return plan.statements.flatMap((_, statement) => this.indexOf(plan, statement)?.note() ?? []);
  }

  async abort(): Promise<void> {
    await Promise.all(this.files().map((sink) => sink.abort()));
  }

  private indexOf({ statements }: Plan, statement: number): TableIndex | undefined {
    const step = statements[statement].steps.find((step) => step.kind === "fill");
    return step && this.binder.lookups?.indexOf(step);
  }

  private files(): ByteSink[] {
    return [this.rejects.file, this.audit.file, this.summaryFile, this.fillsFile, this.reportFile].flatMap(
      (file) => file ?? [],
    );
  }
}
