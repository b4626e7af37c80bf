import { haveNoAcls } from "../io/write/permissions.js";
import { fillsOf } from "../plan/logical/fitting.js";
import type { Field } from "../types/data-type.js";
import { ownOutput } from "./outputs/destinations.js";
import { Output } from "./outputs/output.js";
import { RunMetrics } from "./outputs/run-metrics.js";
import { RunWarnings } from "./outputs/run-warnings.js";
import { sideFilesOf } from "./outputs/side-files.js";
import type { Binder, Partition } from "./partitions/binder.js";

/** What the passes of a run share: its inputs, its metrics, and the outputs that are open. */
export class RunState {
  readonly metrics: RunMetrics;
  readonly warnings: RunWarnings;
  /** The output's columns, for a format that had to see the records first. */
  inferredColumns?: readonly Field[];
  /** The names of the inputs that their outputs have replaced so far. */
  readonly replaced: string[] = [];
  private replacing?: Promise<void>;
  private noAcls?: Promise<boolean>;
  private common?: Promise<Output>;
  private readonly open = new Set<Output>();
  private readonly positions = new Map<Partition, number>();
  private readonly total: number | undefined;
  private done = 0;

  constructor(readonly binder: Binder) {
    this.metrics = new RunMetrics(binder.options, binder.job.onSkip, binder);
    this.warnings = new RunWarnings(binder);
    const { inputs } = binder.job;
    this.total = inputs.every(({ size }) => size !== undefined)
      ? inputs.reduce((sum, { size = 0 }) => sum + size, 0)
      : undefined;
  }

  /** The output to which this input's records go. */
  outputFor(partition: Partition): Promise<Output> {
    const { binder } = this;
    const { inputs, options } = binder.job;
    const hasNoAcl =
      binder.separate && inputs.length > 1
        ? () => (this.noAcls ??= haveNoAcls(inputs.map((input) => ownOutput(input, options))))
        : undefined;
    const create = async (first: Partition): Promise<Output> => {
      const output = await Output.create(binder, first, this.inferredColumns, hasNoAcl);
      this.open.add(output);
      return output;
    };
    return binder.separate ? create(partition) : (this.common ??= create(binder.firstPartition));
  }

  /** Reports how far the input has been read. */
  progress(partition: Partition, finished = false): void {
    const { onProgress } = this.binder.job;
    if (!onProgress) return;
    const position = finished
      ? (partition.input.size ?? partition.content.position())
      : partition.content.position();
    this.done += position - (this.positions.get(partition) ?? 0);
    if (finished) this.positions.delete(partition);
    else this.positions.set(partition, position);
    onProgress(this.done, this.total);
  }

  /** Starts the progress again, for another pass. */
  rewind(): void {
    this.done = 0;
  }

  /** Ends one input's own output. One that replaces the input waits until the side files have been written. */
  async complete(output: Output): Promise<void> {
    const waits = output.replaces !== undefined && sideFilesOf(this.binder.options).length > 0;
    await (waits ? output.seal() : this.commit(output));
  }

  /** Every byte is written before any file is replaced, and the reject log before an input, or records are lost. */
  async finish(): Promise<void> {
    for (const output of this.open) await output.seal();
    const { firstPartition, statements, learner, choices } = this.binder;
    await this.metrics.commit(firstPartition.plan, learner && fillsOf(statements, learner, choices));
    for (const output of this.open) await this.commit(output);
  }

  async abort(): Promise<void> {
    await Promise.all([this.metrics.abort(), ...[...this.open].map((output) => output.abort())]);
    await this.replacing?.catch(() => undefined);
  }

  private async commit(output: Output): Promise<void> {
    const { replaces } = output;
    // An output that is a pipe may wait for ever, so `abort` waits only for one that replaces an input.
    if (replaces === undefined) await output.commit();
    else await (this.replacing = output.commit().then(() => void this.replaced.push(replaces)));
    this.open.delete(output);
  }
}
