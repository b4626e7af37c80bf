import type { Block, BlockRequest } from "../../formats/format.js";

/** A block's memory is this many times its size. Pages that are never touched cost nothing. */
const OUTPUT_ROOM = 8;
const CELL_ROOM = 24;
const SPREAD = 1 + OUTPUT_ROOM + CELL_ROOM;

/** A block, with room for its output and for its cells, and the function that gives its memory back. */
export interface LeasedBlock {
  readonly block: Block & { readonly cellRoom?: Uint8Array };
  free(): void;
}

/** The jobs of a process together take as much memory as this many would alone. */
const FULL_SHARES = 2;
/** However many jobs there are, each may read a block while another is worked on. */
const MIN_BLOCKS = 2;
const LEAST_PART = 1 / 16;
const MAX_FREE = 64;

/** The open jobs of the process, and the memory that any of them may take. */
const sharers = new Set<BufferPool>();
const sharedFree: Uint8Array[] = [];

/** The part, from 1 down, that each open job may have of the memory that one would use alone. */
export const memoryShare = (): number =>
  Math.max(FULL_SHARES / Math.max(sharers.size, FULL_SHARES), LEAST_PART);

/** Memory that threads share, lent to one job a block at a time. */
export class BufferPool {
  /** How many blocks have been read and not yet freed. A job that waits for its input has none. */
  held = 0;
  private free: Uint8Array[];

  /** If it `isShared`, memory that is given back goes to any job of the process, and it must be closed. */
  constructor(isShared: boolean) {
    this.free = isShared ? sharedFree : [];
    if (isShared) sharers.add(this);
  }

  /** How many blocks the job may now have under way, if alone it would have `wanted`. */
  share(wanted: number): number {
    let holders = 1;
    for (const other of sharers) if (other !== this && other.held > 0) holders++;
    return Math.min(wanted, Math.max(Math.floor((wanted * FULL_SHARES) / holders), MIN_BLOCKS));
  }

  take(size: number): Uint8Array {
    const index = this.free.findLastIndex((memory) => memory.length === size);
    if (index >= 0) return this.free.splice(index, 1)[0];
    return new Uint8Array(
      typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(size) : new SharedArrayBuffer(size),
    );
  }

  give(memory: Uint8Array): void {
    if (this.free.push(memory) > MAX_FREE) this.free.shift();
  }

  /** A job that has failed may still be reading or writing, so what it gives back from now on goes to no other. */
  close(): void {
    this.free = [];
    sharers.delete(this);
    if (sharers.size === 0) sharedFree.length = 0;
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
    this.last = this.memory.take(memoryFor(size));
    return this.last.subarray(0, size);
  }

  /** Takes charge of the block just read, and gives the function that frees its memory. */
  claim(block: Block): LeasedBlock {
    const { last } = this;
    this.last = undefined;
    const size = (last?.length ?? 0) / SPREAD;
    const room = last?.subarray(size, size * (1 + OUTPUT_ROOM));
    const cellRoom = last?.subarray(size * (1 + OUTPUT_ROOM));
    this.memory.held++;
    const free = (): void => {
      this.memory.held--;
      this.release(last);
    };
    return { block: { ...block, room, cellRoom }, free };
  }

  close(): void {
    this.release(this.last);
    this.last = undefined;
  }

  /** The memory for a huge record is left to the garbage collector. */
  private release(memory: Uint8Array | undefined): void {
    if (memory?.length === memoryFor(this.size)) this.memory.give(memory);
  }
}

/** Cells are read as words, so each part starts at a multiple of four. */
const memoryFor = (size: number): number => Math.ceil(size / 4) * 4 * SPREAD;
