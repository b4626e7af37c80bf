import zlib from "node:zlib";
import type { NullfixError } from "../../../core/errors.js";
import { RUN_SIZE } from "../assembly/pages/layout.js";
import { chunkRange, columnOf, readPageHeader } from "../footer/chunk.js";
import { damaged, unsupported } from "../footer/errors.js";
import type { ColumnMetaData } from "../footer/file-metadata.js";
import type { PageHeader } from "../footer/page-header.js";
import type { ColumnDescriptor } from "../footer/schema-tree.js";
import { canExpand, decompress, isSupported, type Span } from "./codecs.js";
import { type PageMemory, Region } from "./memory.js";
import { type OpenFile, type StoredFile, withFile } from "./stored-file.js";
import { countedSpan, startRuns, ValueDecoder } from "./value-decoder.js";

/** The most entries that one `read` gives, as a rule. So many stay in the processor's cache. */
export const BATCH = 1024;

export const bitWidth = (highest: number): number => 32 - Math.clz32(highest);

export interface PageDictionary {
  /** The address of a list with that of each value. */
  readonly table: number;
  readonly count: number;
}

/** Where a batch goes. Readers that take turns can share it. */
export interface BatchRoom {
  readonly size: number;
  readonly definitions: number;
  readonly list: number;
}

export const batchRoom = (memory: PageMemory, size = BATCH): BatchRoom => ({
  size,
  definitions: memory.allocate(size),
  list: memory.allocate(size * 4),
});

/** Reads a leaf's chunks, a page at a time. An entry is a value, a null or an empty list. */
export class ChunkReader {
  /** Of the last batch: the addresses of its levels, a byte for each entry, and of the list of its values. */
  readonly definitions: number;
  repetitions = 0;
  readonly list: number;
  /** How many values it has, and how many records start in it. */
  present = 0;
  started = 0;
  dictionary: PageDictionary | undefined;

  private file!: StoredFile;
  private chunk!: ColumnMetaData;
  /** Where the next page is, how many entries the pages from there on have, and how many the current one still has. */
  private position = 0;
  private unread = 0;
  private left = 0;
  private nextRepetition = 0;
  /** How many records have been started. */
  private row = Infinity;
  private readonly runs: number;
  private readonly values: ValueDecoder;
  private readonly regions: Record<"page" | "repetitions" | "dictionary" | "table", Region>;

  /** With `onlyLevels` it lists no values. */
  constructor(
    private readonly memory: PageMemory,
    readonly column: ColumnDescriptor,
    private readonly onlyLevels = false,
    private readonly room = batchRoom(memory),
  ) {
    this.definitions = room.definitions;
    this.list = room.list;
    this.runs = memory.allocate(RUN_SIZE);
    this.values = new ValueDecoder(memory, column.element);
    const [page, repetitions, dictionary, table] = [0, 0, 0, 0].map(() => new Region(memory));
    this.regions = { page, repetitions, dictionary, table };
  }

  /** Whether the last batch's list has indexes into the dictionary, and not addresses. */
  get indexed(): boolean {
    return this.values.indexed;
  }

  /** Moves to a record of a chunk. Going forward in the same chunk decodes no page twice. */
  seek(file: StoredFile, chunk: ColumnMetaData, row: number): void {
    const goesOn =
      row >= this.row &&
      file.version === this.file.version &&
      file.path === this.file.path &&
      chunk.data_page_offset === this.chunk.data_page_offset;
    [this.file, this.chunk] = [file, chunk];
    if (!goesOn) {
      if (!isSupported(chunk.codec)) throw this.refusal(`the codec ${chunk.codec}`);
      this.position = chunkRange(chunk).start;
      this.unread = chunk.num_values;
      this.left = this.row = 0;
      this.dictionary = undefined;
    }
    if (this.column.maxRepetitionLevel === 0 && row > this.row && row >= this.row + this.left) {
      this.row += this.left;
      this.nextPage(row);
    }
    while (row > 0 && this.read(row - this.row) > 0);
  }

  /** How many entries can be read without another page. There must be at least one more. */
  available(): number {
    if (this.left === 0) this.nextPage();
    return this.left;
  }

  /** Reads a batch in which at most `records` records start, and says how many entries it has. */
  read(records: number): number {
    const { kernel } = this.memory;
    const { maxDefinitionLevel: highest, maxRepetitionLevel } = this.column;
    // In a list, the last record may go on in the next page.
    if (records === 0 && (maxRepetitionLevel === 0 || this.left + this.unread === 0)) return 0;
    let count = Math.min(this.available(), this.room.size);
    if (maxRepetitionLevel === 0) this.started = count = Math.min(count, records);
    else count = this.takeRecords(count, records);
    if (highest > 0 && !kernel.readLevels(this.runs, this.definitions, count))
      throw this.fault("has damaged levels");
    this.present = highest > 0 ? kernel.countLevel(this.definitions, count, highest) : count;
    if (this.present < 0) throw this.fault("has damaged levels");
    if (!this.onlyLevels && !this.values.list(this.present, this.list)) throw this.fault("lacks a value");
    this.left -= count;
    this.row += this.started;
    return count;
  }

  /** Replaces each index of the last batch with the word that it has in a table as long as the dictionary. */
  lookUp(table = this.dictionary?.table ?? 0): void {
    if (!this.memory.kernel.lookUp(this.list, this.present, table, this.dictionary?.count ?? 0))
      throw this.lacksEntry();
  }

  lacksEntry(): NullfixError {
    return this.fault("names a value that its dictionary lacks");
  }

  /** Gives up its pages' memory. It must `seek` before it reads again. */
  release(): void {
    for (const region of Object.values(this.regions)) region.release();
    this.values.release();
    this.row = Infinity;
  }

  private takeRecords(limit: number, records: number): number {
    const { bytes } = this.memory;
    const start = (this.repetitions = this.nextRepetition);
    let [count, started] = [0, 0];
    if (this.row === 0 && bytes[start] !== 0) throw this.fault("starts in the middle of a list");
    for (; count < limit && (bytes[start + count] !== 0 || started++ < records); count++);
    this.started = Math.min(started, records);
    this.nextRepetition += count;
    return count;
  }

  /** Loads the next page that has entries. Outside a list, pages that end before the record `row` are passed over. */
  private nextPage(row = 0): void {
    this.left = 0;
    withFile(this.file, (file) => {
      while (this.left === 0) {
        if (this.unread <= 0) throw damaged(file.name, `${columnOf(this.chunk)} ends before its last row`);
        const { header, start, end } = readPageHeader(file, this.chunk, this.position);
        const count = (header.data_page_header_v2 ?? header.data_page_header)?.num_values ?? 0;
        this.position = end;
        if (header.type === "DICTIONARY_PAGE" && !this.onlyLevels)
          this.loadDictionary(header, this.stored(file, header, start));
        if (header.type !== "DATA_PAGE" && header.type !== "DATA_PAGE_V2") continue;
        this.unread -= count;
        if (count === 0 || this.row + count <= row) this.row += count;
        else this.loadPage(header, this.stored(file, header, start), count);
      }
    });
  }

  private stored(file: OpenFile, header: PageHeader, position: number): Span {
    const { compressed_page_size: size, uncompressed_page_size: full, crc } = header;
    if (!canExpand(this.chunk.codec, size, full))
      throw this.fault("is said to be larger than its bytes allow");
    const start = this.memory.scratch.reserve(size);
    const bytes = this.memory.view(start, start + size);
    file.readInto(position, bytes);
    if (crc !== undefined && zlib.crc32(bytes) !== crc >>> 0) throw this.fault("fails its checksum");
    return { start, end: start + size };
  }

  private expand(input: Span, output: Span, enough?: number, codec = this.chunk.codec): void {
    if (!decompress(this.memory, codec, input, output, enough)) throw this.fault("cannot be decompressed");
  }

  private loadDictionary(header: PageHeader, stored: Span): void {
    const { num_values: count = 0 } = header.dictionary_page_header ?? {};
    const start = this.regions.dictionary.reserve(header.uncompressed_page_size);
    const page = { start, end: start + header.uncompressed_page_size };
    this.expand(stored, page);
    const table = this.regions.table.reserve(count * 4);
    if (!this.values.open("PLAIN", page, count) || !this.values.list(count, table))
      throw this.fault("has a dictionary that lacks a value");
    this.dictionary = { table, count };
  }

  private loadPage(header: PageHeader, stored: Span, count: number): void {
    const start = this.regions.page.reserve(header.uncompressed_page_size);
    const page = { start, end: start + header.uncompressed_page_size };
    const { encoding, ...spans } =
      header.type === "DATA_PAGE"
        ? this.splitFirst(header, stored, page)
        : this.splitSecond(header, stored, page);
    const { memory, runs, column } = this;
    if (column.maxRepetitionLevel > 0) {
      this.nextRepetition = this.regions.repetitions.reserve(count);
      startRuns(memory, runs, spans.repetitions, bitWidth(column.maxRepetitionLevel));
      const isWhole =
        memory.kernel.readLevels(runs, this.nextRepetition, count) &&
        memory.kernel.countLevel(this.nextRepetition, count, column.maxRepetitionLevel) >= 0;
      if (!isWhole) throw this.fault("has damaged levels");
    }
    startRuns(memory, runs, spans.definitions, bitWidth(column.maxDefinitionLevel));
    const opened =
      this.onlyLevels || this.values.open(encoding, { start: spans.definitions.end, end: page.end }, count);
    if (opened === undefined) throw this.refusal(`the encoding ${encoding}`);
    if (!opened) throw this.fault("has damaged values");
    this.left = count;
  }

  /** In the first version of a page, the levels are compressed with the values, and start with their length. */
  private splitFirst(header: PageHeader, stored: Span, page: Span): PageParts {
    const { maxDefinitionLevel, maxRepetitionLevel } = this.column;
    const own = header.data_page_header as NonNullable<PageHeader["data_page_header"]>;
    const isBrief = this.onlyLevels && maxRepetitionLevel === 0 && this.chunk.codec === "SNAPPY";
    if (isBrief) this.expand(stored, page, 4);
    this.expand(stored, page, isBrief ? 4 + this.memory.bytes.readUInt32LE(page.start) : undefined);
    const levels = (start: number, highest: number, encoding: string): Span => {
      if (highest === 0) return { start, end: start };
      if (encoding !== "RLE") throw this.refusal(`the retired encoding ${encoding} for its levels`);
      const span = countedSpan(this.memory, start, page.end);
      if (!span) throw this.fault("has damaged levels");
      return span;
    };
    const repetitions = levels(page.start, maxRepetitionLevel, own.repetition_level_encoding);
    const definitions = levels(repetitions.end, maxDefinitionLevel, own.definition_level_encoding);
    return { encoding: own.encoding, repetitions, definitions };
  }

  private splitSecond(header: PageHeader, stored: Span, page: Span): PageParts {
    const own = header.data_page_header_v2 as NonNullable<PageHeader["data_page_header_v2"]>;
    const middle = page.start + own.repetition_levels_byte_length;
    const end = middle + own.definition_levels_byte_length;
    const values = { start: stored.start + end - page.start, end: stored.end };
    this.memory.bytes.copyWithin(page.start, stored.start, values.start);
    if (!this.onlyLevels)
      this.expand(
        values,
        { start: end, end: page.end },
        undefined,
        own.is_compressed === false ? "UNCOMPRESSED" : undefined,
      );
    return {
      encoding: own.encoding,
      repetitions: { start: page.start, end: middle },
      definitions: { start: middle, end },
    };
  }

  private fault(reason: string): NullfixError {
    this.row = Infinity;
    return damaged(this.file.name, `a page of ${columnOf(this.chunk)} ${reason}`);
  }

  private refusal(what: string): NullfixError {
    this.row = Infinity;
    return unsupported(this.file.name, `${columnOf(this.chunk)} has ${what}`);
  }
}

/** The values follow the definition levels. */
interface PageParts {
  readonly encoding: NonNullable<PageHeader["data_page_header"]>["encoding"];
  readonly repetitions: Span;
  readonly definitions: Span;
}
