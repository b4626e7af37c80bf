import { chunkRange, columnOf } from "./chunk.js";
import { damaged } from "./errors.js";
import { type FileBytes, readStruct } from "./file-bytes.js";
import type { ColumnChunk } from "./file-metadata.js";
import { structOf } from "./thrift/struct.js";
import { binary, bool, enumOf, i32, i64, listOf, type Struct, type UnknownMember } from "./thrift/types.js";

export interface PageLocation extends Struct {
  /** Of the page's header, which the size includes. */
  readonly offset: number;
  readonly compressed_page_size: number;
  /** Counted from the start of the row group. */
  readonly first_row_index: number;
}

export interface OffsetIndex extends Struct {
  readonly page_locations: readonly PageLocation[];
  readonly unencoded_byte_array_data_bytes?: readonly number[];
}

/** Each list has an item for each data page. A page of nulls has empty bounds. */
export interface ColumnIndex extends Struct {
  readonly null_pages: readonly boolean[];
  readonly min_values: readonly Uint8Array[];
  readonly max_values: readonly Uint8Array[];
  readonly boundary_order: "UNORDERED" | "ASCENDING" | "DESCENDING" | UnknownMember;
  readonly null_counts?: readonly number[];
  readonly repetition_level_histograms?: readonly number[];
  readonly definition_level_histograms?: readonly number[];
}

/** Its algorithm, hash and compression are kept among the unknown fields. */
export interface BloomFilterHeader extends Struct {
  readonly numBytes: number;
}

const PAGE_LOCATION = structOf<PageLocation>({
  offset: [1, i64, "required"],
  compressed_page_size: [2, i32, "required"],
  first_row_index: [3, i64, "required"],
});

export const OFFSET_INDEX = structOf<OffsetIndex>({
  page_locations: [1, listOf(PAGE_LOCATION), "required"],
  unencoded_byte_array_data_bytes: [2, listOf(i64)],
});

export const COLUMN_INDEX = structOf<ColumnIndex>({
  null_pages: [1, listOf(bool), "required"],
  min_values: [2, listOf(binary), "required"],
  max_values: [3, listOf(binary), "required"],
  boundary_order: [4, enumOf(["UNORDERED", "ASCENDING", "DESCENDING"]), "required"],
  null_counts: [5, listOf(i64)],
  repetition_level_histograms: [6, listOf(i64)],
  definition_level_histograms: [7, listOf(i64)],
});

const BLOOM_FILTER_HEADER = structOf<BloomFilterHeader>({ numBytes: [1, i32, "required"] });

const INDEX_GUESS = 1 << 16;
const BLOOM_HEADER_GUESS = 64;

export function readOffsetIndex(file: FileBytes, chunk: ColumnChunk): OffsetIndex | undefined {
  const { offset_index_offset: start, offset_index_length: length, meta_data: meta } = chunk;
  if (!start || !length) return undefined;
  const what = (): string => `the offset index of ${columnOf(meta)}`;
  const { value } = readStruct(file, OFFSET_INDEX, { start, end: start + length }, INDEX_GUESS, what);
  const pages = chunkRange(meta);
  let [position, row] = [pages.start, 0];
  for (const { offset, compressed_page_size: size, first_row_index: first } of value.page_locations) {
    if (
      offset < position ||
      size < 0 ||
      offset + size > pages.end ||
      first < row ||
      first > meta.num_values
    ) {
      throw damaged(file.name, `${what()} lists a page that the column does not have`);
    }
    [position, row] = [offset + size, first];
  }
  return value;
}

/** The index of a chunk that has moved by `distance` bytes. */
export const shiftOffsetIndex = (index: OffsetIndex, distance: number): OffsetIndex => ({
  ...index,
  page_locations: index.page_locations.map((page) => ({ ...page, offset: page.offset + distance })),
});

export function readColumnIndex(file: FileBytes, chunk: ColumnChunk): ColumnIndex | undefined {
  const { column_index_offset: start, column_index_length: length } = chunk;
  if (!start || !length) return undefined;
  const what = (): string => `the column index of ${columnOf(chunk.meta_data)}`;
  const { value } = readStruct(file, COLUMN_INDEX, { start, end: start + length }, INDEX_GUESS, what);
  const { null_pages: pages, min_values: least, max_values: greatest, null_counts: nulls = pages } = value;
  if ([least, greatest, nulls].some((list) => list.length !== pages.length)) {
    throw damaged(file.name, `${what()} has lists of different lengths`);
  }
  return value;
}

/** Where a chunk's Bloom filter lies, with its header. Older writers do not record its length. */
export function bloomFilterRange(
  file: FileBytes,
  { meta_data: meta }: ColumnChunk,
  footerStart: number,
): { start: number; end: number } | undefined {
  const { bloom_filter_offset: start, bloom_filter_length: stated } = meta;
  if (!start) return undefined;
  const what = (): string => `the Bloom filter of ${columnOf(meta)}`;
  const room = { start, end: stated ? start + stated : footerStart };
  const { value, length } = readStruct(file, BLOOM_FILTER_HEADER, room, BLOOM_HEADER_GUESS, what);
  const end = start + length + value.numBytes;
  if (value.numBytes < 0 || end > room.end) throw damaged(file.name, `${what()} runs past its end`);
  return { start, end };
}
