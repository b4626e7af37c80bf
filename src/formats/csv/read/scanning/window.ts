import { isAscii } from "node:buffer";
import { INPUT, SLACK } from "../../../../kernel/assembly/layout.js";
import { copyBytes } from "../../../../kernel/byte-list.js";
import { kernelModule } from "../../../../kernel/kernel.js";
import { detachedSlice } from "../../../../kernel/lossless.js";
import { SpanMemory } from "../../../../kernel/span-memory.js";
import { Cell } from "../../../../types/untyped/untyped.js";
import type { PartsKernel } from "../../../json/part-finder.js";
import {
  CR,
  type CsvReadSpec,
  type Dialect,
  endsLine,
  isAligned,
  isDump,
  LF,
  type Marks,
  marksOf,
} from "../../dialect.js";
import { readCell, unquote } from "../cells.js";
import { endsInBlanks, type RepeatedLine, repeatedLinesOf } from "./odd-lines.js";
import { countLines, pastLineEnd, Scanner } from "./scan.js";
import { csvSyntax } from "../syntax.js";

type Place = [record: number, endRecord: number, firstCell: number, distance: number, back: number];

type Stretch = [start: number, end: number, bounds: number, ends: number, delimiter: number];

export interface CsvKernel extends PartsKernel {
  index(...args: [...Stretch, quote: number]): number;
  indexAligned(...args: [...Stretch, quote: number]): number;
  indexDump(...args: [...Stretch, lineEnd: number]): number;
  alignCell(value: number, own: number): number;
  padCell(value: number, own: number, isFirst: number): number;
  moveCells(table: number, count: number, first: number, end: number): number;
  sawQuotedBreak(): number;
  jsonInCell(cell: number): number;
  listCells(...args: number[]): number;
  validateDates(...place: Place): void;
  validateNumbers(...args: [...Place, digits: number, places: number, exact: number, point: number]): void;
  countLines(start: number, end: number): number;
}

/** Small enough that the window, its index and its output stay in a core's own cache. */
const WINDOW_SIZE = 1 << 16;
const MANY_READS = 64;
/** The kernel is given this for a quote where there is none. UTF-8 never holds it. */
const NO_QUOTE = 0xff;

/**
 * Moves over a block, and indexes the whole records of each stretch of it.
 *
 * Record `r` ends at the bound `words[r]`, for `r` from `firstRecord` up to `endRecord`. The number is
 * negated if the line is a comment, is damaged, or is one of odd-lines.ts. The cells of the first record are the handles from
 * `firstCell` up to that bound; those of the next start at `after` it.
 */
export class Window {
  readonly spans: SpanMemory<CsvKernel>;
  readonly dialect: Dialect;
  readonly marks: Marks;
  firstRecord = 0;
  endRecord = 0;
  firstCell = 0;
  /** Each record has a spare word, this far past its own. */
  maskDistance = 0;
  /** Where the whole records end in memory. If the last has no line end, one is imagined here. */
  limit = INPUT;
  /** How many bytes and lines of the block come before the window. */
  offset = 0;
  line = 0;
  private block: Buffer = Buffer.alloc(0);
  private lines = 0;
  /** The window as a string, once many cells have been read, if it is all ASCII. */
  private text: string | undefined;
  private reads = 0;
  private readonly scanner: Scanner;
  /** The bytes that keep the kernel from indexing a window that holds one. */
  private readonly obstacles: readonly number[];
  private readonly repeatedLines: readonly RepeatedLine[];

  constructor(
    private readonly readSpec: Pick<CsvReadSpec, "dialect" | "width" | "header" | "units">,
    module = kernelModule("csv"),
    decimalComma = false,
  ) {
    const dialect = (this.dialect = readSpec.dialect);
    this.spans = new SpanMemory(module, csvSyntax(dialect, decimalComma), (start, end) =>
      this.read(start, end),
    );
    this.marks = marksOf(dialect);
    this.scanner = new Scanner(this.marks);
    const { quote, escape, comment = [] } = this.marks;
    this.obstacles = [
      ...comment.slice(0, 1),
      ...(isDump(dialect) ? [] : quote < 0 ? [NO_QUOTE] : escape === quote ? [] : [escape]),
    ];
    this.repeatedLines = repeatedLinesOf(readSpec);
  }

  open(block: Uint8Array): void {
    this.block = Buffer.from(block.buffer, block.byteOffset, block.length);
    this.offset = this.line = this.lines = 0;
    this.limit = INPUT;
  }

  /** Moves to the next stretch, and says whether there is one. What was listed for output is flushed first. */
  advance(): boolean {
    const { block, spans } = this;
    spans.flush();
    spans.clearScratch();
    this.offset += this.limit - INPUT;
    this.line += this.lines;
    this.limit = INPUT;
    this.lines = 0;
    this.text = undefined;
    this.reads = 0;
    if (this.offset >= block.length) return false;
    for (let size = WINDOW_SIZE; this.limit === INPUT; size *= 2) {
      let end = Math.min(block.length, this.offset + size);
      if (block[end - 1] === CR && block[end] === LF) end++;
      this.index(end - this.offset, end === block.length);
    }
    return true;
  }

  /** The first cell of the record after the one that ends at the bound `end`. */
  after(end: number): number {
    const { bytes, words } = this.spans;
    return bytes[words[end]] === CR && bytes[words[end] + 1] === LF ? end + 1 : end;
  }

  cell(handle: number): Cell {
    return this.spans.load(handle) as Cell;
  }

  isSpelled(handle: number, spelling: string): boolean {
    const { bytes, words } = this.spans;
    const start = words[handle] + 1;
    for (let at = 0; at < spelling.length; at++) {
      if (bytes[start + at] > 127) return this.cell(handle).spelling === spelling;
      if (bytes[start + at] !== spelling.charCodeAt(at)) return false;
    }
    return start + spelling.length === words[handle + 1];
  }

  private read(start: number, end: number): Cell {
    const { bytes } = this.spans;
    if (++this.reads === MANY_READS)
      this.text = isAscii(bytes.subarray(INPUT, this.limit))
        ? bytes.toString("latin1", INPUT, this.limit)
        : undefined;
    if (this.text === undefined) return readCell(bytes, start, end, this.dialect);
    const spelling =
      detachedSlice(this.text, start - INPUT, end - INPUT) ?? bytes.toString("latin1", start, end);
    if (isDump(this.dialect) && spelling.includes("\\")) return readCell(bytes, start, end, this.dialect);
    const bare = bytes[start] !== this.marks.quote && !this.dialect.padded;
    return new Cell(bare ? spelling : unquote(spelling, this.dialect), spelling, false);
  }

  private index(size: number, isLast: boolean): void {
    const { spans, dialect } = this;
    // Any byte may be a bound, and any bound may end a record.
    const room = (size + 2 * SLACK) & -SLACK;
    spans.reserve(room * 13);
    const { bytes, words, kernel } = spans;
    const inputEnd = INPUT + size;
    copyBytes(this.block.subarray(this.offset, this.offset + size), bytes, INPUT);
    bytes.fill(0, inputEnd, INPUT + room);
    let end = inputEnd;
    if (isLast && !endsLine(bytes, end, dialect)) end += bytes.write(dialect.lineEnd ?? "\n", end);
    this.firstCell = (INPUT + room) >> 2;
    this.firstRecord = this.firstCell + room;
    this.maskDistance = room;
    words[this.firstCell] = INPUT - 1;

    const count = kernel ? this.indexInKernel(kernel, end) : -1;
    this.endRecord = this.firstRecord + count;
    const proved = count >= 0 && (!isLast || this.indexedEnd() === end);
    if (!proved) this.scan(end, isLast);
    for (const line of this.repeatedLines) line.mark(bytes, words, this.firstRecord, this.endRecord, INPUT);
    if (isAligned(dialect)) this.markMisfits();
    this.limit = Math.min(this.indexedEnd(), inputEnd);
    if (proved && !kernel?.sawQuotedBreak()) this.lines = count;
    else
      this.lines =
        kernel?.countLines(INPUT, this.indexedEnd()) ?? countLines(bytes, INPUT, this.indexedEnd());
  }

  /** How many records there are; -1 if the scanner must tell. */
  private indexInKernel(kernel: CsvKernel, end: number): number {
    const { dialect, marks } = this;
    if (marks.delimiter.length > 1) return -1;
    if (this.obstacles.some((byte) => this.spans.bytes.subarray(INPUT, end).includes(byte))) return -1;
    const stretch: Stretch = [
      INPUT,
      end,
      (this.firstCell + 1) << 2,
      this.firstRecord << 2,
      marks.delimiter[0],
    ];
    if (isDump(dialect)) return kernel.indexDump(...stretch, marks.lineEnd);
    return kernel[isAligned(dialect) ? "indexAligned" : "index"](
      ...stretch,
      marks.quote < 0 ? NO_QUOTE : marks.quote,
    );
  }

  /** Marks the lines of aligned text that have more or fewer cells than the table, going by more than their handles. */
  private markMisfits(): void {
    const { spans, readSpec } = this;
    const { words } = spans;
    for (let record = this.firstRecord, first = this.firstCell; record < this.endRecord; record++) {
      const end = Math.abs(words[record]);
      if (end - first - Number(endsInBlanks(spans, end)) !== readSpec.width) words[record] = -end;
      first = this.after(end);
    }
  }

  private indexedEnd(): number {
    const { bytes, words } = this.spans;
    return this.endRecord > this.firstRecord
      ? pastLineEnd(bytes, words[Math.abs(words[this.endRecord - 1])])
      : INPUT;
  }

  private scan(end: number, isLast: boolean): void {
    const { scanner } = this;
    const { bytes, words } = this.spans;
    let record = this.firstRecord;
    for (let start = INPUT, next = this.firstCell + 1; start < end;) {
      let lineEnd = scanner.record(bytes, start, end, words, next);
      if (lineEnd === end && !isLast) break;
      const isOdd = scanner.isComment || scanner.damage !== "none" || lineEnd === end;
      // A quote that never closes takes all the rest, up to the last line end. So does a backslash before that.
      if (lineEnd === end) lineEnd -= bytes[end - 1] === LF && bytes[end - 2] === CR ? 2 : 1;
      next = scanner.next;
      words[record++] = isOdd ? -next : next;
      for (start = pastLineEnd(bytes, lineEnd); lineEnd < start;) words[next++] = lineEnd++;
    }
    this.endRecord = record;
  }
}
