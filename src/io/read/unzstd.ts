// Node 20 has no zstd, so every Node reads it with libzstd's own streaming decoder, as zstddec builds it.
// That package's wrapper cannot wait for input and does not check for errors, so its WebAssembly is called
// directly. The build takes it from the module's text, which is why the version is pinned.
import { ioError, outOfMemory } from "../../core/errors.js";
import type { ByteSource } from "../../formats/feed.js";
import { readBuiltFile } from "../../kernel/built-files.js";

interface Libzstd {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Gives 0 at the end of a frame, and the negated code of an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const INPUT_SIZE = 1 << 18;
/** Chunks grow from the first to the last size, so that a look at the header decodes little. */
const [FIRST_OUTPUT, OUTPUT_SIZE] = [1 << 16, 1 << 20];
/** `ZSTD_inBuffer` and `ZSTD_outBuffer` are three words each: an address, a size and a position. */
const BUFFER_STRUCT = 12;
const [INPUT_POSITION, OUTPUT_POSITION] = [2, 5];

const UNPACK = "Unpack it on the way in";
const CHECK = "Copy or download the file again. `zstd -t` checks it.";
/** By libzstd's codes. */
const FAULTS: Readonly<Record<number, readonly [fault: string, hint: string]>> = {
  10: ["is damaged: other bytes follow the end of a frame", CHECK],
  16: ["needs a window of over 128 MiB", `${UNPACK}: zstd -dc --long=31 FILE | nullfix …`],
  22: ["is damaged: it fails its checksum", CHECK],
  32: ["needs a dictionary", `${UNPACK}: zstd -dc -D DICTIONARY FILE | nullfix …`],
};
const NO_MEMORY = 64;

let loaded: Libzstd | undefined;

function load(file: string): Libzstd {
  const unsupported = (): Error =>
    ioError("UNSUPPORTED_FEATURE", "This Node cannot read zstd, since it cannot run WebAssembly.", {
      file,
      hint: `${UNPACK}: zstd -dc FILE | nullfix …`,
    });
  if (typeof WebAssembly === "undefined") throw unsupported();
  const module = new WebAssembly.Module(readBuiltFile("zstd-stream.wasm"));
  try {
    const imports = { env: { emscripten_notify_memory_growth() {} } };
    return new WebAssembly.Instance(module, imports).exports as unknown as Libzstd;
  } catch (error) {
    throw error instanceof RangeError ? unsupported() : error;
  }
}

/** The content of every frame in turn. A chunk is good until the next is asked for. */
export async function* unzstd(source: ByteSource, file: string): AsyncGenerator<Uint8Array> {
  const zstd = (loaded ??= load(file));
  // Inputs that are open together share the memory, and a view of it is void once it grows. So none is kept.
  const heap = (): Uint8Array => new Uint8Array(zstd.memory.buffer);
  const [packed, unpacked] = [INPUT_SIZE, OUTPUT_SIZE].map((size) => Buffer.allocUnsafeSlow(size));
  const context = zstd.ZSTD_createDCtx();
  const structs = zstd.malloc(2 * BUFFER_STRUCT + INPUT_SIZE + OUTPUT_SIZE);
  const words = (): Uint32Array => new Uint32Array(zstd.memory.buffer, structs);
  const input = structs + 2 * BUFFER_STRUCT;
  const output = input + INPUT_SIZE;
  try {
    if (!context || !structs) throw damaged(NO_MEMORY, file);
    let [isWhole, total] = [false, 0];
    for (let count; (count = await source.read(packed)) > 0;) {
      heap().set(packed.subarray(0, count), input);
      for (let position = 0, isFull = false; position < count || (isFull && !isWhole);) {
        const room = Math.min(FIRST_OUTPUT + total, OUTPUT_SIZE);
        words().set([input, count, position, output, room, 0]);
        const result = zstd.ZSTD_decompressStream(context, structs + BUFFER_STRUCT, structs);
        if (result < 0) throw damaged(-result, file);
        const size = words()[OUTPUT_POSITION];
        position = words()[INPUT_POSITION];
        [isWhole, isFull] = [result === 0, size === room];
        total += size;
        unpacked.set(heap().subarray(output, output + size));
        if (size > 0) yield unpacked.subarray(0, size);
      }
    }
    if (!isWhole) throw ioError("MALFORMED_ZSTD", "The zstd data is truncated.", { file, hint: CHECK });
  } finally {
    zstd.free(structs);
    zstd.ZSTD_freeDCtx(context);
  }
}

function damaged(code: number, file: string): Error {
  if (code === NO_MEMORY)
    return outOfMemory(`There is no memory to unpack ${file}.`, `${UNPACK}: zstd -dc FILE | nullfix …`);
  const [fault, hint] = FAULTS[code] ?? ["is damaged", CHECK];
  return ioError("MALFORMED_ZSTD", `The zstd data ${fault}.`, { file, hint });
}
