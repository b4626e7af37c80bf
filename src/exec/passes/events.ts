import type { CellBatch } from "../../fills/batch/cell-batch.js";
import { OperatorChain } from "../../fills/operator.js";
import type { Input } from "../../io/read/inputs.js";
import type { Partition } from "../partitions/binder.js";
import { HeldBlock } from "./held-block.js";

/** What flows through a pass, in input order. A fault in reading comes after the blocks before it, and is the last. */
export type PassEvent<Payload> =
  | { readonly kind: "begin" | "end"; readonly partition: Partition }
  | {
      readonly kind: "block";
      readonly partition: Partition;
      readonly block: HeldBlock;
      readonly payload: Payload;
    }
  | { readonly kind: "fault"; readonly input: Input; readonly error: unknown };

export interface BatchPayload {
  readonly batch: CellBatch;
  readonly lines: number;
}

export interface OperatingOptions {
  /** Whether state starts afresh for each input. */
  readonly perPartition: boolean;
  /** Whether nothing may go on, not even the start of an input, until the operators have seen everything. */
  readonly holdsAll: boolean;
}

/** Takes the batches through the operators. An event that is no block keeps its place among those that wait. */
export async function* throughOperators(
  events: AsyncIterable<PassEvent<BatchPayload>>,
  chain: OperatorChain,
  { perPartition, holdsAll }: OperatingOptions,
): AsyncGenerator<PassEvent<BatchPayload>> {
  // A batch that waits may go to disk, so it is not kept here.
  const queue: PassEvent<undefined>[] = [];

  function* release(batches: Iterable<CellBatch>): Generator<PassEvent<BatchPayload>> {
    function* markers(): Generator<PassEvent<BatchPayload>> {
      while (queue.length > 0 && queue[0].kind !== "block") yield queue.shift() as PassEvent<never>;
    }
    for (const batch of batches) {
      yield* markers();
      const event = queue[0] as PassEvent<undefined> & { kind: "block" };
      // Of a batch's pieces, the last has its block, and the others have copies.
      if (batch.origin === event.block) queue.shift();
      yield { ...event, block: batch.origin as HeldBlock, payload: { batch, lines: batch.blockInfo.lines } };
    }
    yield* markers();
  }

  try {
    for await (const event of events) {
      if (event.kind !== "block") queue.push(event);
      else {
        queue.push({ ...event, payload: undefined });
        event.payload.batch.origin = event.block;
      }
      const ends = event.kind === "end" && perPartition;
      const settled = event.kind === "block" ? chain.push(event.payload.batch) : ends ? chain.end() : [];
      if (holdsAll) Array.from(settled);
      else yield* release(settled);
    }
    yield* release(chain.end());
  } finally {
    chain.close();
  }
}
