import { sameLeafType } from "../../footer/field-tree.js";
import type { ColumnDescriptor } from "../../footer/schema-tree.js";
import type { ChunkWriter } from "../../pages/chunk-writer.js";
import { isSupported } from "../../pages/codecs.js";
import type { DataPage } from "../../pages/page-encoder.js";
import { PlainBuilder, type PlainColumn } from "../../pages/plain.js";
import type { GroupPart } from "../../read/blocks.js";
import { recordCountOf } from "../../read/expander.js";
import { asParquet } from "../../read/reader.js";
import type { FileColumn } from "../../read/schema.js";
import { checkPassesThrough, copiedFrom, type ParquetOutput, type WrittenColumn } from "../columns.js";
import type { ConstantFills, LeafFill } from "../constant-fills.js";
import { type LeafUse, leafUseOf } from "../leaf-use.js";
import { Shredder } from "../records/shredder.js";
import { unwritable } from "../storage.js";
import { type BlockOutput, type ChunkPlan, type LeafContent, type LeafOutput } from "./block-output.js";
import { ChunkFactory } from "./chunk-factory.js";
import { type KeptRecords, keptRecordsOf, withNulls } from "./kept-records.js";
import { Payload } from "./payload.js";
import type { Selection } from "./selector.js";

/** A block of CSV or JSON whose values take this much is a row group. The writer joins smaller ones. */
const MIN_GROUP_SIZE = 1 << 21;
/** Fewer entries than this are not worth a page of their own. */
const MIN_PAGE_ENTRIES = 1 << 12;

/** A column whose values come from a loop. */
export interface ComputedColumn {
  readonly column: WrittenColumn;
  readonly slot: number;
  readonly shredder: Shredder;
  readonly leafUse: LeafUse | undefined;
}

interface PlannedColumn {
  readonly column: WrittenColumn;
  /** The input's column of that name, and whether its chunks can stand for what was read from them. */
  readonly origin: FileColumn | undefined;
  readonly isAlike: boolean;
  /** Whether they can once they are made optional. Only a column whose values cannot be read needs that. */
  readonly becomesOptional: boolean;
  /** Its place among the computed columns; -1 for one that no loop needs to read. */
  readonly place: number;
  /** By leaf: the constants that its missing values get, if that is all that happens to it. */
  readonly fills?: readonly (LeafFill | undefined)[];
}

/** Makes a block's output from the columns that a loop has computed, and the input's chunks for all the others. */
export class BlockEncoder {
  readonly computed: ComputedColumn[] = [];
  /** Whether any computed column's chunk is copied if its cells turn out unchanged. */
  readonly canCopy: boolean;
  private readonly columns: readonly PlannedColumn[];
  private part: GroupPart | undefined;
  /** A byte for each of the part's records, blank ones included, which is 1 unless it is dropped. */
  private keep = new Uint8Array(0);
  private records = 0;
  private dropped = 0;
  private readonly payload = new Payload();
  private factory?: ChunkFactory;
  /** For the records that are kept of the input's chunks, outside a list and in one. */
  private readonly selected = [false, true].map((repeats) => new PlainBuilder({ name: "" }, repeats));

  /** How many leaves get a constant, and how many of them the current block has come to. */
  private readonly fillCount: number;
  private fillsPassed = 0;

  /** With `keepsAll`, no record of a row group is dropped unless the run fails. */
  constructor(
    private readonly conversion: ParquetOutput,
    constants: ConstantFills = new Map(),
    private readonly keepsAll = false,
  ) {
    const { plan, readSpec, writeSpec, positions } = conversion;
    const source = asParquet(readSpec);
    this.columns = writeSpec.columns.map((column) => {
      const { input, slot, written } = column.output;
      const origin = source?.columns[positions[input]];
      const isAlike = copiedFrom(column, conversion) !== undefined;
      const becomesOptional =
        !isAlike && written === "never" && origin?.refused !== undefined && !column.storage;
      const planned = { column, origin, isAlike, becomesOptional };
      if (becomesOptional) checkPassesThrough(origin, column);
      if (becomesOptional || (isAlike && written === "never")) return { ...planned, place: -1 };
      if (constants.has(slot)) return { ...planned, place: -1, fills: constants.get(slot) };
      const leafUse = leafUseOf(column, origin, plan);
      const shredder = new Shredder(column, plan.settings, source !== undefined, leafUse?.carried);
      return { ...planned, place: this.computed.push({ column, slot, shredder, leafUse }) - 1 };
    });
    this.fillCount = [...constants.values()].flat().filter(Boolean).length;
    this.canCopy = this.columns.some(({ isAlike, place }) => isAlike && place >= 0);
  }

  open(part: GroupPart | undefined, room?: Uint8Array): void {
    this.payload.open(room);
    this.part = part;
    this.dropped = this.fillsPassed = 0;
    if (part && recordCountOf(part) > this.keep.length) this.keep = new Uint8Array(recordCountOf(part));
    this.keep.fill(1);
    for (const { shredder } of this.computed) shredder.clear();
  }

  drop(index: number): void {
    this.dropped++;
    if (this.part) this.keep[index] = 0;
  }

  /** `hasChanged` takes a place among the computed columns. */
  finish(records: number, hasChanged: (place: number) => boolean): Uint8Array {
    const { part, computed } = this;
    const rows = (this.records = records) - this.dropped;
    if (rows > 0 && this.columns.length === 0) throw unwritable("records with no columns");
    const size = computed
      .flatMap(({ shredder }) => shredder.leaves)
      .reduce((sum, leaf) => sum + leaf.size, 0);
    const isGroup = part ? part.rows === part.groupRows : size >= MIN_GROUP_SIZE;
    if (rows === 0 && (isGroup || !part)) return new Uint8Array(0);
    const kept = part && keptRecordsOf(part, this.keep);
    const leaves = this.columns.flatMap((planned) => {
      const isSame = planned.isAlike && (planned.place < 0 || !hasChanged(planned.place));
      const { leafUse, shredder: own } = computed[planned.place] ?? {};
      return planned.column.leaves.map((leaf, at): LeafOutput => {
        const from = leafUse?.origins[at] ?? at;
        const plan = this.planOf(planned, at, leafUse?.origins[at]);
        const isUnchanged = (isSame || leafUse?.carried[at]) && !kept?.blanks;
        const unchangedFrom = isUnchanged ? (planned.origin as FileColumn).firstLeaf + from : undefined;
        const fill = planned.fills?.[at];
        const same = { ...plan, unchangedFrom, content: { kind: "same" } } as const;
        if (isUnchanged && this.dropped === 0 && !fill) return same;
        const shredder = leafUse?.carried[at] ? undefined : own;
        if (shredder) {
          const listLengths = leaf.maxRepetitionLevel > 0 ? shredder.listLengths[at] : undefined;
          const content = this.encode(leaf, plan, shredder.leaves[at].view(), isGroup);
          return { ...plan, unchangedFrom, listLengths, content };
        }
        const { firstLeaf, leaves: origins } = planned.origin as FileColumn;
        const selection = {
          part: part as GroupPart,
          leaf: firstLeaf + from,
          column: origins[from],
          keep: this.dropped > 0 ? kept?.stored : undefined,
          fill,
        };
        if (planned.becomesOptional || kept?.blanks) {
          const plain = this.reshaped(selection, planned.becomesOptional, kept?.blanks);
          return { ...plan, unchangedFrom, content: this.encode(leaf, plan, plain, isGroup) };
        }
        const content = this.carry(leaf, plan, selection, isGroup);
        if (!content) return same;
        return {
          ...plan,
          unchangedFrom: this.chunks.selector.hasFilled ? undefined : unchangedFrom,
          content,
        };
      });
    });
    return this.payload.finish({
      rows,
      part: part && { ...part, records: undefined },
      isGroup,
      leaves,
    } satisfies BlockOutput);
  }

  private get chunks(): ChunkFactory {
    return (this.factory ??= new ChunkFactory(this.records));
  }

  /** `known` is the input's leaf at the same path, or -1, where that has been worked out. */
  private planOf({ column, origin }: PlannedColumn, at: number, known?: number): ChunkPlan {
    const from = known ?? (origin?.leaves.length === column.leaves.length ? at : -1);
    const { writeSpec } = this.conversion;
    const old =
      origin &&
      this.part?.chunks[origin.firstLeaf + Math.min(from < 0 ? at : from, origin.leaves.length - 1)]?.codec;
    const codec = old && !writeSpec.forcesCodec && isSupported(old) ? old : writeSpec.codec;
    const { element } = column.leaves[at];
    if (!column.isDictionary || element.type !== "BYTE_ARRAY") return { codec };
    const hasSource = origin && from >= 0 && sameLeafType(origin.leaves[from].element, element);
    return {
      codec,
      categories: {
        source: hasSource ? { leaf: origin.firstLeaf + from, column: origin.leaves[from] } : undefined,
      },
    };
  }

  /** The result is good until the next call. */
  private select(selection: Selection): PlainColumn {
    const builder = this.selected[Number(selection.column.maxRepetitionLevel > 0)];
    builder.clear();
    this.chunks.selector.select(selection, builder);
    return builder.view();
  }

  /** The same, with other levels than the input's. */
  private reshaped(
    selection: Selection,
    becomesOptional: boolean,
    blanks: KeptRecords["blanks"],
  ): PlainColumn {
    let plain = this.select(selection);
    if (becomesOptional) plain = { ...plain, definitions: plain.definitions.map((level) => level + 1) };
    return blanks ? withNulls(plain, blanks, selection.column.maxRepetitionLevel > 0) : plain;
  }

  /** A leaf whose values come from the input's chunk. Undefined if nothing changes, or another block does it. */
  private carry(
    column: ColumnDescriptor,
    plan: ChunkPlan,
    selection: Selection,
    isGroup: boolean,
  ): LeafContent | undefined {
    const { selector } = this.chunks;
    const { part, leaf, keep } = selection;
    if (!isGroup && !this.keepsAll) {
      const plain = this.select(selection);
      return keep || selector.hasFilled ? this.encode(column, plan, plain, false) : undefined;
    }
    // The parts of a large row group share out its leaves, so that each chunk is read and made by one thread.
    const row = Math.floor((this.fillsPassed++ * part.groupRows) / this.fillCount);
    if (!isGroup && (row < part.start || row >= part.start + part.rows)) return undefined;
    const whole = { ...selection, part: { ...part, start: 0, rows: part.groupRows } };
    if (!keep && !part.chunks[leaf].statistics?.null_count && !selector.wouldFill(whole)) return undefined;
    const writer = this.chunks.start(column, plan, part);
    const content = this.chunkOf(writer, selector.encode(whole, writer));
    return keep || selector.hasFilled ? content : undefined;
  }

  private chunkOf(writer: ChunkWriter, dataPages: Iterable<DataPage>): LeafContent {
    const { payload } = this;
    const pages = Array.from(dataPages, ({ bytes }) => payload.add(bytes));
    const { dictionaryPage, ...ending } = writer.finish();
    return { kind: "chunk", pages: [payload.add(dictionaryPage), ...pages], ending };
  }

  private encode(
    column: ColumnDescriptor,
    plan: ChunkPlan,
    plain: PlainColumn,
    isGroup: boolean,
  ): LeafContent {
    const { payload, part } = this;
    if (isGroup) {
      const writer = this.chunks.start(column, plan, part);
      return this.chunkOf(writer, writer.add(plain));
    }
    if (part && !plan.categories && plain.entries >= MIN_PAGE_ENTRIES) {
      const unindexed = this.chunks.start(column, plan, part).unindexedPages(plain);
      const pages = Array.from(unindexed, (page) => ({ ...page, bytes: payload.add(page.bytes) }));
      if (pages.length > 0) return { kind: "pages", pages };
    }
    const { entries, definitions, repetitions, values } = plain;
    return {
      kind: "plain",
      entries,
      parts: [payload.add(definitions), payload.add(repetitions), payload.add(values)],
    };
  }
}
