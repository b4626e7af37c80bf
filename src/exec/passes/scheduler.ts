import { explainLimit, NullfixError, withDetails } from "../../core/errors.js";
import { readAhead } from "../../core/read-ahead.js";
import { OperatorChain } from "../../fills/operator.js";
import type { WriteSpec } from "../../formats/format.js";
import { FORMATS, loadFormat } from "../../formats/registry.js";
import type { Input } from "../../io/read/inputs.js";
import { spillFor } from "../../io/spill.js";
import type { Seed } from "../../plan/physical/inline-fills.js";
import type { Pass, PhysicalPlan, Stage } from "../../plan/physical/physical-plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Partition } from "../partitions/binder.js";
import { withLocation } from "../partitions/open.js";
import { Sampler } from "../partitions/sampler.js";
import { RunState } from "../run-state.js";
import { BlockAllocator } from "../threads/buffer-pool.js";
import { Pool, type Work } from "../threads/pool.js";
import { optionsForWorkers, packSeeds, type RepairSpec, withPackedBatch } from "../threads/repair-task.js";
import { MAX_TASKS } from "../threads/thread.js";
import { withAudit } from "./audit-stage.js";
import { conversionOf, type Destination, physicalPlanOf } from "./capabilities.js";
import { type BatchPayload, type PassEvent, throughOperators } from "./events.js";
import { HeldBlock } from "./held-block.js";
import { type CellsResult, type LoopOutput, type LoopRequest, PassLoops } from "./loop-task.js";
import type { OperatorFactory } from "./operators.js";
import { throughReport } from "./report-stage.js";

/** How many blocks an input reads while more than one other is still ahead of it. */
const WAITING_DEPTH = 2;
const MIN_DEPTH = 3;
const NO_BYTES = new Uint8Array(0);

export type RepairPool = Pool<RepairSpec, LoopOutput>;

interface PassWork extends Work<RepairSpec, LoopOutput, LoopRequest> {
  readonly pass: Pass;
  readonly loops: PassLoops;
}

export interface PassOptions {
  /** Settles when all but one of the inputs ahead of these are done. */
  readonly nearlyDue?: Promise<unknown>;
  /** For a pass that writes: how an input's records are spelled in its output. */
  writeSpecOf?(partition: Partition): Promise<WriteSpec>;
}

/** Runs the passes of a physical plan: it reads blocks, has the pool run their loops, and keeps them in order. */
export class Scheduler {
  /** That of the first input. The others have the same stages, though their sources and sinks may differ. */
  readonly plan: PhysicalPlan;
  private readonly works = new Map<string, Promise<PassWork>>();
  private operators?: Promise<OperatorFactory>;

  constructor(
    private readonly run: RunState,
    private readonly pool: RepairPool,
    private readonly destination: Destination,
  ) {
    this.plan = physicalPlanOf(run.binder, run.binder.firstPartition, destination);
  }

  /** Runs every pass but the last. */
  async prepare(): Promise<void> {
    const { inputs } = this.run.binder.job;
    for (let pass = 0; pass < this.plan.passes.length - 1; pass++) {
      for (const input of inputs) await input.makeReplayable();
      for await (const event of this.stream(pass, inputs, {})) if (event.kind === "block") event.block.free();
      this.run.rewind();
    }
  }

  /** The outputs of the last pass. Each block must be freed once it has been used. */
  results(inputs: readonly Input[], options: PassOptions): AsyncIterable<PassEvent<LoopOutput>> {
    return this.stream(this.plan.passes.length - 1, inputs, options);
  }

  async close(): Promise<void> {
    (await this.operators)?.close();
  }

  private async *stream(
    index: number,
    inputs: readonly Input[],
    options: PassOptions,
  ): AsyncGenerator<PassEvent<LoopOutput>> {
    const pass = this.plan.passes[index];
    const works = new WeakMap<Partition, PassWork>();
    const depthAlone = pass.singleThread
      ? MIN_DEPTH
      : Math.max(
          MIN_DEPTH,
          Math.ceil((pass.largeBlocks ? this.pool.largeCapacity : this.pool.capacity) / pass.stages.length),
        );
    const { length } = pass.stages;
    const depth = (): number => Math.ceil(this.pool.memory.share(depthAlone * length) / length);
    let events: AsyncIterable<PassEvent<LoopOutput | undefined>> = this.read(index, inputs, works, options);
    for (const [number, stage] of pass.stages.entries()) {
      const writeSpecOf = stage.loop.sink === "cells" ? undefined : options.writeSpecOf;
      events = this.settled(readAhead(this.submit(events, number, works, writeSpecOf), depth), works);
      if (stage.operators.length > 0)
        events = await this.operate(events as AsyncIterable<PassEvent<BatchPayload>>, pass, stage);
      if (stage.reports)
        events = throughReport(
          events as AsyncIterable<PassEvent<BatchPayload>>,
          this.run,
          (partition) => (works.get(partition) as PassWork).pass.stages[number].loop.stores,
        );
    }
    if (pass.watch === "audit")
      events = withAudit(
        events as AsyncIterable<PassEvent<LoopOutput>>,
        (partition, audit, room) =>
          this.pool.run(works.get(partition) as PassWork, { bytes: NO_BYTES, room, stage: 0, audit }),
        this.pool.memory,
        depth,
      );
    let [file, line] = [inputs[0].name, 0];
    try {
      for await (const event of events as AsyncIterable<PassEvent<LoopOutput>>) {
        if (event.kind === "fault")
          throw withLocation(explainLimit(event.error), event.input.name, line || undefined);
        if (event.kind === "block") line += event.payload.lines;
        else line = event.kind === "begin" ? event.partition.reader.firstLine : 0;
        file = event.partition.input.name;
        yield event;
      }
    } catch (caught) {
      const error = explainLimit(caught);
      throw error instanceof NullfixError && error.code === "OUT_OF_MEMORY"
        ? withDetails(error, { file })
        : error;
    }
  }

  private async *read(
    pass: number,
    inputs: readonly Input[],
    works: WeakMap<Partition, PassWork>,
    { nearlyDue }: PassOptions,
  ): AsyncGenerator<PassEvent<undefined>> {
    const { run, pool } = this;
    const hasSeenEnough = (): boolean =>
      this.plan.passes[pass].purpose === "infer" && this.destination.inference?.isCertain() === true;
    for (const input of inputs) {
      if (hasSeenEnough()) return;
      try {
        const partition = await run.binder.open(input);
        yield { kind: "begin", partition };
        if (partition.reader.layout) {
          const work = await this.workFor(pass, partition);
          const { blockSize } = work.pass;
          const allocator = new BlockAllocator(pool.memory, blockSize);
          const sampler = pass === 0 ? new Sampler(run.binder, partition) : undefined;
          let count = 0;
          works.set(partition, work);
          for await (const read of partition.reader.blocks(allocator)) {
            const block = new HeldBlock(allocator.claim(read), pool.memory, blockSize);
            sampler?.see(read);
            run.progress(partition);
            yield { kind: "block", partition, block, payload: undefined };
            if (++count === WAITING_DEPTH) await nearlyDue;
            if (hasSeenEnough()) break;
          }
          allocator.close();
          sampler?.end();
        }
        run.progress(partition, true);
        await partition.close();
        yield { kind: "end", partition };
      } catch (error) {
        return yield { kind: "fault", input, error };
      }
    }
  }

  private async *submit(
    events: AsyncIterable<PassEvent<LoopOutput | undefined>>,
    stage: number,
    works: WeakMap<Partition, PassWork>,
    writeSpecOf: PassOptions["writeSpecOf"],
  ): AsyncGenerator<PassEvent<Promise<LoopOutput>>> {
    let carry: Untyped[] = [];
    for await (const event of events) {
      if (event.kind === "begin" && this.run.binder.options.perPartition) carry = [];
      if (event.kind !== "block") {
        yield event;
        continue;
      }
      const { partition, block, payload } = event;
      const writeSpec = await writeSpecOf?.(partition);
      const batch = (payload as CellsResult | undefined)?.batch;
      const output = this.pool.run(works.get(partition) as PassWork, {
        ...block.forStage(stage),
        stage,
        batch,
        writeSpec,
        carry,
      });
      output.catch(() => undefined);
      yield { ...event, payload: output };
    }
  }

  private async *settled(
    events: AsyncIterable<PassEvent<Promise<LoopOutput>>>,
    works: WeakMap<Partition, PassWork>,
  ): AsyncGenerator<PassEvent<LoopOutput>> {
    for await (const event of events) {
      if (event.kind !== "block") {
        yield event;
        continue;
      }
      const output = await event.payload;
      const { loops } = works.get(event.partition) as PassWork;
      yield {
        ...event,
        payload: "batch" in output ? { ...output, batch: loops.unpacked(output.batch) } : output,
      };
    }
  }

  private async operate(
    events: AsyncIterable<PassEvent<BatchPayload>>,
    pass: Pass,
    stage: Stage,
  ): Promise<AsyncIterable<PassEvent<LoopOutput>>> {
    const { options } = this.run.binder;
    return throughOperators(events, new OperatorChain((await this.factory()).operatorsFor(pass, stage)), {
      perPartition: options.perPartition ?? false,
      holdsAll: stage.operators.some((operator) => operator.kind === "infer" && operator.holds),
    });
  }

  /** Its code is loaded only for a run that needs it. */
  private factory(): Promise<OperatorFactory> {
    const { firstPartition, options, learner, fitted, lookups } = this.run.binder;
    return (this.operators ??= import("./operators.js").then(
      ({ OperatorFactory }) =>
        new OperatorFactory(firstPartition.plan, this.destination.inference, spillFor(options.blockSize), {
          learner,
          fitted,
          lookups,
          note: (message) => this.run.binder.note(message),
          holdsText: FORMATS[firstPartition.content.format].family === "csv",
        }),
    ));
  }

  /** Inputs of one kind share their work, which spares each thread a new kernel for every small file. */
  private workFor(pass: number, partition: Partition): Promise<PassWork> {
    const { layout, reader, positions, to } = partition;
    const key = JSON.stringify([pass, layout, reader.readSpec, positions, to]);
    const work = this.works.get(key) ?? this.createWork(pass, partition);
    if (this.works.size >= MAX_TASKS) this.works.clear();
    this.works.set(key, work);
    return work;
  }

  private async createWork(index: number, partition: Partition): Promise<PassWork> {
    const { binder, metrics } = this.run;
    const { layout, analyzeOptions, keepsOwnOrder, to } = partition;
    const format = this.destination.format && (await loadFormat(to, binder.formatOptions));
    const pass = physicalPlanOf(binder, partition, { ...this.destination, format }).passes[index];
    const { plan, ...conversion } = conversionOf(binder, partition);
    const { stop } = metrics;
    const seeds =
      (await (binder.fitted ? this.factory() : this.operators))?.seeds() ?? new Map<number, Seed>();
    const loops = new PassLoops(pass, { ...conversion, plan }, partition.format, format, stop, seeds);
    const { program } = binder.job;
    const options = optionsForWorkers(binder.options);
    const spec = {
      program,
      options,
      layout,
      analyzeOptions,
      keepsOwnOrder,
      conversion,
      to,
      pass,
      seeds: packSeeds(seeds),
      stop,
    };
    return {
      pass,
      loops,
      spec: pass.singleThread ? undefined : spec,
      task: (request) => loops.run(request),
      pack: withPackedBatch,
      isLarge: pass.largeBlocks,
    };
  }
}
