import { kernelModule } from "../../kernel/kernel.js";
import { MEMORY_SIZE, OUTPUT, OUTPUT_END, TABLE, TABLE_KEYS } from "./assembly/layout.js";
import { type ConverterKernel, scriptedKernel } from "./scripted-converter.js";

const PAGE = 1 << 16;
const MAX_IDLE = 4;

/** A kernel with a memory of its own, which one stream uses at a time. assembly/layout.ts describes it. */
export class Converter {
  private static readonly idle: Converter[] = [];
  readonly bytes: Buffer;
  readonly table: Uint32Array;
  readonly kernel: ConverterKernel;

  /** A run over many small files would otherwise make two memories for each. */
  static take(): Converter {
    return Converter.idle.pop() ?? new Converter();
  }

  private constructor() {
    const module = kernelModule("encoding");
    const memory = module && tryMemory();
    this.bytes = Buffer.from(memory?.buffer ?? new ArrayBuffer(MEMORY_SIZE));
    this.table = new Uint32Array(this.bytes.buffer, TABLE, TABLE_KEYS);
    this.kernel = memory
      ? (new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as ConverterKernel)
      : scriptedKernel(this.bytes);
  }

  /** Where the last conversion's output ends. */
  get outputEnd(): number {
    return this.bytes.readUInt32LE(OUTPUT_END);
  }

  /** Good until the next conversion. */
  outputUntil(end: number): Buffer {
    return this.bytes.subarray(OUTPUT, end);
  }

  /** Has the kernel convert this key by itself from now on, if the result is short enough for its table. */
  learn(key: number, result: Buffer): void {
    if (key < TABLE_KEYS && result.length <= 3)
      this.table[key] = result.readUIntLE(0, result.length) | (result.length << 24);
  }

  /** Nothing may still be reading or writing its bytes. */
  release(): void {
    this.table.fill(0);
    if (Converter.idle.length < MAX_IDLE) Converter.idle.push(this);
  }
}

/** A memory reserves gigabytes of address space, which `ulimit -v` can refuse. */
function tryMemory(): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: MEMORY_SIZE / PAGE });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
