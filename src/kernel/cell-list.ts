import { CELL_SLACK, Cells, DATE, LENGTH_SHIFT, LOCAL_TIME, UNREAD } from "../fills/batch/cells.js";
import type { Settings } from "../types/settings.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { SLACK } from "./assembly/layout.js";
import { ByteList } from "./byte-list.js";
import { kernelPattern } from "./date-pattern.js";
import type { SpanKernel } from "./kernel.js";
import { SpanMemory } from "./span-memory.js";

/** A window of CSV has about this many cells at most. */
const MIN_CAPACITY = 1 << 16;
/** Past this many cells the lists are emptied, so that they stay in the processor's cache. */
const DRAIN_AT = 1 << 14;
const BYTES_CAPACITY = 1 << 19;

/** The parts of a batch, each with its share of the room. Those of doubles and words come first, to be aligned. */
const SHARES = { values: 4, words: 4, offsets: 1, places: 2, forms: 1, bytes: 4 };
const ALL_SHARES = 16;
type Part = keyof typeof SHARES;
const PARTS = Object.keys(SHARES) as Part[];

/** A place among a record's cells that is parsed as a number, or with `times` as a time if it is one. */
export interface ParsedPlace {
  readonly place: number;
  readonly times: boolean;
}

/** How the kernel reads times: by the handle of a pattern, which gives them a form, or in ISO form if that is 0. */
interface TimeSyntax {
  readonly form: number;
  readonly pattern: number;
}

const NO_TIMES: TimeSyntax = { form: UNREAD, pattern: 0 };

/** An axis tries the format of timestamps first. The kernel reads that one alone, if it can. */
function timeSyntax(spans: SpanMemory, { timestampFormat, dateFormat }: Settings): TimeSyntax {
  if ((timestampFormat ?? dateFormat) === undefined) return { form: LOCAL_TIME, pattern: 0 };
  const text = kernelPattern(timestampFormat ?? dateFormat);
  const pattern = text && spans.constant(text, Buffer.from(text, "latin1"), true);
  return pattern ? { form: timestampFormat === undefined ? DATE : LOCAL_TIME, pattern } : NO_TIMES;
}

/**
 * Makes a batch in the span memory. A loop lists each record's first cell, and the cells with the addresses of their
 * bytes. While those are still there, the kernel parses and gathers them.
 */
export class CellList {
  /** How many cells, and how many records, the lists take. */
  readonly capacity: number;
  /** How many they hold, and how many of those the kernel has dealt with. */
  cells = 0;
  records = 0;
  private packedCells = 0;
  private packedRecords = 0;
  /** How many cells have been moved out of the span memory. */
  drained = 0;
  /** The address of the block's first byte, for a batch that has the places of its nulls. */
  blockStart: number | undefined = undefined;
  /** From `spans.kept`: where each part is made, and four words for the kernel. */
  private readonly starts: Record<Part | "state", number>;
  private readonly parts = Object.fromEntries(PARTS.map((part) => [part, new ByteList()])) as Record<
    Part,
    ByteList
  >;
  private readonly times: TimeSyntax;
  /** How many cells of a batch fit in its room. */
  private roomForCells = 0;
  private byteCount = 0;
  private placeBytes = 0;

  /** A record has `width` cells, but for those of keys that only a glob reaches. */
  constructor(
    private readonly spans: SpanMemory,
    width: number,
    private readonly parsed: readonly ParsedPlace[],
    settings: Settings,
  ) {
    this.times = parsed.some(({ times }) => times) ? timeSyntax(spans, settings) : NO_TIMES;
    const capacity = (this.capacity = Math.max(width, MIN_CAPACITY));
    const reserve = (size: number): number => spans.keepRoom(size + SLACK);
    this.starts = {
      state: reserve(16),
      words: reserve(capacity * 8),
      offsets: reserve(capacity * 4),
      values: reserve(capacity * 8),
      forms: reserve(capacity),
      places: reserve(capacity * 12),
      bytes: reserve(BYTES_CAPACITY),
    };
  }

  /** The words at which the list of cells, and that of the records' first cells, start. */
  get cellWord(): number {
    return (this.spans.kept + this.starts.words) >> 2;
  }

  get recordWord(): number {
    return (this.spans.kept + this.starts.offsets) >> 2;
  }

  /** Starts a batch, which goes in `room` as far as it fits. */
  open(room: Uint8Array | undefined): void {
    const skipped = room ? -room.byteOffset & 7 : 0;
    const share = room ? Math.max((room.length - skipped) / ALL_SHARES, 0) & -8 : 0;
    this.roomForCells = Math.min(
      (SHARES.words * share) / 8,
      (SHARES.values * share) / 8,
      SHARES.forms * share,
    );
    let start = skipped;
    for (const part of PARTS) this.parts[part].reset(room?.subarray(start, (start += SHARES[part] * share)));
    this.cells = this.records = this.packedCells = this.packedRecords = 0;
    this.drained = this.byteCount = this.placeBytes = 0;
  }

  /** Says whether there is room for this many more records and cells, which it makes if it can. */
  reserve(records: number, cells: number): boolean {
    if (this.records + records > this.capacity || this.cells + cells > this.capacity) this.drain();
    return records <= this.capacity && cells <= this.capacity;
  }

  /** Lists the first cells of records whose cells have been put in the list, `width` for each. */
  addRecords(count: number, width: number): void {
    const { words } = this.spans;
    const start = this.recordWord + this.records;
    const first = this.drained + this.cells;
    for (let record = 0; record < count; record++) words[start + record] = first + record * width;
    this.records += count;
    this.cells += count * width;
  }

  /** Must be called before the listed cells' bytes change. */
  endWindow(): void {
    if (this.cells > DRAIN_AT) this.drain();
    else this.pack();
  }

  /** Empties the lists. */
  drain(): void {
    this.pack();
    const { cells } = this;
    this.move("words", cells * 8);
    this.move("offsets", this.records * 4);
    this.move("bytes", this.byteCount);
    if (this.blockStart !== undefined) this.move("places", this.placeBytes);
    if (this.parsed.length > 0) {
      this.move("values", cells * 8);
      this.move("forms", cells);
    }
    this.drained += cells;
    this.cells = this.records = this.packedCells = this.packedRecords = this.byteCount = this.placeBytes = 0;
  }

  finish(objects: Untyped[]): { cells: Cells; offsets: Int32Array; places: Int32Array } {
    this.drain();
    const { parts } = this;
    const wordsOf = (part: Part): Int32Array => {
      const { buffer, byteOffset, length } = parts[part].take();
      return new Int32Array(buffer, byteOffset, length >> 2);
    };
    const size = parts.bytes.length;
    const cells = new Cells(this.spans.syntax, wordsOf("words"), parts.bytes.take(CELL_SLACK), size, objects);
    cells.capacity = this.drained <= this.roomForCells ? this.roomForCells : 0;
    if (this.parsed.length > 0) {
      const { buffer, byteOffset, length } = parts.values.take();
      cells.parsed = { values: new Float64Array(buffer, byteOffset, length >> 3), forms: parts.forms.take() };
    }
    return { cells, offsets: wordsOf("offsets"), places: wordsOf("places") };
  }

  private move(part: Part, size: number): void {
    const start = this.spans.kept + this.starts[part];
    if (size > 0) this.parts[part].append(this.spans.bytes, start, start + size);
  }

  private pack(): void {
    if (this.parsed.length > 0) this.parse();
    const { kept, bytes, words } = this.spans;
    const [state, list, out, places] = [
      this.starts.state,
      this.starts.words,
      this.starts.bytes,
      this.starts.places,
    ].map((start) => kept + start);
    const gathered = this.parts.bytes;
    const end = list + this.cells * 8;
    for (let at = list + this.packedCells * 8; at < end; at += 8) {
      words[state >> 2] = out + this.byteCount;
      words[(state >> 2) + 1] = places + this.placeBytes;
      at = (this.spans.kernel as SpanKernel).gatherCells(
        at,
        end,
        state,
        out + BYTES_CAPACITY,
        gathered.length - out,
        this.drained - (list >> 3),
        -(this.blockStart ?? 0),
      );
      this.byteCount = words[state >> 2] - out;
      this.placeBytes = words[(state >> 2) + 1] - places;
      if (at === end) break;
      this.move("bytes", this.byteCount);
      this.byteCount = 0;
      const start = words[at >> 2];
      words[at >> 2] = gathered.length;
      gathered.append(bytes, start, start + (words[(at >> 2) + 1] >> LENGTH_SHIFT));
    }
    this.packedCells = this.cells;
    this.packedRecords = this.records;
  }

  private parse(): void {
    const { starts } = this;
    const { kept, bytes } = this.spans;
    const firsts = kept + starts.offsets;
    bytes.fill(0, kept + starts.forms + this.packedCells, kept + starts.forms + this.cells);
    for (const { place, times } of this.parsed)
      (this.spans.kernel as SpanKernel).parseCells(
        firsts + this.packedRecords * 4,
        firsts + this.records * 4,
        place - this.drained,
        kept + starts.words,
        kept + starts.values,
        kept + starts.forms,
        times ? this.times.form : UNREAD,
        this.times.pattern,
        (kept + starts.state + 8) >> 2,
      );
  }
}
