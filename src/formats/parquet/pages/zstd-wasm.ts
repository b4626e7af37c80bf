// The loader of @foxglove/wasm-zstd is asynchronous and copies each result, so its WebAssembly is called directly.
// The names of the imports and exports are minified, which is why its version is pinned.
import { outOfMemory } from "../../../core/errors.js";
import { readBuiltFile } from "../../../kernel/built-files.js";
import { copyBytes } from "../../../kernel/byte-list.js";

interface Exports {
  readonly c: WebAssembly.Memory;
  d(): void;
  f(size: number): number;
  g(address: number): void;
  h(size: number): number;
  i(out: number, capacity: number, at: number, size: number, level: number): number;
  j(out: number, capacity: number, at: number, size: number): number;
}

export interface Zstd {
  /** The result is good until the next call. */
  compress(input: Uint8Array, level: number): Uint8Array;
  /** Undefined if the input is damaged, or gives more than `size` bytes. */
  decompress(input: Uint8Array, size: number): Uint8Array | undefined;
}

const WASM_PAGE = 1 << 16;

const tooLarge = (): Error =>
  outOfMemory("A Parquet page is too large for zstd.", "Use Node 22.15 or later, or write smaller pages.");

/** Undefined where WebAssembly is missing, or may not reserve its memory. */
export function loadZstdWasm(): Zstd | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  const growTo = (size: number): number => {
    try {
      memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / WASM_PAGE));
    } catch {
      return 0;
    }
    heap = new Uint8Array(memory.buffer);
    return 1;
  };
  const copy = (to: number, from: number, size: number): unknown => heap.copyWithin(to, from, from + size);
  let instance: WebAssembly.Instance;
  try {
    instance = new WebAssembly.Instance(new WebAssembly.Module(readBuiltFile("zstd-pages.wasm")), {
      a: { a: growTo, b: copy },
    });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  const exports = instance.exports as unknown as Exports;
  const { c: memory, d: start, f: malloc, g: free, h: compressBound, i: compress, j: decompress } = exports;
  let heap = new Uint8Array(memory.buffer);
  let [scratch, scratchSize] = [0, 0];
  start();

  /** Copies the input in, and gives the address of the room after it. */
  const place = (input: Uint8Array, room: number): number => {
    const size = input.length + room;
    if (size > scratchSize) {
      free(scratch);
      scratch = size < 2 ** 31 ? malloc(size) : 0;
      scratchSize = scratch && size;
      if (!scratch) throw tooLarge();
    }
    copyBytes(input, heap, scratch);
    return scratch + input.length;
  };
  return {
    compress(input, level) {
      const room = compressBound(input.length);
      const out = place(input, room);
      const size = compress(out, room, scratch, input.length, level);
      if (size < 0) throw tooLarge();
      return heap.subarray(out, out + size);
    },
    decompress(input, room) {
      const out = place(input, room);
      const size = decompress(out, room, scratch, input.length);
      return size < 0 ? undefined : heap.subarray(out, out + size);
    },
  };
}
