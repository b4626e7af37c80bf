import type { RowBatch } from "../codegen/row-batch.js";
import type { ChangeCounter } from "../codegen/change-counter.js";
import { createPasses, type Pipeline } from "../fills/pipeline.js";
import { restoreBatch, storeBatch } from "../fills/stored-batch.js";
import type { Decoder, BlockInfo } from "../formats/format.js";
import { explainLimit } from "../core/errors.js";
import { reserveHeap } from "../core/limits.js";
import type { Binder, Partition } from "./partitions/binder.js";
import { ROW_BLOCK } from "./by-blocks.js";
import { withLocation, reusedMemory } from "./partitions/open.js";
import { heapForRows } from "./processor.js";
import { Sampler } from "./partitions/sampler.js";
import { createSpill } from "../io/spill.js";

export interface PartitionBatch {
  readonly partition: Partition;
  readonly decoder: Decoder;
  /** Undefined once at the start of each input, before its batches, and once at its end. */
  readonly batch?: RowBatch<BlockInfo>;
  readonly ended?: boolean;
}

/** An input that has batches in the pipeline, or may yet have. */
interface Underway {
  readonly partition: Partition;
  readonly decoder: Decoder;
  waiting: number;
  begun: boolean;
  ended: boolean;
}

export interface Watcher {
  /** Told after each block, and once more at the end of the input. */
  progress(partition: Partition, finished?: boolean): void;
  /** Told when a pass starts. */
  rewind(): void;
}

/** Takes the records of all inputs through the program in order, on this thread, as many times as its fills need. */
export class Batches {
  private readonly spill = createSpill();
  private readonly passes: ReturnType<typeof createPasses>;
  private rehearsed = 0;
  private sampled = false;

  /** `counter` is told of the final pass. */
  constructor(
    private readonly binder: Binder,
    private readonly counter?: ChangeCounter,
    private readonly watcher?: Watcher,
  ) {
    const { plan } = binder.firstPartition;
    // A function that is not deterministic must see each record once, so its records wait on disk instead.
    this.passes = createPasses(plan, {
      interpret: binder.formatOptions.engine !== "auto",
      counter,
      spill: this.spill,
      reread: plan.deterministic,
    });
  }

  /** The repaired batches, input by input. */
  async *repaired(): AsyncGenerator<PartitionBatch> {
    for (; this.rehearsed < this.passes.rehearsals; this.rehearsed++) {
      for (const input of this.binder.job.inputs) await input.keep();
      const pass = this.pass(this.passes.rehearse(this.rehearsed));
      while (!(await pass.next()).done);
    }
    yield* this.pass(this.passes.final());
  }

  /** The same, after `see` has been shown every batch. */
  async *afterSurvey(see: (batch: RowBatch<BlockInfo>) => void): AsyncGenerator<PartitionBatch> {
    const { plan } = this.binder.firstPartition;
    if (plan.deterministic) {
      for (const input of this.binder.job.inputs) await input.keep();
      for await (const { batch } of this.repaired()) if (batch) see(batch);
      this.counter?.take();
      return yield* this.repaired();
    }
    const stored = [];
    for await (const { batch, ...event } of this.repaired()) {
      if (batch) see(batch);
      stored.push({ event, ticket: batch && this.spill.put(storeBatch(batch, plan)) });
    }
    for (const { event, ticket } of stored) {
      yield { ...event, batch: ticket && (restoreBatch(ticket.take(), plan) as RowBatch<BlockInfo>) };
    }
  }

  close(): void {
    this.spill.close();
  }

  private async *pass(pipeline: Pipeline): AsyncGenerator<PartitionBatch> {
    const { binder, watcher } = this;
    const request = reusedMemory(binder.options.blockSize ?? ROW_BLOCK);
    const queue: Underway[] = [];
    const decoders = new Map<string, Decoder>();
    function* advance(): Generator<PartitionBatch> {
      for (let head; (head = queue[0]); queue.shift()) {
        const { partition, decoder, begun } = head;
        head.begun = true;
        if (!begun) yield { partition, decoder };
        if (head.waiting > 0 || !head.ended) return;
        yield { partition, decoder, ended: true };
      }
    }
    function* emit(batches: Iterable<RowBatch>): Generator<PartitionBatch> {
      yield* advance();
      for (const batch of batches) {
        queue[0].waiting--;
        yield {
          partition: queue[0].partition,
          decoder: queue[0].decoder,
          batch: batch as RowBatch<BlockInfo>,
        };
        yield* advance();
      }
    }

    watcher?.rewind();
    try {
      for (const input of binder.job.inputs) {
        let line: number | undefined;
        try {
          const partition = await binder.open(input);
          const { format, plan, reader, positions, patched } = partition;
          const key = JSON.stringify(format.local ? input.name : [reader.readSpec, positions]);
          const decoder =
            decoders.get(key) ??
            format.decoder({
              plan,
              options: binder.formatOptions,
              readSpec: reader.readSpec,
              positions,
              patched,
            });
          decoders.clear();
          decoders.set(key, decoder);
          const underway = { partition, decoder, waiting: 0, begun: false, ended: false };
          const sampler = this.sampled ? undefined : new Sampler(binder, partition);
          queue.push(underway);
          yield* advance();
          line = reader.firstLine;
          for await (const block of reader.layout ? reader.blocks(request) : []) {
            sampler?.see(block);
            watcher?.progress(partition);
            reserveHeap(heapForRows(block));
            const batch = decoder.decode(block);
            line += batch.origin.lines;
            underway.waiting++;
            yield* emit(pipeline.push(batch));
          }
          sampler?.end();
          watcher?.progress(partition, true);
          await partition.close();
          underway.ended = true;
        } catch (error) {
          // The records before the fault still come out, and an earlier bad one among them is reported first.
          yield* emit(pipeline.end());
          throw withLocation(explainLimit(error), input.name, line);
        }
        yield* emit(binder.options.perPartition ? pipeline.end() : []);
      }
      yield* emit(pipeline.end());
      this.sampled = true;
    } finally {
      pipeline.close();
    }
  }
}
