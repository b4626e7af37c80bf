import type { CompressionCodec, PageEncodingStats } from "../footer/file-metadata.js";
import type { ColumnIndex, OffsetIndex } from "../footer/indexes.js";
import type { Statistics } from "../footer/page-header.js";
import type { ColumnDescriptor } from "../footer/schema-tree.js";
import type { EncodedChunk } from "../write/file/chunks.js";
import { joinBounds } from "./bounds.js";
import type { Span } from "./codecs.js";
import type { DictionaryBuilder } from "./dictionary.js";
import type { DataPage, PageContent, PageEncoder, PageSummary, StoredPage } from "./page-encoder.js";
import type { PlainColumn } from "./plain.js";

export const MAX_ENTRIES = 1 << 16;
const MAX_DICTIONARY_BYTES = 1 << 20;
/** A dictionary does not pay if more than this share of the first page's values are distinct. */
const MAX_DISTINCT = 0.75;
/** Nor does it if over a quarter of a sample are new, and a second sample has nearly as many new ones again. */
const SAMPLE = 2048;
const NEARLY = 0.93;
const NO_BYTES = new Uint8Array(0);

/** An encoded chunk, but for its data pages. */
export interface ChunkEnding extends Omit<EncodedChunk, "pages"> {
  /** It goes before the data pages, and is empty if they need none. It is good until the next page is made. */
  readonly dictionaryPage: Uint8Array;
}

/** Encodes one chunk, as its records come. The caller keeps the pages. */
export class ChunkWriter {
  private readonly pages: PageSummary[] = [];
  private dictionary: DictionaryBuilder | undefined;
  /** Once a page does without the dictionary, all later ones do. */
  private indexes: boolean;
  private isCategorical = false;

  constructor(
    private readonly encoder: PageEncoder,
    private readonly column: ColumnDescriptor,
    private readonly codec: CompressionCodec,
  ) {
    this.indexes = column.element.type !== "BOOLEAN";
  }

  /** Starts the dictionary with these values, used or not, and makes every page use it. Arrow takes them for categories. */
  useCategories(categories: PlainColumn | undefined): void {
    this.isCategorical = true;
    this.dictionary ??= this.encoder.takeDictionary(this.column);
    const flat = { ...this.column, maxDefinitionLevel: 0, maxRepetitionLevel: 0 };
    if (categories) for (const content of this.encoder.cut(flat, categories)) this.intern(content);
  }

  *add(plain: PlainColumn): Generator<DataPage> {
    for (const content of this.encoder.cut(this.column, plain)) yield this.addPage(content);
  }

  addPage(content: PageContent): DataPage {
    const { encoder, column, codec } = this;
    if (content.indexes === undefined) this.indexes &&= this.intern(content);
    const page = encoder.dataPage(column, codec, content, this.indexes ? this.dictionary : undefined);
    this.count(page);
    return page;
  }

  /** Whether the next page may come as indexes, which `addEntries` gives. */
  get takesIndexes(): boolean {
    return this.indexes;
  }

  /** Adds values to the dictionary, and writes their indexes. */
  addEntries(values: Span, count: number, indexes: number): void {
    (this.dictionary ??= this.encoder.takeDictionary(this.column)).intern(values, count, indexes, Infinity);
  }

  /** In place of all else: gives the pages of a column that a dictionary does not suit, and none of any other. */
  *unindexedPages(plain: PlainColumn): Generator<DataPage> {
    const { encoder, column, codec } = this;
    for (const content of encoder.cut(column, plain)) {
      if ((this.indexes &&= this.intern(content))) break;
      yield encoder.dataPage(column, codec, content, undefined);
    }
    this.discard();
  }

  /** Takes note of a page. One that another thread has encoded must not be indexed. */
  count({ size, fullSize, indexed, entries, rows, nulls, bounds }: PageSummary): void {
    this.indexes &&= indexed;
    this.pages.push({ size, fullSize, indexed, entries, rows, nulls, bounds });
  }

  /** Ends the use of a chunk that is not wanted after all. */
  discard(): void {
    if (this.dictionary) this.encoder.giveBack(this.dictionary);
    this.dictionary = undefined;
  }

  finish(): ChunkEnding {
    const { pages, column, codec, dictionary } = this;
    const indexed = pages.filter((page) => page.indexed).length;
    const first = dictionary && indexed > 0 ? this.encoder.dictionaryPage(dictionary, codec) : undefined;
    const values = dictionary && this.isCategorical ? { dictionary: this.textsOf(dictionary) } : undefined;
    this.discard();
    const all: Omit<StoredPage, "bytes">[] = first ? [first, ...pages] : pages;
    const encodings: PageEncodingStats[] = [
      { page_type: "DICTIONARY_PAGE", encoding: "PLAIN", count: Number(indexed > 0) },
      { page_type: "DATA_PAGE", encoding: "RLE_DICTIONARY", count: indexed },
      { page_type: "DATA_PAGE", encoding: "PLAIN", count: pages.length - indexed },
    ];
    const isBounded = pages.every(({ bounds, entries, nulls }) => bounds || nulls === entries);
    return {
      kind: "encoded",
      dictionaryPage: first?.bytes ?? NO_BYTES,
      metadata: {
        type: column.element.type as NonNullable<typeof column.element.type>,
        encodings: first ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
        path_in_schema: column.path,
        codec,
        num_values: sumOf(pages, "entries"),
        total_uncompressed_size: sumOf(all, "fullSize"),
        total_compressed_size: sumOf(all, "size"),
        data_page_offset: first?.size ?? 0,
        dictionary_page_offset: first && 0,
        statistics: this.statistics(isBounded),
        encoding_stats: encodings.filter(({ count }) => count > 0),
      },
      offsetIndex: offsetIndexOf(pages, first?.size ?? 0),
      columnIndex: isBounded ? columnIndexOf(pages) : undefined,
      values,
    };
  }

  /** Finds the page's indexes, and says whether it should use them. */
  private intern(content: PageContent): boolean {
    const dictionary = (this.dictionary ??= this.encoder.takeDictionary(this.column));
    const { values, present } = content;
    const indexes = this.encoder.indexesFor(content);
    if (this.isCategorical) return dictionary.intern(values, present, indexes, Infinity);
    if (dictionary.values.end - dictionary.values.start > MAX_DICTIONARY_BYTES) return false;
    if (dictionary.count > 0) return dictionary.intern(values, present, indexes, MAX_ENTRIES);
    if (present > SAMPLE * 2) {
      dictionary.intern(values, SAMPLE, indexes, Infinity);
      const limit = dictionary.count * (1 + NEARLY);
      if (dictionary.count > SAMPLE / 4 && !dictionary.intern(values, SAMPLE * 2, indexes, Math.floor(limit)))
        return false;
    }
    return dictionary.intern(values, present, indexes, Math.floor(present * MAX_DISTINCT));
  }

  private textsOf({ values }: DictionaryBuilder): Set<string> | undefined {
    if (this.column.element.type !== "BYTE_ARRAY") return undefined;
    const { bytes } = this.encoder.memory;
    const texts = new Set<string>();
    for (let at = values.start; at < values.end;)
      texts.add(bytes.toString("utf8", at + 4, (at += 4 + bytes.readInt32LE(at))));
    return texts;
  }

  private statistics(isBounded: boolean): Statistics {
    const nulls = sumOf(this.pages, "nulls");
    const bounds = isBounded ? this.pages.flatMap((page) => page.bounds ?? []) : [];
    if (bounds.length === 0) return { null_count: nulls };
    const { min, max } = joinBounds(this.encoder.memory, this.column.element, bounds);
    return {
      null_count: nulls,
      min_value: min.value,
      max_value: max.value,
      is_min_value_exact: min.exact,
      is_max_value_exact: max.exact,
    };
  }
}

const sumOf = <Key extends string>(items: readonly Record<Key, number>[], key: Key): number =>
  items.reduce((sum, item) => sum + item[key], 0);

function offsetIndexOf(pages: readonly PageSummary[], offset: number): OffsetIndex {
  let row = 0;
  return {
    page_locations: pages.map(({ size, rows }) => {
      const location = { offset, compressed_page_size: size, first_row_index: row };
      offset += size;
      row += rows;
      return location;
    }),
  };
}

const columnIndexOf = (pages: readonly PageSummary[]): ColumnIndex => ({
  null_pages: pages.map(({ bounds }) => bounds === undefined),
  min_values: pages.map(({ bounds }) => bounds?.min.value ?? NO_BYTES),
  max_values: pages.map(({ bounds }) => bounds?.max.value ?? NO_BYTES),
  boundary_order: "UNORDERED",
  null_counts: pages.map(({ nulls }) => nulls),
});
