import { ByteList, copyBytes } from "../../../kernel/byte-list.js";
import { asBuffer } from "../../feed.js";
import type { CompressionCodec } from "../footer/file-metadata.js";
import { PAGE_HEADER, type PageHeader } from "../footer/page-header.js";
import type { ColumnDescriptor } from "../footer/schema-tree.js";
import { CompactWriter } from "../footer/thrift/compact-writer.js";
import { type Bounds, boundsOf } from "./bounds.js";
import { bitWidth } from "./chunk-reader.js";
import { compress, compressValues, type Span } from "./codecs.js";
import { DictionaryBuilder } from "./dictionary.js";
import { type PageKernel, type PageMemory, Region } from "./memory.js";
import { type PlainColumn, widthOf } from "./plain.js";

export const PAGE_ENTRIES = 1 << 15;
export const PAGE_BYTES = 1 << 20;
/** Snappy by whole values is about three times as quick, and is used if a sample is at most this much larger. */
const MAX_LOSS = 1.1;
/** The two ways are compared on about this many bytes, in a page that has several times as many. */
const SAMPLE_SIZE = 1 << 15;

/** A page with its header. */
export interface StoredPage {
  /** They are good until the next page is made. */
  readonly bytes: Uint8Array;
  /** Their size, and what it would be without compression. */
  readonly size: number;
  readonly fullSize: number;
}

/** What a chunk's metadata needs to know of a data page. */
export interface PageSummary extends Omit<StoredPage, "bytes"> {
  readonly indexed: boolean;
  readonly entries: number;
  readonly rows: number;
  readonly nulls: number;
  readonly bounds: Bounds | undefined;
}

export type DataPage = StoredPage & PageSummary;

/** The entries that are to make one page, where they lie in the encoder's memory. */
export interface PageContent {
  readonly entries: number;
  readonly present: number;
  readonly definitions: number;
  readonly repetitions: number;
  readonly values: Span;
  /** The address of the values' indexes in the chunk's dictionary, if those are known. `values` may then be empty. */
  readonly indexes?: number;
}

/** Cuts columns into pages, and encodes those. One serves any number of chunks. */
export class PageEncoder {
  /** Those that no chunk is using. */
  private readonly dictionaries: DictionaryBuilder[] = [];
  private readonly input: Region;
  private readonly list: Region;
  private readonly body: Region;
  private readonly page = new ByteList();

  constructor(readonly memory: PageMemory<PageKernel>) {
    [this.input, this.list, this.body] = [0, 0, 0].map(() => new Region(memory));
  }

  takeDictionary({ element }: ColumnDescriptor): DictionaryBuilder {
    const dictionary = this.dictionaries.pop() ?? new DictionaryBuilder(this.memory);
    dictionary.clear(widthOf(element));
    return dictionary;
  }

  giveBack(dictionary: DictionaryBuilder): void {
    this.dictionaries.push(dictionary);
  }

  /** Room for a word for each value of a page. `cut` uses it too. */
  indexesFor({ present, indexes }: PageContent): number {
    return indexes ?? this.list.reserve(present * 4);
  }

  /** Each page has whole records. */
  *cut(column: ColumnDescriptor, plain: PlainColumn): Generator<PageContent> {
    const { memory } = this;
    const { kernel } = memory;
    const { maxDefinitionLevel: highest, maxRepetitionLevel, element } = column;
    const width = widthOf(element);
    const definitions = this.input.reserve(plain.entries * 2 + plain.values.length);
    const repetitions = definitions + plain.entries;
    let start = repetitions + plain.entries;
    const last = start + plain.values.length;
    copyBytes(plain.definitions, memory.bytes, definitions);
    copyBytes(plain.repetitions, memory.bytes, repetitions);
    copyBytes(plain.values, memory.bytes, start);
    const wanted = Math.ceil(
      plain.entries / Math.max(plain.entries / PAGE_ENTRIES, plain.values.length / PAGE_BYTES),
    );
    // The pages are of one size, so that the last is not a scrap.
    const size = Math.ceil(plain.entries / Math.ceil(plain.entries / wanted));
    for (let done = 0; done < plain.entries;) {
      let entries = Math.min(size, plain.entries - done);
      while (maxRepetitionLevel > 0 && plain.repetitions[done + entries] > 0) entries++;
      const present = highest > 0 ? kernel.countLevel(definitions + done, entries, highest) : entries;
      const end = width
        ? start + present * width
        : kernel.listValues(start, last, 0, present, this.list.reserve(present * 4));
      yield {
        entries,
        present,
        definitions: definitions + done,
        repetitions: repetitions + done,
        values: { start, end },
      };
      done += entries;
      start = end;
    }
  }

  /** With a `dictionary`, the page's indexes must be where `indexesFor` says. */
  dataPage(
    column: ColumnDescriptor,
    codec: CompressionCodec,
    content: PageContent,
    dictionary: DictionaryBuilder | undefined,
  ): DataPage {
    const { memory } = this;
    const { kernel } = memory;
    const { entries, present, values } = content;
    const start = this.body.reserve(entries * 9 + values.end - values.start + 64);
    let end = this.writeLevels(content.repetitions, entries, column.maxRepetitionLevel, start);
    end = this.writeLevels(content.definitions, entries, column.maxDefinitionLevel, end);
    const levelsEnd = end;
    if (dictionary) {
      const width = (memory.bytes[end] = bitWidth(Math.max(dictionary.count - 1, 1)));
      end = kernel.writeIndexes(this.indexesFor(content), present, width, end + 1);
    } else if (column.element.type === "BOOLEAN") end = kernel.packBooleans(values.start, present, end);
    else {
      memory.bytes.copyWithin(end, values.start, values.end);
      end += values.end - values.start;
    }
    const body = { start, end };
    const header = {
      num_values: entries,
      encoding: dictionary ? "RLE_DICTIONARY" : "PLAIN",
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    } as const;
    const starts =
      column.maxRepetitionLevel > 0 && memory.view(content.repetitions, content.repetitions + entries);
    return {
      indexed: dictionary !== undefined,
      entries,
      rows: starts ? starts.reduce((rows, level) => rows + Number(level === 0), 0) : entries,
      nulls: entries - present,
      bounds:
        present > 0
          ? boundsOf(
              memory,
              column.element,
              dictionary?.valuesAt(this.indexesFor(content), present) ?? values,
            )
          : undefined,
      ...this.store(
        { type: "DATA_PAGE", data_page_header: header },
        body,
        dictionary
          ? compress(memory, codec, body)
          : this.compressPlain(column, codec, body, levelsEnd, present),
      ),
    };
  }

  dictionaryPage({ count, values }: DictionaryBuilder, codec: CompressionCodec): StoredPage {
    const header = { num_values: count, encoding: "PLAIN" } as const;
    return this.store(
      { type: "DICTIONARY_PAGE", dictionary_page_header: header },
      values,
      compress(this.memory, codec, values),
    );
  }

  private compressPlain(
    column: ColumnDescriptor,
    codec: CompressionCodec,
    body: Span,
    values: number,
    present: number,
  ): Uint8Array {
    const { memory } = this;
    const width = widthOf(column.element);
    const suits = codec === "SNAPPY" && (column.element.type === "BYTE_ARRAY" || width === 8);
    if (!suits || body.end - values < SAMPLE_SIZE * 3) return compress(memory, codec, body);
    const count = Math.ceil((present * SAMPLE_SIZE) / (body.end - values));
    const list = memory.scratch.reserve(count * 4);
    const sample = { start: values, end: memory.kernel.listValues(values, body.end, width, count, list) };
    const usual = compress(memory, codec, sample).length;
    return compressValues(memory, sample, values, width).length <= usual * MAX_LOSS
      ? compressValues(memory, body, values, width)
      : compress(memory, codec, body);
  }

  private writeLevels(levels: number, count: number, highest: number, out: number): number {
    if (highest === 0) return out;
    const end = this.memory.kernel.writeLevels(levels, count, bitWidth(highest), out + 4);
    this.memory.bytes.writeInt32LE(end - out - 4, out);
    return end;
  }

  private store(
    header: Omit<PageHeader, `${string}_page_size`>,
    body: Span,
    compressed: Uint8Array,
  ): StoredPage {
    const full = body.end - body.start;
    const writer = new CompactWriter();
    PAGE_HEADER.write(writer, {
      ...header,
      uncompressed_page_size: full,
      compressed_page_size: compressed.length,
    });
    const head = writer.finish();
    this.page.reset();
    for (const part of [head, compressed]) this.page.append(asBuffer(part));
    const bytes = this.page.bytes();
    return { bytes, size: bytes.length, fullSize: head.length + full };
  }
}
