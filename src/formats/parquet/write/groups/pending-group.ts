import type { Spill, SpillHandle } from "../../../../fills/spill.js";
import type { ColumnDescriptor } from "../../footer/schema-tree.js";
import type { ChunkEnding, ChunkWriter } from "../../pages/chunk-writer.js";
import { PlainBuilder, type PlainColumn } from "../../pages/plain.js";
import type { GroupPart } from "../../read/blocks.js";
import type { OutputChunk } from "../file/chunks.js";
import type { BlockOutput, LeafOutput } from "./block-output.js";
import type { ChunkFactory } from "./chunk-factory.js";
import { bytesAt } from "./payload.js";

/** Values wait to be encoded until there are enough for a page, or until all the leaves together have this many bytes. */
const PAGE_ENTRIES = 1 << 14;
const MAX_WAITING = 1 << 23;
const PAGE_ROOM = 1 << 21;

interface Shared {
  readonly factory: ChunkFactory;

  /** Gives a copy of a page, in memory or on disk. */
  hold(page: Uint8Array): Uint8Array | SpillHandle<Uint8Array>;
}

/** A chunk that is made of several blocks. */
class PendingChunk {
  readonly waiting: PlainBuilder;
  private writer: ChunkWriter | undefined;
  private readonly pages: ReturnType<Shared["hold"]>[] = [];
  /** The blocks whose values are the input's own. They are read again only if some other block's are not. */
  private same: { part: GroupPart; leaf: number }[] = [];
  private unchangedFrom: number | undefined;
  /** Set once one block has brought the whole chunk. */
  private ending: Omit<ChunkEnding, "dictionaryPage"> | undefined;

  constructor(
    private readonly shared: Shared,
    private readonly column: ColumnDescriptor,
    first: LeafOutput,
  ) {
    this.waiting = new PlainBuilder(column.element, column.maxRepetitionLevel > 0);
    this.unchangedFrom = first.unchangedFrom;
  }

  add(output: LeafOutput, part: GroupPart | undefined, payload: Uint8Array): void {
    const { content, unchangedFrom } = output;
    if (unchangedFrom === undefined) this.unchangedFrom = undefined;
    if (content.kind === "chunk") {
      this.ending = content.ending;
      for (const range of content.pages) this.pages.push(this.shared.hold(bytesAt(payload, range)));
    } else if (content.kind === "same")
      this.same.push({ part: part as GroupPart, leaf: unchangedFrom as number });
    else this.writer ??= this.shared.factory.start(this.column, output, part);
    if (!this.writer) return;
    this.catchUp();
    if (content.kind === "plain") {
      const [definitions, repetitions, values] = content.parts.map((range) => bytesAt(payload, range));
      this.addPlain({ entries: content.entries, definitions, repetitions, values });
    }
    if (content.kind !== "pages") return;
    this.flush();
    for (const page of content.pages) {
      this.writer.count(page);
      this.pages.push(this.shared.hold(bytesAt(payload, page.bytes)));
    }
  }

  flush(): void {
    this.encode(this.waiting.view());
    this.waiting.clear();
  }

  finish(): OutputChunk {
    const { writer, pages, unchangedFrom } = this;
    if (writer) this.flush();
    const own = writer?.finish();
    const ending = own ?? this.ending;
    if (!ending) return { kind: "copied", leaf: unchangedFrom as number };
    function* all(): Generator<Uint8Array> {
      if (own) yield own.dictionaryPage;
      let room: Uint8Array | undefined;
      for (const page of pages)
        yield page instanceof Uint8Array ? page : page.take((room ??= new Uint8Array(PAGE_ROOM)));
    }
    return { ...ending, pages: all(), unchangedFrom };
  }

  discard(): void {
    this.writer?.discard();
  }

  private catchUp(): void {
    const { column, waiting } = this;
    for (const { part, leaf } of this.same) {
      this.shared.factory.selector.select({ part, leaf, column }, waiting);
      if (waiting.definitions.length >= PAGE_ENTRIES || waiting.size > MAX_WAITING) this.flush();
    }
    this.same = [];
  }

  private addPlain(plain: PlainColumn): void {
    const { waiting } = this;
    if (waiting.size === 0 && plain.entries >= PAGE_ENTRIES) return this.encode(plain);
    waiting.append(plain);
    if (waiting.definitions.length >= PAGE_ENTRIES) this.flush();
  }

  private encode(plain: PlainColumn): void {
    for (const { bytes } of this.writer?.add(plain) ?? []) this.pages.push(this.shared.hold(bytes));
  }
}

/** A row group that is made of several blocks. Its chunks must lie one after another, so past a budget their pages wait on disk. */
export class PendingGroup {
  rows = 0;
  /** How many bytes its blocks had. */
  size = 0;
  private readonly chunks: readonly PendingChunk[];

  constructor(leaves: readonly ColumnDescriptor[], first: BlockOutput, factory: ChunkFactory, spill: Spill) {
    let held = 0;

    const hold: Shared["hold"] = (page) =>
      (held += page.length) > spill.budget / 2 ? spill.put(page) : new Uint8Array(page);
    this.chunks = leaves.map((leaf, at) => new PendingChunk({ factory, hold }, leaf, first.leaves[at]));
  }

  add({ rows, leaves, part }: BlockOutput, payload: Uint8Array): void {
    const { chunks } = this;
    this.rows += rows;
    this.size += payload.length;
    chunks.forEach((chunk, at) => chunk.add(leaves[at], part, payload));
    if (chunks.reduce((sum, { waiting }) => sum + waiting.size, 0) > MAX_WAITING)
      for (const chunk of chunks) chunk.flush();
  }

  *finish(): Generator<OutputChunk> {
    for (const chunk of this.chunks) yield chunk.finish();
  }

  /** For a row group whose every record is dropped. */
  discard(): void {
    for (const chunk of this.chunks) chunk.discard();
  }
}
