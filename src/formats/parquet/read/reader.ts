import type { Compressors, FileMetaData, KeyValue } from "hyparquet";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import fs from "node:fs";
import zlib from "node:zlib";
import { ioError, NullfixError } from "../../../core/errors.js";
import { type Field, UNTYPED } from "../../../types/data-type.js";
import type { Block, Opening, Reader, ReadSpec } from "../../format.js";
import { type FolderColumn, folderColumns } from "../folders.js";
import { typeOf } from "../storage-type.js";
import { assembler } from "./assemble.js";
import { type ChunkSource, ColumnChunkReader } from "./pages.js";
import { type FileColumn, type FileSchema, readSchema } from "./schema.js";

/** The layout's columns are the file's, and then the folders'. */
export interface ParquetReadSpec extends ReadSpec {
  readonly file: string;
  readonly columns: readonly FileColumn[];
  readonly folders: readonly FolderColumn[];
  readonly properties?: KeyValue[];
}

/** A block's records, column by column, in their stored form. */
export interface ColumnBatch {
  readonly count: number;
  readonly columns: readonly unknown[][];
}

const BLOCK_ROWS = 4096;
const BLOCK_BYTES = 1 << 20;
const MAGIC = "PAR1";
const TRAILER_SIZE = 8;
const NO_BYTES = new Uint8Array(0);

export async function openParquet(opening: Opening): Promise<Reader<ParquetReadSpec>> {
  const { name: file, feed } = opening;
  if (feed.head.length === 0 && !(await feed.more())) {
    const readSpec: ParquetReadSpec = {
      format: "parquet",
      file,
      columns: [],
      folders: folderColumns(opening.folders, []),
    };
    return { readSpec, layout: undefined, firstLine: 1, async *blocks() {} };
  }
  const path = await opening.file();
  let fd: number | undefined;
  const close = async (): Promise<void> => {
    if (fd !== undefined) fs.closeSync(fd);
    fd = undefined;
  };
  const read = (position: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const count = fd === undefined ? 0 : fs.readSync(fd, bytes, done, length - done, position + done);
      if (count === 0) throw new Error("it ends too early");
      done += count;
    }
    return bytes;
  };
  try {
    fd = fs.openSync(path, "r");
    const metadata = readFooter(read, fs.fstatSync(fd).size);
    const schema = readSchema(parquetSchema(metadata));
    const source = { read, compressors: await loadCompressors(metadata) };
    const { columns } = schema;
    const folders = folderColumns(opening.folders, columns);
    const fields = [...columns.map(fieldOf), ...folders.map(({ name, type }) => ({ name, type }))];
    return {
      readSpec: { format: "parquet", file, columns, folders, properties: metadata.key_value_metadata },
      layout: { kind: "table", names: "headings", columns: fields },
      firstLine: 1,
      blocks: () => readBlocks(file, metadata, schema, source),
      close,
    };
  } catch (error) {
    await close();
    throw unreadable(error, file);
  }
}

const fieldOf = (column: FileColumn): Field => ({
  name: column.name,
  type: column.refused === undefined ? typeOf(column.storage) : UNTYPED,
});

function readFooter(read: ChunkSource["read"], size: number): FileMetaData {
  if (size < MAGIC.length + TRAILER_SIZE) throw new Error("it is too short");
  const trailer = Buffer.from(read(size - TRAILER_SIZE, TRAILER_SIZE));
  const mark = trailer.toString("latin1", 4);
  if (mark === "PARE") throw new Error("it is encrypted");
  if (mark !== MAGIC) throw new Error(`it does not end in ${MAGIC}, so it is truncated or of another format`);
  const length = trailer.readUInt32LE() + TRAILER_SIZE;
  if (length > size) throw new Error("its footer is longer than the file");
  return parquetMetadata(read(size - length, length), { geoparquet: false });
}

async function loadCompressors(metadata: FileMetaData): Promise<Compressors> {
  const native: Compressors = {
    GZIP: (bytes, size) => zlib.gunzipSync(bytes, { maxOutputLength: size + 1 }),
    BROTLI: (bytes, size) => zlib.brotliDecompressSync(bytes, { maxOutputLength: size + 1 }),
  };
  const served = metadata.row_groups.every((group) =>
    group.columns.every(
      ({ meta_data: chunk }) => !chunk || chunk.codec === "UNCOMPRESSED" || native[chunk.codec],
    ),
  );
  return served ? native : { ...(await import("hyparquet-compressors")).compressors, ...native };
}

async function* readBlocks(
  file: string,
  metadata: FileMetaData,
  schema: FileSchema,
  source: ChunkSource,
): AsyncGenerator<Block> {
  const meter = { bytes: 0 };
  try {
    for (const group of metadata.row_groups) {
      const cursors: ColumnChunkReader[] = [];
      const cursorAt = (index: number): ColumnChunkReader => {
        const { meta_data: chunk, file_path: elsewhere, crypto_metadata: secret } = group.columns[index];
        if (!chunk || secret) throw new Error("a column is encrypted");
        if (elsewhere) throw new Error("its columns are in other files");
        return (cursors[index] ??= new ColumnChunkReader(source, chunk, schema.paths[index]));
      };
      const readers = schema.columns.map((column) =>
        column.refused === undefined ? assembler(column.assembly, cursorAt, meter) : () => null,
      );
      for (let left = Number(group.num_rows); left > 0;) {
        const columns = readers.map((): unknown[] => []);
        let count = 0;
        for (meter.bytes = 0; left > 0 && count < BLOCK_ROWS && meter.bytes < BLOCK_BYTES; left--, count++) {
          for (let i = 0; i < readers.length; i++) columns[i].push(readers[i]());
        }
        yield { bytes: NO_BYTES, data: { count, columns } satisfies ColumnBatch };
        // The reads are synchronous, and signals and aborts need the event loop to turn.
        await new Promise((resolve) => setImmediate(resolve));
      }
    }
  } catch (error) {
    throw unreadable(error, file);
  }
}

function unreadable(cause: unknown, file: string): Error {
  if (cause instanceof NullfixError) return cause;
  const reason = cause instanceof Error ? cause.message.replace(/^parquet /, "") : String(cause);
  return ioError("MALFORMED_PARQUET", `The file cannot be read as Parquet: ${reason}.`, {
    file,
    cause,
    hint: "If it is damaged, copy it again. If it is of another format, name that with --from.",
  });
}
