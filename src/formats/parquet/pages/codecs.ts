import { MATCH_TABLE_SIZE } from "../assembly/pages/layout.js";
import type { CompressionCodec } from "../footer/file-metadata.js";
import { compressWith, decompressWith, type LibraryCodec } from "./library-codecs.js";
import { createPageMemory, type PageKernel, type PageMemory, Region } from "./memory.js";

/** Hadoop puts two sizes before each LZ4 block. */
const FRAME_HEAD = 8;

const MAX_RATIOS: Readonly<Record<string, number | undefined>> = {
  SNAPPY: 22,
  LZ4: 255,
  LZ4_RAW: 255,
  GZIP: 1032,
  ZSTD: 32768,
};

/** Addresses in a `PageMemory`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const isSupported = (codec: CompressionCodec): boolean => codec !== "LZO" && !codec.startsWith("#");

/** Whether so few bytes can expand to so many. It is asked before memory is taken for them. */
export const canExpand = (codec: CompressionCodec, stored: number, full: number): boolean =>
  full <= stored * (MAX_RATIOS[codec] ?? Infinity) || full === 0;

/** Fills `output`, or for Snappy at least its first `enough` bytes. False if the input is damaged or of another size. */
export function decompress(
  memory: PageMemory,
  codec: CompressionCodec,
  input: Span,
  output: Span,
  enough = Infinity,
): boolean {
  const { kernel, bytes } = memory;
  const size = output.end - output.start;
  if (size === 0) return true;
  switch (codec) {
    case "UNCOMPRESSED":
      if (input.end - input.start !== size) return false;
      bytes.copyWithin(output.start, input.start, input.end);
      return true;
    case "SNAPPY": {
      let [at, stated] = [input.start, 0];
      for (let unit = 1; at < input.end; unit *= 128) {
        stated += (bytes[at] & 127) * unit;
        if (bytes[at++] < 128) break;
      }
      const wanted = output.start + Math.min(enough, size);
      return stated === size && kernel.unsnappy(at, input.end, output.start, output.end, wanted) >= wanted;
    }
    case "LZ4":
    case "LZ4_RAW":
      // Under the older name, writers disagree on whether the blocks have frames.
      if (codec === "LZ4" && unframe(memory, input, output)) return true;
      return kernel.unlz4(input.start, input.end, output.start, output.end) === output.end;
    default:
      return decompressWith(
        codec as LibraryCodec,
        memory.view(input.start, input.end),
        memory.view(output.start, output.end),
      );
  }
}

function unframe({ kernel, bytes }: PageMemory, input: Span, output: Span): boolean {
  let [at, out] = [input.start, output.start];
  while (input.end - at >= FRAME_HEAD) {
    const [full, stored] = [bytes.readUInt32BE(at), bytes.readUInt32BE(at + 4)];
    at += FRAME_HEAD;
    if (stored > input.end - at || full > output.end - out) return false;
    if (kernel.unlz4(at, (at += stored), out, (out += full)) !== out) return false;
  }
  return at === input.end && out === output.end;
}

/** The result is good until the next call. The input must not lie in the memory's scratch region. */
export function compress(memory: PageMemory<PageKernel>, codec: CompressionCodec, input: Span): Uint8Array {
  const { start, end } = input;
  if (codec === "UNCOMPRESSED") return memory.view(start, end);
  if (codec !== "SNAPPY" && codec !== "LZ4" && codec !== "LZ4_RAW")
    return compressWith(codec as LibraryCodec, memory.view(start, end));
  const table = memory.scratch.reserve(MATCH_TABLE_SIZE + FRAME_HEAD + ((end - start) * 7) / 6 + 32);
  const out = table + MATCH_TABLE_SIZE + FRAME_HEAD;
  const outEnd = (codec === "SNAPPY" ? memory.kernel.snappy : memory.kernel.lz4)(start, end, out, table);
  if (codec !== "LZ4") return memory.view(out, outEnd);
  memory.bytes.writeUInt32BE(end - start, out - FRAME_HEAD);
  memory.bytes.writeUInt32BE(outEnd - out, out - 4);
  return memory.view(out - FRAME_HEAD, outEnd);
}

/** As `compress`, for Snappy and a page whose values start at `values`. Their `width` must be 0 or 8. */
export function compressValues(
  memory: PageMemory<PageKernel>,
  { start, end }: Span,
  values: number,
  width: number,
): Uint8Array {
  const table = memory.scratch.reserve(MATCH_TABLE_SIZE + ((end - start) * 5) / 4 + 64);
  const out = table + MATCH_TABLE_SIZE;
  return memory.view(out, memory.kernel.snappyValues(start, values, end, width, out, table));
}

/** The two, for bytes that lie anywhere. A result is good until the next call of its function. */
export function byteCodecs(): {
  compress(codec: CompressionCodec, bytes: Uint8Array): Uint8Array;
  decompress(codec: CompressionCodec, bytes: Uint8Array, size: number): Uint8Array | undefined;
} {
  const memory = createPageMemory();
  const [input, output] = [new Region(memory), new Region(memory)];
  function load(bytes: Uint8Array): Span {
    // They may lie in this memory, which may grow.
    const own = bytes.buffer === memory.bytes.buffer ? new Uint8Array(bytes) : bytes;
    const start = input.reserve(own.length);
    memory.bytes.set(own, start);
    return { start, end: start + own.length };
  }
  return {
    compress: (codec, bytes) => compress(memory, codec, load(bytes)),
    decompress(codec, bytes, size) {
      if (!isSupported(codec) || !canExpand(codec, bytes.length, size)) return undefined;
      const [stored, start] = [load(bytes), output.reserve(size)];
      return decompress(memory, codec, stored, { start, end: start + size })
        ? memory.view(start, start + size)
        : undefined;
    },
  };
}
