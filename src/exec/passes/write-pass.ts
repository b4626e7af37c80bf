import type { BlockResult, SchemaInference, WriteSpec } from "../../formats/format.js";
import type { Input } from "../../io/read/inputs.js";
import { OrderedWriter } from "../outputs/ordered-writer.js";
import { Output } from "../outputs/output.js";
import type { Partition } from "../partitions/binder.js";
import { RunState } from "../run-state.js";
import type { Scheduler } from "./scheduler.js";

/** How many inputs are open at once. */
export const breadthFor = (jobs: number): number => Math.min(jobs, 16) + 1;

/** Runs the last pass, and writes what it gives. Inputs whose records need no others are read side by side. */
export async function writePass(
  run: RunState,
  scheduler: Scheduler,
  breadth: number,
  inference: SchemaInference | undefined,
): Promise<void> {
  const { inputs } = run.binder.job;
  const { stages, carries } = scheduler.plan.passes[scheduler.plan.passes.length - 1];
  const inOrder =
    stages.length > 1 || carries || inference !== undefined || !run.binder.firstPartition.plan.deterministic;

  /** `turn` settles when every earlier input is done. */
  async function write(
    own: readonly Input[],
    turn?: Promise<void>,
    nearlyDue?: Promise<void>,
  ): Promise<void> {
    const outputs = new WeakMap<Partition, Promise<Output>>();
    const outputOf = (partition: Partition): Promise<Output> => {
      run.inferredColumns ??= inference?.columns();
      if (!outputs.has(partition)) outputs.set(partition, run.outputFor(partition));
      return outputs.get(partition) as Promise<Output>;
    };
    const writeSpecOf = async (partition: Partition): Promise<WriteSpec> =>
      (await outputOf(partition)).writeSpec;
    let writer: OrderedWriter | undefined;
    for await (const event of scheduler.results(own, { nearlyDue, writeSpecOf })) {
      if (event.kind === "begin") {
        event.partition.input.markLastReading();
        writer = new OrderedWriter(run, event.partition, await outputOf(event.partition), turn);
        await writer.begin();
      } else if (event.kind === "block") {
        await writer?.deliver(event.payload as BlockResult);
        event.block.free();
      } else await writer?.end();
    }
  }

  if (inOrder) return write(inputs);
  const turns: Promise<void>[] = [];
  for (const input of inputs) {
    if (turns.length >= breadth) await turns.shift();
    const turn = turns.at(-1);
    // An earlier input's fault is the one to report.
    const done = write([input], turn, turns.at(-2)).finally(() => turn);
    done.catch(() => undefined);
    turns.push(done);
  }
  await turns.at(-1);
}
