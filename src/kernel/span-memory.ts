import { isUtf8 } from "node:buffer";
import { type CellSyntax, decodeCell } from "../fills/batch/cell-syntax.js";
import { CONSTANT, SPELLED } from "../fills/batch/cells.js";
import type { Untyped } from "../types/untyped/untyped.js";
import * as layout from "./assembly/layout.js";
import { ByteList } from "./byte-list.js";
import type { SpanKernel } from "./kernel.js";
import { encodeLosslessly } from "./lossless.js";

const PAGE = 1 << 16;
/**
 * Once any memory of a thread has grown, V8 checks every access to a typed array for that. So it starts with enough
 * for the usual case; pages that are never touched cost nothing.
 */
const FIRST_SIZE = 16 << 20;
/** Growing sets off a collection of garbage, so it is done in large steps. */
const MIN_GROWTH = 32 << 20;
const FIRST_KEPT = 8 << 20;
const { CONSTANT_BYTES, COPIES, INPUT, NEXT_BYTE, NEXT_HANDLE, NEXT_OUTPUT, OUTPUT, OUTPUT_LIMIT, SLACK } =
  layout;
/** Below this, a loop copies text sooner than a call into Node does. */
const SHORT_TEXT = 48;

/** Generated code adds copies without checking, so once `nextCopy` passes this it must flush. */
export const FLUSH_AT = (COPIES + OUTPUT) >> 3;
/** How many copies may be added between two such checks. */
export const MAX_UNCHECKED = ((OUTPUT >> 2) - FLUSH_AT) >> 1;

/**
 * The memory in which a format works: a window of the input, the values that a program brings or computes,
 * and the list of spans that make the output. assembly/layout.ts explains handles. In generated code an
 * untyped value is a handle whenever it is a JavaScript number.
 */
export class SpanMemory<Kernel extends SpanKernel = SpanKernel> {
  /** Two views of the whole memory. `reserve` may replace them. */
  bytes: Buffer;
  words: Int32Array;
  /** The word at which the next span to copy is listed, as its start and its end. */
  nextCopy = COPIES >> 2;
  readonly output = new ByteList();
  /** Whether generated code has the kernel work on text. */
  readsText = false;
  /** Undefined without WebAssembly, when spans can still be copied but not computed on. */
  readonly kernel?: Kernel;
  /** Where the bytes that were given to `keep` start. `reserve` may move them. */
  kept = INPUT;
  private keptSize = 0;
  private readonly memory?: WebAssembly.Memory;
  private readonly constants: Untyped[] = [];
  private readonly nextConstant = {
    opaque: layout.OPAQUE_HANDLES >> 2,
    plain: layout.CONSTANT_HANDLES >> 2,
    byte: CONSTANT_BYTES,
  };

  /** `readInput` can be a quicker way to the value that a span of the input stands for. */
  constructor(
    module: WebAssembly.Module | undefined,
    readonly syntax: CellSyntax,
    private readonly readInput = (start: number, end: number): Untyped => syntax.read(this.bytes, start, end),
    firstSize = FIRST_SIZE,
  ) {
    if (module) {
      this.memory = new WebAssembly.Memory({ initial: firstSize / PAGE });
      this.kernel = new WebAssembly.Instance(module, { env: { memory: this.memory } })
        .exports as unknown as Kernel;
      this.kept = FIRST_KEPT;
    }
    const buffer = this.memory?.buffer ?? new ArrayBuffer(INPUT);
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
    // Handle 0, which stands for null, is an empty span. The kernel cannot read from an offset of -1, plus one.
    this.words[1] = 1;
    this.words[NEXT_OUTPUT >> 2] = OUTPUT;
    this.clearScratch();
  }

  /** Makes sure of `size` bytes from INPUT on, for the format's window and index. */
  reserve(size: number): void {
    const { kept, keptSize } = this;
    if (INPUT + size <= kept) return;
    this.kept = Math.ceil((INPUT + size) / PAGE) * PAGE;
    this.growTo(this.kept + keptSize);
    this.bytes.copyWithin(this.kept, kept, kept + keptSize);
  }

  /** Puts a sink's own bytes after all that the format has reserved, and gives their offset from `kept`. */
  keep(bytes: Uint8Array): number {
    const offset = this.keepRoom(bytes.length);
    this.bytes.set(bytes, this.kept + offset);
    return offset;
  }

  /** The same for bytes that are still to be written. */
  keepRoom(size: number): number {
    const offset = this.keptSize;
    this.keptSize += (size + 63) & -64;
    this.growTo(this.kept + this.keptSize);
    return offset;
  }

  /** The address of such bytes, for a format that never calls `reserve`. */
  allocate(size: number): number {
    return this.kept + this.keepRoom(size);
  }

  private growTo(size: number): void {
    if (size <= this.bytes.length) return;
    const pages = Math.ceil(Math.max(size - this.bytes.length, this.memory ? MIN_GROWTH : 0) / PAGE);
    this.memory?.grow(pages);
    const grown = Buffer.from(this.memory?.buffer ?? new ArrayBuffer(this.bytes.length + pages * PAGE));
    if (!this.memory) this.bytes.copy(grown);
    this.bytes = grown;
    this.words = new Int32Array(grown.buffer);
  }

  /** Forgets the computed values. No handle to one may be used afterwards, so flush first. */
  clearScratch(): void {
    this.words[NEXT_HANDLE >> 2] = layout.SCRATCH_HANDLES >> 2;
    this.words[NEXT_BYTE >> 2] = layout.SCRATCH_BYTES;
  }

  /** Tells the kernel whether the block that is about to be worked on is UTF-8, if it needs to know. */
  checkEncoding(block: Uint8Array): void {
    this.words[layout.VALID_UTF8 >> 2] = Number(this.readsText && isUtf8(block));
  }

  /**
   * A lasting handle for `value`, which is written as `spelling`; undefined if there is no room.
   * The kernel computes on the spelling unless the constant is `opaque`.
   */
  constant(value: Untyped, spelling: Buffer, opaque: boolean): number | undefined {
    const next = this.nextConstant;
    const handle = opaque ? next.opaque : next.plain;
    const limit = opaque ? layout.CONSTANT_HANDLES : layout.SCRATCH_HANDLES;
    if (handle + 3 > limit >> 2 || next.byte + spelling.length > layout.SCRATCH_BYTES) return undefined;
    this.words.set([next.byte - 1, next.byte + spelling.length, -this.constants.push(value)], handle);
    next.byte += spelling.copy(this.bytes, next.byte);
    next[opaque ? "opaque" : "plain"] += 3;
    return handle;
  }

  /** A handle by which ASCII text can be copied until `clearScratch`; undefined for other text, or without room. */
  stash(text: string): number | undefined {
    const { bytes } = this;
    const start = this.words[NEXT_BYTE >> 2];
    if (!this.hasRoom(text.length)) return undefined;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) return undefined;
      bytes[start + at] = code;
    }
    return this.claim(text.length, layout.TEXT);
  }

  /** The same for a value of some kind that is spelled in other memory. */
  stashBytes(source: Uint8Array, from: number, to: number, kind: number): number | undefined {
    if (!this.hasRoom(to - from)) return undefined;
    const { bytes } = this;
    for (let at = from, out = this.words[NEXT_BYTE >> 2]; at < to; at++) bytes[out++] = source[at];
    return this.claim(to - from, kind);
  }

  private hasRoom(length: number): boolean {
    const { words } = this;
    return (
      words[NEXT_BYTE >> 2] + length + SLACK <= layout.REGISTER_BYTES &&
      words[NEXT_HANDLE >> 2] + 3 <= CONSTANT_BYTES >> 2
    );
  }

  private claim(length: number, kind: number): number {
    const { words } = this;
    const handle = words[NEXT_HANDLE >> 2];
    words[handle] = words[NEXT_BYTE >> 2] - 1;
    words[handle + 1] = words[NEXT_BYTE >> 2] += length;
    words[handle + 2] = kind;
    words[NEXT_HANDLE >> 2] = handle + 3;
    return handle;
  }

  /** The value that generated code holds, as functions take it. */
  readonly load = (held: Untyped): Untyped => {
    if (typeof held !== "number") return held;
    const start = this.words[held] + 1;
    const end = this.words[held + 1];
    if (held >= INPUT >> 2) return this.readInput(start, end);
    const kind = this.words[held + 2];
    return kind < 0 ? this.constants[~kind] : decodeCell(this.syntax, kind, this.bytes, start, end);
  };

  /** What a handle stands for, as a kind of `Cells`. */
  kindOf(handle: number): number {
    if (handle >= INPUT >> 2) return SPELLED;
    const kind = this.words[handle + 2];
    return kind < 0 ? CONSTANT : kind;
  }

  /** Adds a span of the memory to the output. */
  copy(start: number, end: number): void {
    if (end <= start) return;
    const { words, nextCopy } = this;
    if (nextCopy > COPIES >> 2 && words[nextCopy - 1] === start) {
      words[nextCopy - 1] = end;
      return;
    }
    words[nextCopy] = start;
    words[nextCopy + 1] = end;
    this.nextCopy += 2;
    if (this.nextCopy > FLUSH_AT) this.flush();
  }

  /** Adds a handle's span, or any other bytes, to the output. */
  write(part: number | Buffer): void {
    if (typeof part === "number") return this.copy(this.words[part] + 1, this.words[part + 1]);
    this.flush();
    this.output.append(part);
  }

  /** Adds text, bytes or a handle's span to the output at once, after what the kernel wrote. No copy may be listed. */
  append(part: string | number | Buffer): void {
    const { bytes, words } = this;
    let out = words[NEXT_OUTPUT >> 2];
    if (typeof part === "string" && part.length < SHORT_TEXT && out + SHORT_TEXT < OUTPUT_LIMIT) {
      let all = 0;
      for (let at = 0; at < part.length; at++) all |= bytes[out++] = part.charCodeAt(at);
      if (all < 128) return void (words[NEXT_OUTPUT >> 2] = out);
    }
    if (typeof part === "number") {
      this.write(part);
      return this.gather();
    }
    out = words[NEXT_OUTPUT >> 2];
    if (typeof part === "string" && out + part.length * 3 < OUTPUT_LIMIT && part.isWellFormed())
      words[NEXT_OUTPUT >> 2] += bytes.write(part, out);
    else this.write(typeof part === "string" ? encodeLosslessly(part) : part);
  }

  /** Carries out the listed copies. Their bytes may go on waiting at OUTPUT. */
  gather(): void {
    this.gatherList(COPIES >> 2, this.nextCopy);
    this.nextCopy = COPIES >> 2;
  }

  /** The same for the copies that are listed between any two words. */
  gatherList(start: number, end: number): void {
    const { bytes, words, kernel, output } = this;
    for (let at = start; at < end; at += 2) {
      if (kernel) {
        at = kernel.gather(at << 2, end << 2, words[NEXT_OUTPUT >> 2], OUTPUT_LIMIT) >> 2;
        words[NEXT_OUTPUT >> 2] = kernel.gatheredEnd();
      }
      if (at === end) break;
      this.drain();
      output.append(bytes, words[at], words[at + 1]);
    }
  }

  /** Moves all that has been written or listed to `output`. It must be called before the window changes. */
  flush(): void {
    this.gather();
    this.drain();
  }

  private drain(): void {
    const end = this.words[NEXT_OUTPUT >> 2];
    if (end > OUTPUT) this.output.append(this.bytes, OUTPUT, end);
    this.words[NEXT_OUTPUT >> 2] = OUTPUT;
  }
}
