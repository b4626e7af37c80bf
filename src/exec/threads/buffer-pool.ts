import type { Block, BlockRequest } from "../../formats/format.js";

/** A block's memory is this many times its size: the rest is room for its output. */
const SPREAD = 2.5;

/** Memory that threads share, lent out a block at a time. */
export class BufferPool {
  private readonly free: Uint8Array[] = [];

  take(size: number): Uint8Array {
    const index = this.free.findLastIndex((memory) => memory.length === size);
    if (index >= 0) return this.free.splice(index, 1)[0];
    return new Uint8Array(
      typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(size) : new SharedArrayBuffer(size),
    );
  }

  give(memory: Uint8Array): void {
    this.free.push(memory);
  }
}

/** One input's use of the shared memory: each block comes with room for its output, and is given back when done. */
export class BlockAllocator implements BlockRequest {
  private last?: Uint8Array;

  constructor(
    private readonly memory: BufferPool,
    readonly size: number,
  ) {}

  allocate(size: number): Uint8Array {
    this.close();
    this.last = this.memory.take(Math.ceil(size * SPREAD));
    return this.last.subarray(0, size);
  }

  /** Takes charge of the block just read, and gives the function that frees its memory. */
  claim(block: Block): { block: Block; free(): void } {
    const { last } = this;
    this.last = undefined;
    const room = last?.subarray(Math.floor(last.length / SPREAD));
    return { block: { ...block, room }, free: () => this.giveBack(last) };
  }

  close(): void {
    this.giveBack(this.last);
    this.last = undefined;
  }

  /** The memory for a huge record is left to the garbage collector. */
  private giveBack(memory: Uint8Array | undefined): void {
    if (memory?.length === Math.ceil(this.size * SPREAD)) this.memory.give(memory);
  }
}
