import type { ColumnMetaData, Compressors, PageHeader, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import type { ColumnDecoder } from "hyparquet/src/types.js";
import zlib from "node:zlib";
import { leafOf } from "../leaves.js";

export interface ChunkSource {
  /** Exactly these bytes of the file, in memory of their own. */
  read(position: number, length: number): Uint8Array;
  readonly compressors: Compressors;
}

const HEADER_GUESS = 1 << 10;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Bytes that are not UTF-8 stay bytes, so that the record that holds them can be named. */
function textOrBytes(bytes: Uint8Array): unknown {
  try {
    return utf8.decode(bytes);
  } catch {
    return bytes;
  }
}

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

/**
 * Walks one column chunk a page at a time. hyparquet decodes the pages, but its own reader is not used: it
 * holds a whole row group, turns decimals into doubles and map keys into strings.
 */
export class ColumnChunkReader {
  private position: number;
  private readonly end: number;
  private unread: number;
  private readonly decoder: ColumnDecoder;
  private readonly isText: boolean;
  private readonly fullLevel: number;
  private dictionary: ArrayLike<unknown> = [];
  private levels: ArrayLike<number> = [];
  private depths: ArrayLike<number> = [];
  private values: ArrayLike<unknown> = [];
  private count = 0;
  private index = 0;
  private valueIndex = 0;

  constructor(
    private readonly source: ChunkSource,
    chunk: ColumnMetaData,
    schemaPath: SchemaTree[],
  ) {
    const { element, path: pathInSchema } = schemaPath[schemaPath.length - 1];
    // Some writers give 0 for an offset that they do not use.
    const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].filter(Boolean);
    this.position = Math.min(...offsets.map(Number));
    this.end = this.position + Number(chunk.total_compressed_size);
    this.unread = Number(chunk.num_values);
    const { type, codec } = chunk;
    const { compressors } = source;
    this.decoder = { type, codec, element, schemaPath, pathInSchema, compressors, parsers: DEFAULT_PARSERS };
    const leaf = leafOf(element);
    this.isText = typeof leaf !== "string" && leaf.form === "text";
    this.fullLevel = getMaxDefinitionLevel(schemaPath);
  }

  /** The definition level of the next entry. */
  level(): number {
    while (this.index === this.count) this.nextPage();
    return this.levels.length === 0 ? this.fullLevel : this.levels[this.index];
  }

  /** The repetition level of the next entry; 0 at the end of the chunk. */
  depth(): number {
    while (this.index === this.count && this.unread > 0) this.nextPage();
    return this.index === this.count ? 0 : this.depths[this.index];
  }

  /** Passes an entry, and gives its value if it has one. */
  take(): unknown {
    const present = this.level() === this.fullLevel;
    this.index++;
    if (!present) return null;
    const value = this.values[this.valueIndex++];
    if (value === undefined) throw new Error("a page lacks a value");
    return value;
  }

  private nextPage(): void {
    if (this.unread <= 0 || this.position >= this.end) throw new Error("a column ends before its last row");
    const header = this.readHeader();
    const size = header.compressed_page_size;
    if (!(size >= 0 && size <= this.end - this.position)) throw new Error("a page runs past its column");
    const bytes = this.source.read(this.position, size);
    this.position += size;
    if (header.crc !== undefined && zlib.crc32(bytes) !== header.crc >>> 0) {
      throw new Error("a page fails its checksum");
    }
    const { type, codec, element, compressors } = this.decoder;
    // The LZ4 decoder fails on an empty page, such as the dictionary of a column of nulls.
    const { uncompressed_page_size: full } = header;
    const unpack = (): Uint8Array =>
      full === 0 ? new Uint8Array(0) : decompressPage(bytes, full, codec, compressors);
    const {
      dictionary_page_header: dictionary,
      data_page_header: first,
      data_page_header_v2: second,
    } = header;
    if (dictionary) {
      const { num_values: count } = dictionary;
      this.dictionary = this.decoded(readPlain(readerOf(unpack()), type, count, element.type_length));
    }
    const info = first ?? second;
    if (!info) return;
    if (first?.definition_level_encoding === "BIT_PACKED" && this.fullLevel > 0) {
      throw new Error("its levels have the retired BIT_PACKED encoding");
    }
    const page = first
      ? readDataPage(unpack(), first, this.decoder)
      : readDataPageV2(bytes, header, this.decoder);
    this.levels = page.definitionLevels ?? [];
    this.depths = page.repetitionLevels;
    this.values = info.encoding.endsWith("_DICTIONARY")
      ? this.lookUp(page.dataPage as number[])
      : this.decoded(page.dataPage);
    this.count = info.num_values;
    this.unread -= this.count;
    this.index = this.valueIndex = 0;
  }

  /** A header does not tell its length, and statistics can make it long. */
  private readHeader(): PageHeader {
    const left = this.end - this.position;
    for (let size = HEADER_GUESS; ; size *= 16) {
      const reader = readerOf(this.source.read(this.position, Math.min(size, left)));
      try {
        const header = parquetHeader(reader);
        this.position += reader.offset;
        return header;
      } catch (error) {
        if (size >= left) throw error;
      }
    }
  }

  private decoded(values: ArrayLike<unknown>): ArrayLike<unknown> {
    return this.isText ? (values as Uint8Array[]).map(textOrBytes) : values;
  }

  private lookUp(indexes: ArrayLike<number>): unknown[] {
    const values = new Array<unknown>(indexes.length);
    for (let i = 0; i < values.length; i++) values[i] = this.dictionary[indexes[i]];
    return values;
  }
}
