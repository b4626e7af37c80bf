import { dataError, type NullfixError } from "../core/errors.js";
import type { Block, BlockRequest } from "./block.js";

/** Where bytes come from: a file, a pipe, or a decoder over one. */
export interface ByteSource {
  /** Waits for at least one byte, then gives as many as are ready and fit. Gives 0 at the end. */
  read(target: Uint8Array): Promise<number>;
  /** Also ends a read that is waiting. */
  close(): Promise<void>;
}

/** How many of these bytes, which start at a record, are whole records. More bytes may follow them. */
export type Cutter = (bytes: Buffer) => number;

const HEAD_SIZE = 1 << 16;
const SAMPLE_COUNT = 256;
/** A long record below this size always reaches its format, which can skip it, wherever the blocks are cut. */
const LEAST_FATAL = 1 << 21;

export const asBuffer = (bytes: Uint8Array): Buffer =>
  bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** A source whose first bytes can be looked at before the rest is taken in blocks. */
export class Feed implements ByteSource {
  /** The bytes that have been read and not yet taken. */
  head: Buffer = Buffer.alloc(0);
  /** Whether the source has nothing beyond `head`. */
  ended = false;
  private spare: Buffer = Buffer.alloc(0);

  constructor(private source: ByteSource) {}

  /** Shows `observer` the head, and from now on each read of the source. The end is a read of no bytes. */
  observe(observer: (bytes: Buffer) => void): void {
    const { source } = this;
    if (this.head.length > 0) observer(this.head);
    if (this.ended) observer(Buffer.alloc(0));
    this.source = {
      async read(target) {
        const count = await source.read(target);
        observer(asBuffer(target.subarray(0, count)));
        return count;
      },
      close: () => source.close(),
    };
  }

  /** Lengthens `head`, unless the input has ended. */
  async more(): Promise<boolean> {
    if (this.ended) return false;
    if (this.spare.length === 0) {
      const room = Buffer.allocUnsafeSlow(this.head.length + Math.max(HEAD_SIZE, this.head.length));
      room.set(this.head);
      this.spare = room.subarray(this.head.length);
    }
    const count = await this.source.read(this.spare);
    this.head = Buffer.from(
      this.spare.buffer,
      this.spare.byteOffset - this.head.length,
      this.head.length + count,
    );
    this.spare = this.spare.subarray(count);
    this.ended = count === 0;
    return !this.ended;
  }

  /** How many bytes at the start of `head` there are for each of this value. */
  bytesPer(byte: number): number {
    const { head } = this;
    let [count, end] = [0, 0];
    while (count < SAMPLE_COUNT && (end = head.indexOf(byte, end) + 1) > 0) count++;
    return (end || head.length) / Math.max(count, 1);
  }

  take(count: number): Buffer {
    const taken = this.head.subarray(0, count);
    this.head = this.head.subarray(count);
    return taken;
  }

  /** Has bytes that were taken read again. */
  putBack(bytes: Uint8Array): void {
    this.head = Buffer.concat([bytes, this.head]);
    this.spare = Buffer.alloc(0);
  }

  async read(target: Uint8Array): Promise<number> {
    if (this.head.length === 0) return this.ended ? 0 : this.source.read(target);
    const taken = this.take(target.length);
    target.set(taken);
    return taken.length;
  }

  close(): Promise<void> {
    return this.source.close();
  }

  /** The rest of the input in blocks of whole records. What follows the last whole record is the last block. */
  async *blocks(request: BlockRequest, cut: Cutter, maxRecordSize: number): AsyncGenerator<Block> {
    let memory = request.allocate(request.size).subarray(0, request.size);
    let filled = 0;
    for (;;) {
      const count = await this.read(memory.subarray(filled));
      if (count === 0) break;
      filled += count;
      const whole = cut(asBuffer(memory.subarray(0, filled)));
      if (whole === 0 && filled > Math.max(maxRecordSize, LEAST_FATAL)) throw recordTooLarge(maxRecordSize);
      if (whole === 0 && filled < memory.length) continue;
      // The tail is copied first: once the block is yielded, its memory may be used again.
      const tail = Buffer.from(memory.subarray(whole, filled));
      if (whole > 0) yield { bytes: memory.subarray(0, whole) };
      const size = Math.max(request.size, tail.length * 2);
      memory = request.allocate(size).subarray(0, size);
      memory.set(tail);
      filled = tail.length;
    }
    if (filled > 0) yield { bytes: memory.subarray(0, filled) };
  }
}

export function recordTooLarge(limit: number): NullfixError {
  return dataError("MALFORMED_RECORD", `The record is longer than ${limit} bytes.`, {
    hint: "Look for a quote or bracket that never closes. If the record really is that long, raise --max-record-size.",
  });
}
