import { isDeepStrictEqual } from "node:util";
import { ByteList } from "../../../../kernel/byte-list.js";
import { packageVersion } from "../../../../kernel/built-files.js";
import { asBuffer } from "../../../feed.js";
import { chunkRange, moveChunk } from "../../footer/chunk.js";
import type { ColumnChunk, ColumnOrder, RowGroup, SortingColumn } from "../../footer/file-metadata.js";
import { encodeFooter, MAGIC } from "../../footer/footer.js";
import {
  bloomFilterRange,
  COLUMN_INDEX,
  OFFSET_INDEX,
  readColumnIndex,
  shiftOffsetIndex,
} from "../../footer/indexes.js";
import { editProperties, type InputFooter, type LeafValues } from "../../footer/properties/index.js";
import type { SchemaElement } from "../../footer/schema-element.js";
import { type ColumnDescriptor, columnDescriptors, schemaTree } from "../../footer/schema-tree.js";
import { encode } from "../../footer/thrift/types.js";
import { copiedStatistics, orderOf, TYPE_ORDER, withoutBounds } from "./bounds.js";
import type { EncodedChunk, OutputGroup, SourceGroup } from "./chunks.js";
import { copyChunk, copyRange, recompressChunk, type Recompression } from "./copy-chunk.js";

export interface FileWriterOptions {
  readonly schema: readonly SchemaElement[];
  /** The names of the columns that the program writes. */
  readonly written: ReadonlySet<string>;
  /** The inputs' name for each column that has another now. */
  readonly renamed?: ReadonlyMap<string, string>;
  /** If it is given, a copied chunk that has another codec is compressed again. */
  readonly recompression?: Recompression;
  note(message: string): void;
}

/** A chunk whose pages are in the file. Its indexes wait, encoded, for the end. */
interface PlacedChunk {
  chunk: ColumnChunk;
  columnIndex?: Uint8Array;
  readonly offsetIndex?: Uint8Array;
  readonly order: ColumnOrder;
}

interface PlacedGroup extends Omit<RowGroup, "columns"> {
  readonly chunks: readonly PlacedChunk[];
}

type Bytes<Result = void> = Generator<Uint8Array, Result>;

/** Smaller pieces are joined up to this size, since each write has a cost. */
const JOINED_SIZE = 1 << 18;

/** Lays out one Parquet file. Each piece of it that is given is good until the next is asked for. */
export class FileWriter {
  private readonly leaves: readonly ColumnDescriptor[];
  private readonly inputs: InputFooter[] = [];
  private readonly groups: PlacedGroup[] = [];
  private readonly seen: (LeafValues | undefined)[] = [];
  private readonly joined = new ByteList();
  private position = MAGIC.length;

  constructor(private readonly options: FileWriterOptions) {
    this.leaves = columnDescriptors(schemaTree(options.schema));
    this.joined.append(asBuffer(MAGIC));
  }

  /** Call it for each Parquet input, in order. The first one's properties are kept. */
  addInput({ schema, num_rows, key_value_metadata }: InputFooter): void {
    this.inputs.push({ schema, num_rows, key_value_metadata });
  }

  /** Takes note of what a leaf holds, for the sake of the properties. */
  addValues(leaf: number, values: LeafValues): void {
    this.seen[leaf] = joinValues(this.seen[leaf], values);
  }

  *writeGroup({ rows, chunks: given, source }: OutputGroup): Bytes {
    if (rows === 0) return;
    const start = this.position;
    const chunks: PlacedChunk[] = [];
    // For each chunk, the source's chunk whose values it has.
    const origins: (number | undefined)[] = [];
    for (const chunk of given) {
      const at = chunks.length;
      origins.push(chunk.kind === "copied" ? chunk.leaf : chunk.unchangedFrom);
      chunks.push(
        yield* chunk.kind === "copied"
          ? this.placeCopy(source as SourceGroup, chunk.leaf, at)
          : this.placeEncoded(chunk, at),
      );
    }
    this.groups.push({
      chunks,
      num_rows: rows,
      total_byte_size: chunks.reduce((sum, { chunk }) => sum + chunk.meta_data.total_uncompressed_size, 0),
      total_compressed_size: this.position - start,
      file_offset: start,
      sorting_columns: source && keptSorting(source, origins),
    });
    for (const [at, origin] of origins.entries())
      if (source && origin !== undefined) yield* this.placeBloomFilter(source, origin, chunks[at]);
    yield* this.flush();
  }

  *finish(): Bytes {
    const { groups, inputs, options } = this;
    const { schema, written, renamed } = options;
    const orders = this.leaves.map((_, at) => settleOrder(groups.map(({ chunks }) => chunks[at])));
    const all = groups.flatMap(({ chunks }) => chunks);
    for (const [index, name] of [
      ["columnIndex", "column_index"],
      ["offsetIndex", "offset_index"],
    ] as const) {
      for (const placed of all) {
        const bytes = placed[index];
        if (!bytes) continue;
        placed.chunk = {
          ...placed.chunk,
          [`${name}_offset`]: this.position,
          [`${name}_length`]: bytes.length,
        };
        yield* this.put(bytes);
      }
    }
    const rows = groups.reduce((sum, group) => sum + group.num_rows, 0);
    const { properties, notes } = editProperties({
      inputs,
      schema,
      rows,
      written,
      renamed,
      leaves: this.seen,
    });
    for (const note of notes) options.note(note);
    yield* this.put(
      encodeFooter({
        version: 1,
        schema,
        num_rows: rows,
        row_groups: groups.map(({ chunks, ...group }) => ({
          ...group,
          columns: chunks.map(({ chunk }) => chunk),
        })),
        key_value_metadata: properties,
        created_by: `nullfix version ${packageVersion()}`,
        column_orders: orders,
      }),
    );
    yield* this.flush();
  }

  private *placeCopy({ file, footer, index }: SourceGroup, leaf: number, at: number): Bytes<PlacedChunk> {
    const original = footer.metadata.row_groups[index].columns[leaf];
    const { recompression } = this.options;
    const start = this.position;
    const pages =
      recompression && recompression.codec !== original.meta_data.codec
        ? recompressChunk(file, original, recompression)
        : copyChunk(file, original);
    let step = pages.next();
    for (; !step.done; step = pages.next()) yield* this.put(step.value);
    const { chunk, offsetIndex } = step.value;
    const { element, path } = this.leaves[at];
    const statistics = copiedStatistics(chunk.meta_data.statistics, element);
    const columnIndex = offsetIndex && readColumnIndex(file, original);
    const distance = start - chunkRange(chunk.meta_data).start;
    return {
      chunk: moveChunk(
        { ...chunk, meta_data: { ...chunk.meta_data, path_in_schema: path, statistics } },
        start,
      ),
      columnIndex: columnIndex && encode(COLUMN_INDEX, columnIndex),
      offsetIndex: offsetIndex && encode(OFFSET_INDEX, shiftOffsetIndex(offsetIndex, distance)),
      order: orderOf(footer.metadata, leaf),
    };
  }

  private *placeEncoded(encoded: EncodedChunk, at: number): Bytes<PlacedChunk> {
    const start = this.position;
    for (const piece of encoded.pages) yield* this.put(piece);
    const { metadata, offsetIndex, columnIndex, values } = encoded;
    const { data_page_offset: data, dictionary_page_offset: dictionary } = metadata;
    if (values) this.addValues(at, values);
    return {
      chunk: {
        file_offset: 0,
        meta_data: {
          ...metadata,
          path_in_schema: this.leaves[at].path,

          data_page_offset: start + data,
          dictionary_page_offset: dictionary === undefined ? undefined : start + dictionary,
        },
      },
      columnIndex: columnIndex && encode(COLUMN_INDEX, columnIndex),
      offsetIndex: offsetIndex && encode(OFFSET_INDEX, shiftOffsetIndex(offsetIndex, start)),
      order: TYPE_ORDER,
    };
  }

  private *placeBloomFilter({ file, footer, index }: SourceGroup, leaf: number, placed: PlacedChunk): Bytes {
    const range = bloomFilterRange(file, footer.metadata.row_groups[index].columns[leaf], footer.start);
    if (!range) return;
    const place = { bloom_filter_offset: this.position, bloom_filter_length: range.end - range.start };
    placed.chunk = { ...placed.chunk, meta_data: { ...placed.chunk.meta_data, ...place } };
    for (const piece of copyRange(file, range.start, range.end)) yield* this.put(piece);
  }

  private *put(bytes: Uint8Array): Bytes {
    this.position += bytes.length;
    if (this.joined.length + bytes.length > JOINED_SIZE) yield* this.flush();
    if (bytes.length > JOINED_SIZE) yield bytes;
    else this.joined.append(asBuffer(bytes));
  }

  private *flush(): Bytes {
    if (this.joined.length > 0) yield this.joined.bytes();
    this.joined.reset();
  }
}

/** The rows are still sorted by the source's keys, up to the first whose values have changed or gone. */
function keptSorting(
  { footer, index }: SourceGroup,
  origins: readonly (number | undefined)[],
): SortingColumn[] | undefined {
  const keys = (footer.metadata.row_groups[index].sorting_columns ?? []).map((key) => ({
    ...key,
    column_idx: origins.indexOf(key.column_idx),
  }));
  const lost = keys.findIndex((key) => key.column_idx < 0);
  const kept = lost < 0 ? keys : keys.slice(0, lost);
  return kept.length > 0 ? kept : undefined;
}

/** A file names one order for a leaf. If its chunks disagree, those not in the type's order lose their bounds. */
function settleOrder(chunks: readonly PlacedChunk[]): ColumnOrder {
  const order = chunks.at(0)?.order ?? TYPE_ORDER;
  if (chunks.every((placed) => isDeepStrictEqual(placed.order, order))) return order;
  for (const placed of chunks) {
    if (placed.order.type === "TYPE_ORDER") continue;
    const { meta_data: meta } = placed.chunk;
    placed.chunk = { ...placed.chunk, meta_data: { ...meta, statistics: withoutBounds(meta.statistics) } };
    placed.columnIndex = undefined;
  }
  return TYPE_ORDER;
}

function joinValues(earlier: LeafValues | undefined, later: LeafValues): LeafValues {
  const union = <T>(a: Iterable<T> = [], b: Iterable<T> = []): Set<T> => new Set([...a, ...b]);
  return {
    dictionary: union(earlier?.dictionary, later.dictionary),
    listLengths: (later.listLengths ?? earlier?.listLengths)?.map((lengths, depth) =>
      union(earlier?.listLengths?.[depth], lengths),
    ),
  };
}
