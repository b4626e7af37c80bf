import type { BlockResult } from "../../formats/format.js";
import type { AuditRequest } from "../outputs/audit-lines.js";
import type { Partition } from "../partitions/binder.js";
import type { BufferPool } from "../threads/buffer-pool.js";
import type { PassEvent } from "./events.js";
import type { LoopOutput } from "./loop-task.js";
import { readAhead } from "./read-ahead.js";

const FIRST_ROOM = 1 << 16;

type Audited = PassEvent<LoopOutput> & { readonly lines?: Promise<LoopOutput>; readonly room?: Uint8Array };

/**
 * Gives each written block its `audit`. A block's first line is known only when those before it have been through
 * their loops, so `format` is a task of its own. The bytes are good until the next event is asked for.
 */
export async function* withAudit(
  events: AsyncIterable<PassEvent<LoopOutput>>,
  format: (partition: Partition, audit: AuditRequest, room: Uint8Array) => Promise<LoopOutput>,
  memory: BufferPool,
  depth: number,
): AsyncGenerator<PassEvent<LoopOutput>> {
  let roomSize = FIRST_ROOM;

  async function* submit(): AsyncGenerator<Audited> {
    let line = 0;
    for await (const event of events) {
      if (event.kind === "begin") line = event.partition.reader.firstLine;
      const result = event.kind === "block" ? (event.payload as BlockResult) : undefined;
      if (event.kind === "block" && result?.changes) {
        const room = memory.take(roomSize);
        const audit = { ...result.changes, file: event.partition.input.name, firstLine: line };
        const lines = format(event.partition, audit, room);
        lines.catch(() => undefined);
        yield { ...event, lines, room };
      } else yield event;
      line += result?.lines ?? 0;
    }
  }

  for await (const { lines, room, ...event } of readAhead(submit(), depth)) {
    const audit = (await lines)?.bytes;
    while (audit && audit.length * 1.25 > roomSize) roomSize *= 2;
    yield event.kind === "block"
      ? { ...event, payload: { ...(event.payload as BlockResult), audit } }
      : event;
    if (room?.length === roomSize) memory.give(room);
  }
}
