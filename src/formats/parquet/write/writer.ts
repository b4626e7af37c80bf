import type { Writer, WriterRequest } from "../../format.js";
import type { Footer } from "../footer/footer.js";
import { byteCodecs } from "../pages/codecs.js";
import { fileBytesOf } from "../pages/stored-file.js";
import type { GroupPart } from "../read/blocks.js";
import type { ParquetReader } from "../read/reader.js";
import { chooseColumns, type ParquetWriteSpec } from "./columns.js";
import type { OutputChunk, SourceGroup } from "./file/chunks.js";
import { FileWriter } from "./file/file-writer.js";
import type { BlockOutput, LeafOutput } from "./groups/block-output.js";
import { ChunkFactory } from "./groups/chunk-factory.js";
import { bytesAt, descriptionOf } from "./groups/payload.js";
import { PendingGroup } from "./groups/pending-group.js";

/** Small blocks of CSV or JSON are joined until a row group has this many records, or they had this many bytes. */
const GROUP_ROWS = 1 << 16;
const GROUP_BYTES = 1 << 23;

function chunkOf({ content, unchangedFrom }: LeafOutput, payload: Uint8Array): OutputChunk {
  if (content.kind !== "chunk") return { kind: "copied", leaf: unchangedFrom as number };
  return { ...content.ending, pages: content.pages.map((range) => bytesAt(payload, range)), unchangedFrom };
}

/** Puts the blocks' chunks in a file. The row groups of a Parquet input stay as they are. */
export function parquetWriter(request: WriterRequest): Writer<ParquetWriteSpec> {
  const writeSpec = chooseColumns(request);
  const { schema, columns, codec, forcesCodec } = writeSpec;
  const file = new FileWriter({
    schema,
    written: new Set(columns.flatMap(({ name, output }) => (output.written === "never" ? [] : name))),
    renamed: new Map(
      columns.flatMap(({ name, output }) => {
        const old = request.plan.inputs[output.input]?.name ?? name;
        return old === name ? [] : [[name, old] as const];
      }),
    ),
    recompression: forcesCodec ? { codec, ...byteCodecs() } : undefined,
    note: request.note,
  });
  const leaves = columns.flatMap((column) => column.leaves);
  /** Of the current input. */
  let input: { footer?: Footer; bytes?: SourceGroup["file"]; factory?: ChunkFactory } = {};
  let pending: PendingGroup | undefined;

  const sourceOf = (part: GroupPart | undefined): SourceGroup | undefined =>
    part && {
      file: (input.bytes ??= fileBytesOf(part.file)),
      footer: input.footer as Footer,
      index: part.group,
    };

  function* writePending(part?: GroupPart): Generator<Uint8Array> {
    const group = pending;
    pending = undefined;
    if (group?.rows)
      yield* file.writeGroup({ rows: group.rows, chunks: group.finish(), source: sourceOf(part) });
    else group?.discard();
  }

  return {
    writeSpec,
    begin(reader) {
      const { footer } = reader as ParquetReader;
      if (footer) file.addInput(footer.metadata);
      input = { footer, factory: input.factory };
      return [];
    },
    *frame(bytes) {
      if (bytes.length === 0) return;
      const output = descriptionOf(bytes) as BlockOutput;
      const { rows, part } = output;
      output.leaves.forEach(({ listLengths }, at) => listLengths && file.addValues(at, { listLengths }));
      if (output.isGroup) {
        yield* writePending();
        return yield* file.writeGroup({
          rows,
          chunks: output.leaves.map((leaf) => chunkOf(leaf, bytes)),
          source: sourceOf(part),
        });
      }
      pending ??= new PendingGroup(leaves, output, (input.factory ??= new ChunkFactory(rows)), request.spill);
      pending.add(output, bytes);
      const isWhole = part
        ? part.start + part.rows === part.groupRows
        : pending.rows >= GROUP_ROWS || pending.size >= GROUP_BYTES;
      if (isWhole) yield* writePending(part);
    },
    end: () => [],
    *finish() {
      yield* writePending();
      yield* file.finish();
    },
  };
}
