import { outOfMemory } from "../../../core/errors.js";
import { loadBuiltScript } from "../../../kernel/built-files.js";
import { kernelModule } from "../../../kernel/kernel.js";
import { SLACK } from "../assembly/pages/layout.js";
import { addressObstacle } from "./address-space.js";

type Routine = (...args: number[]) => number;

/** What any kernel that reads pages exports. See ../assembly/pages/ for the meaning of each. */
export type DecodingKernel = Record<
  | "unsnappy"
  | "unlz4"
  | "readLevels"
  | "readIndexes"
  | "countLevel"
  | "listValues"
  | "lookUp"
  | "deltaCount"
  | "unpackDeltas"
  | "joinedSize"
  | "joinArrays"
  | "joinStreams",
  Routine
>;

export type PageKernel = DecodingKernel &
  Record<
    | "snappy"
    | "snappyValues"
    | "lz4"
    | "writeLevels"
    | "writeIndexes"
    | "packBooleans"
    | "findBounds"
    | "leastValue"
    | "greatestValue"
    | "intern"
    | "listUsed"
    | "listNew"
    | "scatter"
    | "areBelow"
    | "fillNulls"
    | "replaceNans"
    | "selectLevels"
    | "selectValues"
    | "totalSize"
    | "gatherValues",
    Routine
  >;

/** A kernel's memory. `allocate` may replace its two views. */
export interface Heap {
  readonly bytes: Buffer;
  readonly words: Int32Array;
  allocate(size: number): number;
}

const WASM_PAGE = 1 << 16;
/**
 * Growing a memory slows every typed array of its thread, so one for many records starts large. Pages that are never
 * touched cost nothing, but V8 collects garbage for every 64 MB that is made, which a small file would feel.
 */
export const LARGE_SIZE = 48 << 20;
const SMALL_SIZE = 4 << 20;
/** This many records are many. */
export const MANY_RECORDS = 1 << 14;
/** Without WebAssembly, growing copies the memory. */
const MIN_GROWTH = 16 << 20;
/** The kernel takes addresses as signed numbers. */
const MAX_SIZE = 2 ** 31 - (1 << 24);

/** A kernel, and the memory in which it works on pages. Each use of it has a `Region`. */
export class PageMemory<Kernel extends DecodingKernel = DecodingKernel> {
  /** For bytes that are needed only within one call. */
  readonly scratch = new Region(this);
  /** The addresses that regions have outgrown, by their size. */
  private readonly outgrown = new Map<number, number[]>();
  private used = 0;

  constructor(
    readonly kernel: Kernel,
    private readonly heap: Heap,
  ) {}

  get bytes(): Buffer {
    return this.heap.bytes;
  }

  get words(): Int32Array {
    return this.heap.words;
  }

  view(start: number, end: number): Buffer {
    return this.heap.bytes.subarray(start, end);
  }

  take(size: number): number {
    return this.outgrown.get(size)?.pop() ?? this.allocate(size);
  }

  giveBack(address: number, size: number): void {
    if (!this.outgrown.get(size)?.push(address)) this.outgrown.set(size, [address]);
  }

  /** Fresh memory, which is all zeros and is never given back. */
  allocate(size: number): number {
    const padded = Math.ceil(size / SLACK + 2) * SLACK;
    if (this.used + padded > MAX_SIZE)
      throw outOfMemory(
        "The pages of a Parquet row group take more than 2 GB together.",
        "Write the file with smaller pages, or drop the columns that you do not need.",
      );
    this.used += padded;
    return this.heap.allocate(padded);
  }
}

/** A part of a memory that is used again and again, and moves when it must grow. */
export class Region {
  address = 0;
  private size = -1;

  constructor(private readonly memory: Pick<PageMemory, "take" | "giveBack" | "bytes">) {}

  /** Makes sure of `size` bytes, and gives their address. Only the first `kept` survive a move. */
  reserve(size: number, kept = 0): number {
    if (size <= this.size) return this.address;
    const { memory, address: old, size: oldSize } = this;
    this.size = 2 ** Math.ceil(Math.log2(Math.max(size, SLACK)));
    this.address = memory.take(this.size);
    if (kept > 0) memory.bytes.copyWithin(this.address, old, old + kept);
    if (oldSize > 0) memory.giveBack(old, oldSize);
    return this.address;
  }

  /** Lets other regions have its bytes. */
  release(): void {
    if (this.size > 0) this.memory.giveBack(this.address, this.size);
    this.size = -1;
  }
}

class OwnHeap implements Heap {
  bytes: Buffer;
  words: Int32Array;
  /** A match may be looked for this far before a page. */
  private used = 2 * WASM_PAGE;

  constructor(private readonly memory: WebAssembly.Memory) {
    this.bytes = Buffer.from(memory.buffer);
    this.words = new Int32Array(memory.buffer);
  }

  allocate(size: number): number {
    const address = this.used;
    this.used += size;
    if (this.used > this.bytes.length) {
      this.memory.grow(Math.ceil(Math.max(this.used - this.bytes.length, MIN_GROWTH) / WASM_PAGE));
      this.bytes = Buffer.from(this.memory.buffer);
      this.words = new Int32Array(this.memory.buffer);
    }
    return address;
  }
}

/** Undefined if the address space for it is refused, as under `ulimit -v`. */
function wasmMemory(size: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: size / WASM_PAGE });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The same kernel, which the build has translated to JavaScript. It gives the memory its `grow`. */
function scriptedMemory(size: number): PageMemory<PageKernel> {
  const instantiate = loadBuiltScript("parquet-pages.script") as (imports: WebAssembly.Imports) => PageKernel;
  const memory = { buffer: new ArrayBuffer(size) } as WebAssembly.Memory;
  return new PageMemory(instantiate({ env: { memory } }), new OwnHeap(memory));
}

/** A memory of its own, for work on pages outside a generated loop. */
export function createPageMemory(records = 0): PageMemory<PageKernel> {
  const size = records >= MANY_RECORDS ? LARGE_SIZE : SMALL_SIZE;
  const module = addressObstacle() ? undefined : kernelModule("parquet-pages");
  const memory = module && wasmMemory(size);
  if (!memory) return scriptedMemory(size);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return new PageMemory(exports as PageKernel, new OwnHeap(memory));
}
