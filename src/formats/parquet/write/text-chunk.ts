// Columns of strings, which are most of a converted file. hyparquet-writer makes a buffer for each value,
// and collecting those takes longer than all the rest, so here they stay in one.
import type { ColumnChunk, Encoding, PageHeader } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { ByteList } from "../../../kernel/byte-list.js";

export interface StringColumn {
  /** For each record: 1 if it has a value, else 0. */
  readonly levels: Uint8Array;
  /** The values in the PLAIN encoding: each is its length in four bytes, and then its UTF-8. */
  readonly plain: Uint8Array;
}

const PREFIX = 4;
/** A column with more different values than this is written without a dictionary. */
const MAX_ENTRIES = 1 << 13;
const SLOTS = MAX_ENTRIES * 4;
/** So is one whose values crowd together in the table, which keeps the time linear. */
const MAX_PROBES = 64;

const packed = new ByteList();

export function packStrings(values: readonly (string | null)[]): StringColumn {
  const levels = new Uint8Array(values.length);
  packed.reset();
  for (let index = 0; index < values.length; index++) {
    const text = values[index];
    if (text === null) continue;
    levels[index] = 1;
    packed.appendCounted(text);
  }
  return { levels, plain: new Uint8Array(packed.bytes()) };
}

/** A value is named by the offset of its length. */
const endOf = (plain: Buffer, at: number): number => at + PREFIX + plain.readInt32LE(at);

function compare(plain: Buffer, first: number, second: number): number {
  const [firstEnd, secondEnd] = [endOf(plain, first), endOf(plain, second)];
  let a = first + PREFIX;
  let b = second + PREFIX;
  for (; a < firstEnd && b < secondEnd; a++, b++) if (plain[a] !== plain[b]) return plain[a] - plain[b];
  return firstEnd - a - (secondEnd - b);
}

function offsetsOf(plain: Buffer, count: number): Int32Array {
  const offsets = new Int32Array(count);
  for (let index = 1; index < count; index++) offsets[index] = endOf(plain, offsets[index - 1]);
  return offsets;
}

/** The different values, and each value's place among them; undefined if that would not pay. */
function dictionaryOf(
  plain: Buffer,
  offsets: Int32Array,
): { entries: number[]; indexes: Int32Array } | undefined {
  const most = Math.min(MAX_ENTRIES, offsets.length / 2);
  const slots = new Int16Array(SLOTS).fill(-1);
  const entries: number[] = [];
  const indexes = new Int32Array(offsets.length);
  for (let index = 0; index < offsets.length; index++) {
    const at = offsets[index];
    let hash = 0;
    for (let byte = at, end = endOf(plain, at); byte < end; byte++)
      hash = Math.imul(hash ^ plain[byte], 0x9e3779b1);
    let slot = (hash >>> 16) % SLOTS;
    for (let probes = 0; slots[slot] >= 0 && compare(plain, entries[slots[slot]], at) !== 0; probes++) {
      if (probes === MAX_PROBES) return undefined;
      slot = (slot + 1) % SLOTS;
    }
    if (slots[slot] < 0) slots[slot] = entries.push(at) - 1;
    if (entries.length > most) return undefined;
    indexes[index] = slots[slot];
  }
  return entries.length > 0 ? { entries, indexes } : undefined;
}

function boundsOf(plain: Buffer, offsets: Iterable<number>): { min_value?: string; max_value?: string } {
  if (plain.length === 0) return {};
  let [least, most] = [0, 0];
  for (const at of offsets) {
    if (compare(plain, at, least) < 0) least = at;
    else if (compare(plain, at, most) > 0) most = at;
  }
  const textAt = (at: number): string => plain.toString("utf8", at + PREFIX, endOf(plain, at));
  return { min_value: textAt(least), max_value: textAt(most) };
}

function runsOf(numbers: Uint8Array | Int32Array, bits: number, withWidth: boolean): Uint8Array {
  const writer = new ByteWriter();
  if (withWidth) writer.appendUint8(bits);
  writeRleBitPackedHybrid(writer, numbers, bits);
  return writer.getBytes();
}

/** Gives the size that the page would have without compression. */
function writePage(
  writer: ByteWriter,
  header: Omit<PageHeader, `${string}_page_size`>,
  body: Uint8Array,
  levels: Uint8Array = new Uint8Array(0),
): number {
  const start = writer.offset;
  const compressed = snappyCompress(body);
  writePageHeader(writer, {
    ...header,
    uncompressed_page_size: levels.length + body.length,
    compressed_page_size: levels.length + compressed.length,
  } as Parameters<typeof writePageHeader>[1]);
  writer.appendBytes(levels);
  writer.appendBytes(compressed);
  return writer.offset - start - compressed.length + body.length;
}

/** Writes one row group's values of an optional top-level column. */
export function writeTextChunk(
  writer: ByteWriter,
  name: string,
  parts: readonly StringColumn[],
): ColumnChunk {
  const levels = Buffer.concat(parts.map((part) => part.levels));
  const plain = Buffer.concat(parts.map((part) => part.plain));
  const offsets = offsetsOf(
    plain,
    levels.reduce((count, level) => count + level, 0),
  );
  const nulls = levels.length - offsets.length;
  const dictionary = dictionaryOf(plain, offsets);
  const encoding: Encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
  const start = writer.offset;
  let size = 0;
  let body: Uint8Array = plain;
  if (dictionary) {
    const { entries, indexes } = dictionary;
    size += writePage(
      writer,
      { type: "DICTIONARY_PAGE", dictionary_page_header: { num_values: entries.length, encoding: "PLAIN" } },
      Buffer.concat(entries.map((at) => plain.subarray(at, endOf(plain, at)))),
    );
    body = runsOf(indexes, Math.ceil(Math.log2(entries.length)), true);
  }
  const dataStart = writer.offset;
  const runs = runsOf(levels, 1, false);
  const header = {
    num_values: levels.length,
    num_rows: levels.length,
    num_nulls: nulls,
    encoding,
    definition_levels_byte_length: runs.length,
    repetition_levels_byte_length: 0,
    is_compressed: true,
  };
  size += writePage(writer, { type: "DATA_PAGE_V2", data_page_header_v2: header }, body, runs);
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: "BYTE_ARRAY",
      encodings: dictionary ? ["PLAIN", encoding] : [encoding],
      path_in_schema: [name],
      codec: "SNAPPY",
      num_values: BigInt(levels.length),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(size),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      statistics: { ...boundsOf(plain, dictionary?.entries ?? offsets), null_count: BigInt(nulls) },
    },
  };
}
