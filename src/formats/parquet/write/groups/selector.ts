import { type BatchRoom, batchRoom, ChunkReader, type PageDictionary } from "../../pages/chunk-reader.js";
import { type ChunkWriter, MAX_ENTRIES } from "../../pages/chunk-writer.js";
import { type PageKernel, type PageMemory, Region } from "../../pages/memory.js";
import { type DataPage, PAGE_BYTES, PAGE_ENTRIES, type PageContent } from "../../pages/page-encoder.js";
import { PlainBuilder, type PlainColumn, widthOf } from "../../pages/plain.js";
import type { GroupPart } from "../../read/blocks.js";
import type { LeafFill } from "../constant-fills.js";
import type { SourceLeaf } from "./block-output.js";
import { IndexMap } from "./index-map.js";

/** Only one leaf is read at a time, so larger batches than a loop's stay in the processor's cache. */
const BATCH = 1 << 14;
/** The indexes of a dictionary are kept only if the chunk has this many times as many entries. */
const MIN_REPEATS = 2;

/** What is taken of a leaf of the input. */
export interface Selection extends SourceLeaf {
  readonly part: GroupPart;
  /** A byte for each of the part's records, which is 1 if it is kept. Without it, all are. */
  readonly keep?: Uint8Array;
  readonly fill?: LeafFill;
}

/**
 * Takes some records' levels and values from the input's chunks, and may put a constant in the place of their nulls.
 * It needs to know nothing of their types.
 */
export class RecordSelector {
  /** Whether the last selection has had a missing value to fill. */
  hasFilled = false;
  private readonly readers = new Map<number, ChunkReader>();
  private readonly room: BatchRoom;
  private readonly map: IndexMap;
  /** A byte for each record of a block, and for each entry of a batch in a list. It is 1 if that is kept. */
  private readonly keptRecords: Region;
  private readonly keptEntries: number;
  private readonly constant: Region;
  /** The page that is being made. Its values are in `list` as indexes while it `isIndexed`, and then in `values`. */
  private readonly definitions: Region;
  private readonly repetitions: Region;
  private readonly list: Region;
  private readonly values: Region;
  private entries = 0;
  private present = 0;
  private size = 0;
  private isIndexed = false;

  constructor(private readonly memory: PageMemory<PageKernel>) {
    this.room = batchRoom(memory, BATCH);
    this.map = new IndexMap(memory);
    this.keptEntries = memory.allocate(BATCH);
    [this.keptRecords, this.constant, this.definitions, this.repetitions, this.list, this.values] =
      Array.from({ length: 6 }, () => new Region(memory));
  }

  /** Adds the records to `out`. */
  select(selection: Selection, out: PlainBuilder): void {
    const { memory } = this;
    for (const { entries, definitions, repetitions, values } of this.pages(selection)) {
      out.definitions.append(memory.view(definitions, definitions + entries));
      if (selection.column.maxRepetitionLevel > 0)
        out.repetitions.append(memory.view(repetitions, repetitions + entries));
      out.values.append(memory.view(values.start, values.end));
    }
  }

  /** Makes them a chunk. Values that the input has as indexes are neither copied nor hashed one by one. */
  *encode(selection: Selection, writer: ChunkWriter): Generator<DataPage> {
    for (const content of this.pages(selection, writer)) yield writer.addPage(content);
  }

  /** Whether the selection's fill would change anything. */
  wouldFill(selection: Selection): boolean {
    const pages = this.pages(selection);
    while (!pages.next().done && !this.hasFilled);
    return this.hasFilled;
  }

  /** The entries of a chunk's dictionary, in their order. */
  categories(part: GroupPart, { leaf, column }: SourceLeaf): PlainColumn {
    const reader = this.readerOf(~leaf, column);
    reader.seek(part.file, part.chunks[leaf], 0);
    reader.available();
    const { table = 0, count = 0 } = reader.dictionary ?? {};
    this.size = 0;
    this.gather(table, count, widthOf(column.element));
    const values = new Uint8Array(this.memory.view(this.values.address, this.values.address + this.size));
    return { ...new PlainBuilder(column.element, false).view(), entries: count, values };
  }

  private readerOf(key: number, column: SourceLeaf["column"]): ChunkReader {
    const reader = this.readers.get(key) ?? new ChunkReader(this.memory, column, false, this.room);
    this.readers.set(key, reader);
    return reader;
  }

  /** Each is good until the next. It has indexes only if there is a `writer` that takes them. */
  private *pages(selection: Selection, writer?: ChunkWriter): Generator<PageContent> {
    const { memory, map } = this;
    const { part, leaf, column, keep, fill } = selection;
    const chunk = part.chunks[leaf];
    const reader = this.readerOf(leaf, column);
    reader.seek(part.file, chunk, part.start);
    if (keep) this.load(keep.subarray(0, part.rows), this.keptRecords);
    if (fill) this.load(fill.value, this.constant);
    this.hasFilled = false;
    map.clear();
    const pages = Math.max(chunk.num_values / PAGE_ENTRIES, chunk.total_uncompressed_size / PAGE_BYTES);
    const share = keep ? memory.kernel.countLevel(this.keptRecords.address, part.rows, 1) / part.rows : 1;
    const step = Math.ceil(part.groupRows / Math.max(Math.round(pages * share), 1));
    for (let done = 0; done < part.rows;) {
      const end = Math.min(done + step, part.rows);
      this.entries = this.present = this.size = 0;
      this.isIndexed = writer?.takesIndexes ?? false;
      // A dictionary can hide how large the values are, so a page may have to end early.
      for (
        let count;
        (count = reader.read(this.size > PAGE_BYTES * 2 ? 0 : end - done)) > 0;
        done += reader.started
      )
        this.addBatch(selection, reader, count, done);
      const { entries, present, size, isIndexed, list } = this;
      if (entries === 0) continue;
      if (writer && isIndexed) map.translate(list.address, present, writer);
      this.hasFilled ||= map.hasUsedNan;
      const start = this.values.reserve(size, size);
      yield {
        entries,
        present,
        definitions: this.definitions.address,
        repetitions: this.repetitions.address,
        values: { start, end: start + size },
        indexes: isIndexed ? list.address : undefined,
      };
    }
    if (part.start + part.rows === part.groupRows) reader.release();
  }

  /** `record` is the first that starts in the batch, counted from the part's first. */
  private addBatch(selection: Selection, reader: ChunkReader, count: number, record: number): void {
    const { memory, map, entries } = this;
    const { kernel } = memory;
    const { column, keep, fill } = selection;
    const { maxDefinitionLevel: highest, maxRepetitionLevel, element } = column;
    const width = widthOf(element);
    // A batch of nulls suits either kind of page.
    const dictionary = reader.indexed || reader.present === 0 ? reader.dictionary : undefined;
    if (this.isIndexed && !(dictionary && isWorthKeeping(dictionary, selection))) this.leaveIndexes(width);
    const { isIndexed } = this;
    if (isIndexed) {
      map.open(dictionary as PageDictionary, width, fill && this.constant.address, fill?.replacesNan);
      if (!kernel.areBelow(reader.list, reader.present, map.count)) throw reader.lacksEntry();
    } else if (reader.indexed) reader.lookUp();

    const definitions = this.definitions.reserve(entries + count, entries) + entries;
    const repetitions =
      maxRepetitionLevel > 0 ? this.repetitions.reserve(entries + count, entries) + entries : 0;
    const listed = isIndexed ? this.present * 4 : 0;
    const out = this.list.reserve(listed + count * 4, listed) + listed;
    let { list, present } = reader;
    // A required leaf has no levels, and another's may still lie in the room.
    if (highest === 0) memory.bytes.fill(0, reader.definitions, reader.definitions + count);
    if (keep) {
      const first = this.keptRecords.address + record;
      const kept = repetitions ? this.markEntries(reader, count, first) : first;
      if (repetitions) kernel.selectLevels(reader.repetitions, kept, count, repetitions);
      const hasNulls = present < count;
      present = kernel.selectValues(list, reader.definitions, highest, kept, count, list);
      count = hasNulls ? kernel.selectLevels(reader.definitions, kept, count, definitions) : present;
      if (!hasNulls) memory.bytes.fill(highest, definitions, definitions + count);
    } else {
      memory.bytes.copyWithin(definitions, reader.definitions, reader.definitions + count);
      if (repetitions) memory.bytes.copyWithin(repetitions, reader.repetitions, reader.repetitions + count);
    }
    if (
      fill?.replacesNan &&
      !isIndexed &&
      kernel.replaceNans(list, present, width, this.constant.address) > 0
    )
      this.hasFilled = true;
    if (fill && element.repetition_type === "OPTIONAL" && present < count) {
      const word = isIndexed ? map.count : this.constant.address;
      const filled = kernel.fillNulls(list, definitions, count, highest - 1, highest, word, out);
      this.hasFilled ||= filled > present;
      present = filled;
      list = out;
    }
    if (!isIndexed) this.gather(list, present, width);
    else if (list !== out) memory.bytes.copyWithin(out, list, list + present * 4);
    this.entries += count;
    this.present += present;
  }

  /** Turns the page's indexes so far into values. */
  private leaveIndexes(width: number): void {
    this.isIndexed = false;
    if (this.present === 0) return;
    this.map.lookUp(this.list.address, this.present);
    this.gather(this.list.address, this.present, width);
  }

  /** Gives each entry of a batch its record's byte. `next` is that of the first record that starts in the batch. */
  private markEntries({ repetitions }: ChunkReader, count: number, next: number): number {
    const { bytes } = this.memory;
    for (let entry = 0, record = next - 1; entry < count; entry++)
      bytes[this.keptEntries + entry] = bytes[(record += Number(bytes[repetitions + entry] === 0))];
    return this.keptEntries;
  }

  private load(bytes: Uint8Array, region: Region): void {
    const start = region.reserve(bytes.length);
    this.memory.bytes.set(bytes, start);
  }

  /** Adds the listed values to the page's. */
  private gather(list: number, count: number, width: number): void {
    const { size } = this;
    const { kernel } = this.memory;
    const start = this.values.reserve(size + kernel.totalSize(list, count, width), size);
    this.size = kernel.gatherValues(list, count, width, start + size) - start;
  }
}

const isWorthKeeping = ({ count }: PageDictionary, { part, leaf }: Selection): boolean =>
  count <= MAX_ENTRIES && count * MIN_REPEATS <= part.chunks[leaf].num_values;
