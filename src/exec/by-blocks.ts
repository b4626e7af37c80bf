import type { Block, Outcome } from "../formats/format.js";
import type { Untyped } from "../types/untyped/untyped.js";
import type { Part } from "./partitions/binder.js";
import type { Input } from "../io/read/inputs.js";
import { Lender } from "./threads/buffer-pool.js";
import { placed } from "./partitions/open.js";
import type { Output } from "./outputs/output.js";
import type { Pool, Work } from "./threads/pool.js";
import { byRows, fused } from "./processor.js";
import { MOST_TASKS, optionsForWorkers, type RepairSpec } from "./threads/repair-task.js";
import { Delivery } from "./outputs/ordered-writer.js";
import type { RunState } from "./run-state.js";
import { Sampler } from "./partitions/sampler.js";

const SPAN_BLOCK = 1 << 20;
/** Rows take some thirty times the memory of their bytes. */
export const ROW_BLOCK = 1 << 16;
/** How many blocks an input reads while more than one other is still ahead of it. */
const WAITING_DEPTH = 2;

interface RepairWork extends Work<RepairSpec, Outcome> {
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
    private readonly pool: Pool<RepairSpec, Outcome>,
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
    const part = await run.binder.open(input);
    const delivery = new Delivery(run, part, await run.outputFor(part), turn);
    const inOrder = run.binder.hasFills || !part.plan.deterministic;
    if (inOrder) await turn;
    if (run.binder.options.perPartition) this.memory.fill(null);
    let written = delivery.begin();
    written.catch(() => undefined);
    if (part.reader.layout) {
      const work = await this.workFor(part, delivery.output, inOrder);
      const lender = new Lender(pool.memory, work.blockSize);
      const sampler = new Sampler(run.binder, part);
      const inFlight: Promise<void>[] = [];
      try {
        for await (const read of part.reader.blocks(lender)) {
          const { block, free } = lender.claim(read);
          sampler.see(block);
          run.progress(part);
          const outcome = this.start(work, block);
          written = written.then(async () => delivery.deliver(await outcome)).then(free);
          // A failure ends the read at once, though the pipe may stay silent for ever.
          written.catch(() => part.close());
          inFlight.push(written);
          if (inFlight.length === WAITING_DEPTH) await beforeLast;
          if (inFlight.length >= pool.capacity) await inFlight.shift();
        }
      } catch (error) {
        await written;
        throw placed(error, input.name, delivery.line);
      }
      lender.close();
      sampler.end();
    }
    run.progress(part, true);
    await part.close();
    await written;
    await delivery.end();
  }

  private start(work: RepairWork, block: Block): Promise<Outcome> {
    const outcome = this.pool.run(work, block);
    outcome.catch(() => undefined);
    return outcome;
  }

  private workFor(part: Part, output: Output, inOrder: boolean): Promise<RepairWork> {
    if (part.format.local || output.format.local) return this.createWork(part, output, false);
    const key = JSON.stringify([part.layout, part.reader.reading, output.writing, part.positions]);
    const work = this.works.get(key) ?? this.createWork(part, output, !inOrder);
    if (this.works.size >= MOST_TASKS) this.works.clear();
    this.works.set(key, work);
    return work;
  }

  private async createWork(part: Part, output: Output, portable: boolean): Promise<RepairWork> {
    const { binder, books } = this.run;
    const { stop } = books;
    const { plan, ...conversion } = this.run.conversionFor(part, output);
    const fast = fused(part.format, { ...conversion, plan, memory: this.memory });
    const processor = fast ?? (await byRows(part.format, output.format, { ...conversion, plan }));
    const spec = {
      id: this.specs++,
      program: binder.job.program,
      options: optionsForWorkers(binder.options),
      layout: part.layout,
      wishes: part.wishes,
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
