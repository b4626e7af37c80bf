import * as layout from "../assembly/pages/layout.js";
import type { Encoding } from "../footer/page-header.js";
import type { SchemaElement } from "../footer/schema-element.js";
import type { Span } from "./codecs.js";
import { type PageMemory, Region } from "./memory.js";
import { widthOf } from "./plain.js";

/** Points the state of a reader of runs at some bytes. */
export function startRuns({ words }: PageMemory, state: number, { start, end }: Span, width: number): void {
  words[(state + layout.RUN_POSITION) >> 2] = start;
  words[(state + layout.RUN_END) >> 2] = end;
  words[(state + layout.RUN_WIDTH) >> 2] = width;
  words[(state + layout.RUN_LEFT) >> 2] = 0;
}

/** The bytes that follow their own length; undefined if they run past `end`. */
export function countedSpan({ bytes }: PageMemory, start: number, end: number): Span | undefined {
  const size = end - start >= 4 ? bytes.readUInt32LE(start) : Infinity;
  return size <= end - start - 4 ? { start: start + 4, end: start + 4 + size } : undefined;
}

/** Lists the values of one page, a batch at a time. Its methods give false for a page that is damaged. */
export class ValueDecoder {
  /** Whether it lists indexes into the dictionary, and not addresses. */
  indexed = false;
  private inRuns = false;
  private at = 0;
  private end = 0;
  private readonly width: number;
  private readonly runs: number;
  /** For values that are not stored as they lie in memory. */
  private readonly decoded: Region;

  constructor(
    private readonly memory: PageMemory,
    private readonly element: SchemaElement,
  ) {
    this.width = widthOf(element);
    this.runs = memory.allocate(layout.RUN_SIZE);
    this.decoded = new Region(memory);
  }

  /** The page has at most `limit` values. Undefined says that its type has no such encoding. */
  open(encoding: Encoding, page: Span, limit: number): boolean | undefined {
    const { memory, runs, width } = this;
    const { type } = this.element;
    const { start, end } = page;
    this.indexed = this.inRuns = false;
    this.at = this.end = 0;
    // A page of nulls may have nothing here, whatever its encoding.
    if (start === end) return true;
    switch (encoding) {
      case "PLAIN":
        if (type !== "BOOLEAN") return this.lieIn(start, end);
        startRuns(memory, runs, page, 1);
        memory.words[(runs + layout.RUN_LEFT) >> 2] = limit;
        memory.words[(runs + layout.RUN_BIT) >> 2] = 0;
        return (this.inRuns = true);
      case "RLE": {
        if (type !== "BOOLEAN") return undefined;
        const span = countedSpan(memory, start, end);
        if (span) startRuns(memory, runs, span, 1);
        return (this.inRuns = span !== undefined);
      }
      case "PLAIN_DICTIONARY":
      case "RLE_DICTIONARY":
        startRuns(memory, runs, { start: start + 1, end }, memory.bytes[start]);
        return (this.indexed = memory.bytes[start] <= 32);
      case "DELTA_BINARY_PACKED": {
        if (type !== "INT32" && type !== "INT64") return undefined;
        const count = memory.kernel.deltaCount(start, end);
        if (count < 0 || count > limit) return false;
        const out = this.decoded.reserve(count * width);
        return (
          memory.kernel.unpackDeltas(start, end, width, out) !== 0 && this.lieIn(out, out + count * width)
        );
      }
      case "DELTA_LENGTH_BYTE_ARRAY":
      case "DELTA_BYTE_ARRAY":
        return type?.endsWith("BYTE_ARRAY")
          ? this.joinArrays(page, limit, encoding === "DELTA_BYTE_ARRAY")
          : undefined;
      case "BYTE_STREAM_SPLIT": {
        if (width === 0 || type === "BOOLEAN") return undefined;
        if ((end - start) % width !== 0) return false;
        const out = this.decoded.reserve(end - start);
        memory.kernel.joinStreams(start, (end - start) / width, width, out);
        return this.lieIn(out, out + end - start);
      }
      default:
        return undefined;
    }
  }

  /** Puts the next `count` at `list`. They are good until the next call. */
  list(count: number, list: number): boolean {
    const { kernel } = this.memory;
    if (count === 0) return true;
    if (this.indexed) return kernel.readIndexes(this.runs, list, count) !== 0;
    if (this.inRuns) {
      this.lieIn(this.decoded.reserve(count), this.decoded.address + count);
      if (!kernel.readLevels(this.runs, this.at, count)) return false;
    }
    return (this.at = kernel.listValues(this.at, this.end, this.width, count, list)) !== 0;
  }

  release(): void {
    this.decoded.release();
  }

  private lieIn(start: number, end: number): true {
    this.at = start;
    this.end = end;
    return true;
  }

  private joinArrays({ start, end }: Span, limit: number, hasPrefixes: boolean): boolean {
    const { memory, width } = this;
    const { kernel } = memory;
    const count = kernel.deltaCount(start, end);
    if (count < 0 || count > limit) return false;
    const suffixes = memory.scratch.reserve(count * 8 + 8);
    const prefixes = hasPrefixes ? suffixes + count * 4 + 8 : 0;
    let at = hasPrefixes ? kernel.unpackDeltas(start, end, 4, prefixes) : start;
    if (at === 0 || kernel.deltaCount(at, end) !== count) return false;
    at = kernel.unpackDeltas(at, end, 4, suffixes);
    const size = at === 0 ? -1 : kernel.joinedSize(prefixes, suffixes, count, end - at, width);
    if (size < 0) return false;
    const out = this.decoded.reserve(size);
    kernel.joinArrays(prefixes, suffixes, count, at, width, out);
    return this.lieIn(out, out + size);
  }
}
