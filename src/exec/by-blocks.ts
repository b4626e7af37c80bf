import type { Block, BlockResult } from "../formats/format.js";
import type { Untyped } from "../types/untyped/untyped.js";
import type { Partition } from "./partitions/binder.js";
import type { Input } from "../io/read/inputs.js";
import { BlockAllocator } from "./threads/buffer-pool.js";
import { withLocation } from "./partitions/open.js";
import type { Output } from "./outputs/output.js";
import type { Pool, Work } from "./threads/pool.js";
import { byRows, fused } from "./processor.js";
import { MAX_TASKS, optionsForWorkers, type RepairSpec } from "./threads/repair-task.js";
import { OrderedWriter } from "./outputs/ordered-writer.js";
import type { RunState } from "./run-state.js";
import { Sampler } from "./partitions/sampler.js";

const SPAN_BLOCK = 1 << 20;
/** Rows take some thirty times the memory of their bytes. */
export const ROW_BLOCK = 1 << 16;
/** How many blocks an input reads while more than one other is still ahead of it. */
const WAITING_DEPTH = 2;

interface RepairWork extends Work<RepairSpec, BlockResult> {
  readonly blockSize: number;
}

/** How many inputs are open at once. */
export const breadthFor = (jobs: number): number => Math.min(jobs, 16) + 1;

/** Drives a program whose blocks can be repaired each by itself, over threads and several inputs at once. */
export class BlockDriver {
  private readonly works = new Map<string, Promise<RepairWork>>();
  private readonly memory: Untyped[] = [];
  private specs = 0;

  constructor(
    private readonly run: RunState,
    private readonly pool: Pool<RepairSpec, BlockResult>,
  ) {}

  async drive(): Promise<void> {
    const turns: Promise<void>[] = [];
    const breadth = breadthFor(this.pool.jobs);
    for (const input of this.run.binder.job.inputs) {
      if (turns.length >= breadth) await turns.shift();
      const [turn, beforeLast] = [turns.at(-1), turns.at(-2)];
      // An earlier input's fault is the one to report.
      const done = this.repair(input, turn, beforeLast).finally(() => turn);
      done.catch(() => undefined);
      turns.push(done);
    }
    await turns.at(-1);
  }

  private async repair(input: Input, turn?: Promise<void>, beforeLast?: Promise<void>): Promise<void> {
    const { run, pool } = this;
    const partition = await run.binder.open(input);
    const orderedWriter = new OrderedWriter(run, partition, await run.outputFor(partition), turn);
    const inOrder = run.binder.hasFills || !partition.plan.deterministic;
    if (inOrder) await turn;
    if (run.binder.options.perPartition) this.memory.fill(null);
    let written = orderedWriter.begin();
    written.catch(() => undefined);
    if (partition.reader.layout) {
      const work = await this.workFor(partition, orderedWriter.output, inOrder);
      const allocator = new BlockAllocator(pool.memory, work.blockSize);
      const sampler = new Sampler(run.binder, partition);
      const inFlight: Promise<void>[] = [];
      try {
        for await (const read of partition.reader.blocks(allocator)) {
          const { block, free } = allocator.claim(read);
          sampler.see(block);
          run.progress(partition);
          const result = this.start(work, block);
          written = written.then(async () => orderedWriter.deliver(await result)).then(free);
          // A failure ends the read at once, though the pipe may stay silent for ever.
          written.catch(() => partition.close());
          inFlight.push(written);
          if (inFlight.length === WAITING_DEPTH) await beforeLast;
          if (inFlight.length >= pool.capacity) await inFlight.shift();
        }
      } catch (error) {
        await written;
        throw withLocation(error, input.name, orderedWriter.line);
      }
      allocator.close();
      sampler.end();
    }
    run.progress(partition, true);
    await partition.close();
    await written;
    await orderedWriter.end();
  }

  private start(work: RepairWork, block: Block): Promise<BlockResult> {
    const result = this.pool.run(work, block);
    result.catch(() => undefined);
    return result;
  }

  private workFor(partition: Partition, output: Output, inOrder: boolean): Promise<RepairWork> {
    if (partition.format.local || output.format.local) return this.createWork(partition, output, false);
    const key = JSON.stringify([
      partition.layout,
      partition.reader.readSpec,
      output.writeSpec,
      partition.positions,
    ]);
    const work = this.works.get(key) ?? this.createWork(partition, output, !inOrder);
    if (this.works.size >= MAX_TASKS) this.works.clear();
    this.works.set(key, work);
    return work;
  }

  private async createWork(partition: Partition, output: Output, portable: boolean): Promise<RepairWork> {
    const { binder, metrics } = this.run;
    const { stop } = metrics;
    const { plan, ...conversion } = this.run.conversionFor(partition, output);
    const fast = fused(partition.format, { ...conversion, plan, memory: this.memory });
    const processor = fast ?? (await byRows(partition.format, output.format, { ...conversion, plan }));
    const spec = {
      id: this.specs++,
      program: binder.job.program,
      options: optionsForWorkers(binder.options),
      layout: partition.layout,
      analyzeOptions: partition.analyzeOptions,
      conversion,
      stop,
    };
    return {
      // Functions that were given as objects cannot reach a worker.
      spec: portable && !binder.job.options.functions?.length ? spec : undefined,
      task: (block) => processor(block, stop),
      blockSize: binder.options.blockSize ?? (fast && plan.watch !== "audit" ? SPAN_BLOCK : ROW_BLOCK),
    };
  }
}
