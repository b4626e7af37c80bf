import type { ColumnChunk, ConvertedType, KeyValue, RowGroup, SchemaElement } from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
import v8 from "node:v8";
import type { OutputColumn } from "../../../plan/logical/plan.js";
import { type DataType, isUntyped, sameType } from "../../../types/data-type.js";
import type { ReadSpec, Writer, WriterRequest, WriteSpec } from "../../format.js";
import { annotationOf } from "../leaves.js";
import { declaredSlots } from "../read/decoder.js";
import { holdsNanos } from "../read/nanoseconds.js";
import type { ParquetReadSpec } from "../read/reader.js";
import {
  isText,
  type LeafStorage,
  leavesOf,
  type StorageType,
  type StoredField,
  typeOf,
} from "../storage-type.js";
import { columnSource, isOpaque } from "./column-source.js";
import { defaultStorage, schemaOf, unwritable, withDefaultLeaves } from "./storage.js";
import { type StringColumn, writeTextChunk } from "./text-chunk.js";

export interface WrittenColumn extends StoredField {
  readonly output: OutputColumn;
  /** The output's own type or, if it has none, the one that was inferred for it. */
  readonly type: DataType;
}

export interface ParquetWriteSpec extends WriteSpec {
  readonly columns: readonly WrittenColumn[];
  /** The outputs that are left out, since the folders on the way to the file say them. */
  readonly inFolders: readonly OutputColumn[];
}

/** What the encoder hands to the writer, serialized so that it can wait its turn as any block does. */
export interface EncodedBatch {
  readonly count: number;
  readonly columns: readonly (unknown[] | StringColumn)[];
}

/** hyparquet-writer is typed against an older hyparquet, which lacks annotations that are never written here. */
type WriterSchema = ParquetWriter["schema"];

/** A row group is held in memory until it is whole. */
const GROUP_ROWS = 1 << 16;
const GROUP_BYTES = 1 << 23;

export const asParquet = (readSpec: ReadSpec | undefined): ParquetReadSpec | undefined =>
  readSpec?.format === "parquet" ? (readSpec as ParquetReadSpec) : undefined;

export function parquetWriter(request: WriterRequest): Writer<ParquetWriteSpec> {
  const writeSpec = chooseColumns(request);
  const { columns } = writeSpec;
  const schema = schemaOf(columns, footerElement);
  const bytes = new ByteWriter();
  const file = new ParquetWriter({
    writer: bytes,
    schema: schemaOf(columns, pageElement) as WriterSchema,
    kvMetadata: keptProperties(asParquet(request.first?.readSpec), columns),
  });
  const groups: RowGroup[] = [];
  let batches: Uint8Array[] = [];
  let rows = 0;
  let size = 0;

  const writeChunks = (column: WrittenColumn, parts: readonly unknown[]): ColumnChunk[] => {
    if (isText(column.storage)) return [writeTextChunk(bytes, column.name, parts as StringColumn[])];
    // hyparquet-writer takes this for a row group of its own.
    void file.write({
      columnData: [columnSource(column, ([] as unknown[]).concat(...parts))],
      rowGroupSize: rows,
    });
    return file.row_groups.pop()?.columns ?? [];
  };
  const writeGroup = (): void => {
    if (rows === 0) return;
    const parts = batches.map((batch) => (v8.deserialize(batch.subarray(4)) as EncodedBatch).columns);
    const start = bytes.offset;
    const chunks = columns.flatMap((column, index) =>
      writeChunks(
        column,
        parts.map((part) => part[index]),
      ),
    );
    groups.push({
      columns: chunks,
      num_rows: BigInt(rows),
      total_byte_size: chunks.reduce(
        (sum, chunk) => sum + (chunk.meta_data?.total_uncompressed_size ?? 0n),
        0n,
      ),
      total_compressed_size: BigInt(bytes.offset - start),
    });
    batches = [];
    rows = size = 0;
  };
  const drain = (): Uint8Array[] => {
    const taken = bytes.getBytes().slice();
    bytes.index = 0;
    return taken.length > 0 ? [taken] : [];
  };

  return {
    writeSpec,
    begin: () => [],
    end: () => [],
    frame(batch) {
      if (batch.length === 0) return [];
      if (columns.length === 0) throw unwritable("records with no columns");
      const copy = Buffer.from(batch);
      batches.push(copy);
      rows += copy.readUInt32LE();
      size += copy.length;
      if (rows < GROUP_ROWS && size < GROUP_BYTES) return [];
      writeGroup();
      return drain();
    },
    finish() {
      writeGroup();
      const types = schema.flatMap((element) => element.type ?? []);
      for (const group of groups) {
        group.columns.forEach(({ meta_data: chunk }, index) => chunk && (chunk.type = types[index]));
      }
      file.schema = schema as WriterSchema;
      file.row_groups = groups as ParquetWriter["row_groups"];
      file.num_rows = groups.reduce((sum, group) => sum + group.num_rows, 0n);
      void file.finish();
      return drain();
    },
  };
}

/** The row count, and then the columns. */
export function packBatch(batch: EncodedBatch): Uint8Array {
  const serializer = new v8.DefaultSerializer();
  const count = Buffer.alloc(4);
  count.writeUInt32LE(batch.count);
  serializer.writeRawBytes(count);
  serializer.writeHeader();
  serializer.writeValue(batch);
  return serializer.releaseBuffer();
}

function chooseColumns({ plan, first, inferredColumns, keepsFolders }: WriterRequest): ParquetWriteSpec {
  const source = asParquet(first?.readSpec);
  const stored = new Map(source?.columns.map((column) => [column.name, column]));
  const declared = declaredSlots(plan);
  const isInFolder = ({ name }: OutputColumn): boolean =>
    keepsFolders && source !== undefined && source.folders.some((folder) => folder.name === name);
  const columns = plan.outputs.flatMap((output, index) => {
    if (isInFolder(output)) return [];
    const type = isUntyped(output.type) ? (inferredColumns?.[index].type ?? output.type) : output.type;
    const column = declared.has(output.slot) ? undefined : stored.get(output.name);
    const old =
      column && column.refused === undefined && sameType(typeOf(column.storage), type) && column.storage;
    // A written column may outgrow narrow storage, but must not lose the nanoseconds that a fill has moved.
    const storage = !old
      ? defaultStorage(type)
      : output.written === "never"
        ? old
        : withDefaultLeaves(old, holdsNanos);
    return { name: output.name, storage, output, type };
  });
  return { format: "parquet", columns, inFolders: plan.outputs.filter(isInFolder) };
}

/** What hyparquet-writer is told of a leaf while it writes pages. The footer gets the real element. */
function pageElement(storage: LeafStorage): SchemaElement {
  const { leaf, element } = storage;
  const { name, type, type_length } = element;
  if (leaf.form === "int96") return { name, type: "FIXED_LEN_BYTE_ARRAY", type_length: 12 };
  if (isOpaque(storage) || leaf.form === "same") return { name, type, type_length };
  if (leaf.form === "text") return { name, type, converted_type: "UTF8" };
  return leaf.form === "decimal" ? { ...element, converted_type: "DECIMAL" } : element;
}

/** hyparquet-writer spells the INTEGER annotation in a way that Arrow refuses. The older one means the same. */
const footerElement = ({ element }: LeafStorage): SchemaElement =>
  element.logical_type?.type === "INTEGER"
    ? { ...element, logical_type: undefined, converted_type: annotationOf(element) as ConvertedType }
    : element;

/** Arrow and pandas keep time zones and indexes in the footer. That is true only while the columns stay. */
function keptProperties(
  source: ParquetReadSpec | undefined,
  columns: readonly StoredField[],
): KeyValue[] | undefined {
  const signature = (storage: StorageType): string =>
    JSON.stringify([typeOf(storage), leavesOf(storage).map(({ leaf }) => leaf.form)]);
  const same = source?.columns.every((column, index) => {
    const written = columns.at(index);
    if (column.refused !== undefined || written?.name !== column.name) return false;
    return signature(column.storage) === signature(written.storage);
  });
  return same && source?.columns.length === columns.length ? source.properties : undefined;
}
