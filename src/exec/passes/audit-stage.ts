import { readAhead } from "../../core/read-ahead.js";
import type { BlockResult } from "../../formats/format.js";
import { type AuditRequest, partsOf } from "../outputs/audit-lines.js";
import type { Partition } from "../partitions/binder.js";
import type { BufferPool } from "../threads/buffer-pool.js";
import type { PassEvent } from "./events.js";
import { HeldBlock } from "./held-block.js";
import type { LoopOutput } from "./loop-task.js";

const PART_SIZE = 1 << 20;
/** The result that goes with each part of a block's audit but the first. */
const ONLY_AUDIT: BlockResult = {
  bytes: new Uint8Array(0),
  lines: 0,
  read: 0,
  written: 0,
  bad: [],
  noteCounts: {},
  raised: [],
};

type Audited = PassEvent<LoopOutput> & { readonly lines?: Promise<LoopOutput>; readonly room?: Uint8Array };

/**
 * Gives each written block its `audit`. A block's first line is known only when those before it have been through
 * their loops, so `format` is a task of its own. The lines can be a hundred times the block's size, so they
 * come in parts, each with an event. The bytes are good until the next event is asked for.
 */
export async function* withAudit(
  events: AsyncIterable<PassEvent<LoopOutput>>,
  format: (partition: Partition, audit: AuditRequest, room: Uint8Array) => Promise<LoopOutput>,
  memory: BufferPool,
  depth: () => number,
): AsyncGenerator<PassEvent<LoopOutput>> {
  let roomSize = PART_SIZE * 2;

  async function* submit(): AsyncGenerator<Audited> {
    let line = 0;
    for await (const event of events) {
      if (event.kind === "begin") line = event.partition.reader.firstLine;
      if (event.kind !== "block") {
        yield event;
        continue;
      }
      const { partition } = event;
      const result = event.payload as BlockResult;
      const parts = result.changes ? [...partsOf(result.changes, partition.plan, PART_SIZE)] : [];
      if (parts.length === 0) yield event;
      for (const [index, part] of parts.entries()) {
        const room = memory.take(roomSize);
        const lines = format(partition, { ...part, file: partition.input.name, firstLine: line }, room);
        lines.catch(() => undefined);
        // The changes lie in the block's memory, so that is freed only with the last part.
        const block = index === parts.length - 1 ? event.block : new HeldBlock(undefined, memory, 0);
        yield { ...event, block, payload: index === 0 ? result : ONLY_AUDIT, lines, room };
      }
      line += result.lines;
    }
  }

  for await (const { lines, room, ...event } of readAhead(submit(), depth)) {
    const audit = (await lines)?.bytes;
    while (audit && audit.length * 1.5 > roomSize) roomSize *= 2;
    yield event.kind === "block"
      ? { ...event, payload: { ...(event.payload as BlockResult), audit } }
      : event;
    if (room?.length === roomSize) memory.give(room);
  }
}
