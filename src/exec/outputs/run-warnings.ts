import { KEYED_RECORDS, type BlockResult, SAW_KEY } from "../../formats/format.js";
import { keyWarnings, unexplainedKeys } from "../../plan/logical/warnings/key-checks.js";
import { WarningReporter } from "../../plan/logical/warnings/warnings.js";
import { Binder, type Partition } from "../partitions/binder.js";
import type { Summary } from "../job.js";

/** What the records of one input, or of all, have shown. */
class Observations {
  readonly keys = new Set<string>();
  readonly raised = new Set<number>();
  hasKeyedRecords = false;

  add({ noteCounts, raised }: BlockResult): void {
    this.hasKeyedRecords ||= KEYED_RECORDS in noteCounts;
    for (const name in noteCounts) if (name.startsWith(SAW_KEY)) this.keys.add(name.slice(SAW_KEY.length));
    for (const index of raised) this.raised.add(index);
  }
}

/** Gives a run's warnings. Each comes before the output that it concerns is committed, so it can stop that. */
export class RunWarnings {
  private readonly reporter: WarningReporter;
  private readonly inputs = new Map<Partition, Observations>();
  private readonly ofRun = new Observations();

  constructor(private readonly binder: Binder) {
    const { onNote, failOnWarning, inPlace, force } = binder.options;
    this.reporter = new WarningReporter({ onNote, failOnWarning, protectsInput: inPlace && !force });
  }

  beginInput({ plan }: Partition): void {
    this.reporter.start(plan);
  }

  addBlock(partition: Partition, result: BlockResult): void {
    const observed = this.inputs.get(partition) ?? new Observations();
    this.inputs.set(partition, observed);
    observed.add(result);
    this.ofRun.add(result);
  }

  endInput(partition: Partition): void {
    const { plan, input } = partition;
    const observed = this.inputs.get(partition);
    this.inputs.delete(partition);
    if (!observed) return;
    for (const index of observed.raised) this.reporter.warn(plan.warnings.conditional[index], input.name);
    if (!observed.hasKeyedRecords) return;
    for (const each of keyWarnings(plan, observed.keys)) this.reporter.warn(each, input.name);
    const { separate, options } = this.binder;
    if (separate && options.failOnWarning)
      this.reporter.unseenKeys(unexplainedKeys(plan, observed.keys), input.name);
  }

  endRun({ read, written, rejected }: Summary): void {
    const { keys, hasKeyedRecords } = this.ofRun;
    if (hasKeyedRecords) this.reporter.unseenKeys(unexplainedKeys(this.binder.firstPartition.plan, keys));
    this.reporter.emptyResult(read, written, rejected);
  }
}
