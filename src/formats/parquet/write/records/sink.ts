import { js } from "../../../../codegen/code.js";
import { type ColumnWay, compileColumnWay } from "../../../../codegen/spans/column-way.js";
import type {
  HandleColumns,
  LoopContext,
  SinkCode,
  SinkLoop,
  SpanSink,
  SpanSource,
  TakenBatch,
} from "../../../../codegen/spans/span-parts.js";
import { NullfixError } from "../../../../core/errors.js";
import { type CellBatch, GONE } from "../../../../fills/batch/cell-batch.js";
import { typeCode } from "../../../../fills/batch/typed-cells.js";
import type { SpanKernel } from "../../../../kernel/kernel.js";
import type { SpanMemory } from "../../../../kernel/span-memory.js";
import type { RecordStep, Step } from "../../../../plan/logical/plan.js";
import { slotsUsed } from "../../../../plan/logical/steps.js";
import { isDatetime } from "../../../../types/cast/coercion.js";
import type { DataType } from "../../../../types/data-type.js";
import { formatFor } from "../../../../types/datetime/cell-dates.js";
import type { Settings } from "../../../../types/settings.js";
import type { Untyped } from "../../../../types/untyped/untyped.js";
import * as layout from "../../assembly/cells/layout.js";
import { cellStorageOf } from "../../cell-storage.js";
import type { Leaf } from "../../leaves.js";
import { widthOf } from "../../pages/plain.js";
import type { GroupPart } from "../../read/blocks.js";
import { MAX_WINDOW } from "../../read/spans/columns.js";
import { ParquetSource } from "../../read/spans/source.js";
import type { ParquetOutput, WrittenColumn } from "../columns.js";
import { constantFills } from "../constant-fills.js";
import { BlockEncoder } from "../groups/block-encoder.js";
import { addBatchColumn, type BatchColumn, isCopiedFromBatch } from "./batch-columns.js";
import { type FolderGuard, folderGuards } from "./folder-guards.js";

/** See ../../assembly/cells/columns.ts. */
interface ColumnKernel extends SpanKernel {
  writeColumns(columns: number, index: number, count: number, bare: number): number;
  writeColumn(
    column: number,
    handles: number,
    count: number,
    levels: number,
    out: number,
    limit: number,
  ): number;
  differ(first: number, second: number, count: number): number;
}

/** The kernel's lists take about this much together, so that they stay in the processor's cache. */
const ALL_LISTS = 1 << 19;
const MIN_LIST = 1 << 10;
const SLACK = 64;
/** The room for the values that one column has in a window. */
const WINDOW_ROOM = 1 << 20;

const DROPS_OR_INSERTS = new Set<Step["kind"]>(["filter", "dropna", "complete"]);

const LONGEST = 2n ** 63n - 1n;
const GREATEST: Readonly<Record<string, bigint | undefined>> = {
  tinyint: 127n,
  smallint: 32767n,
  int: 2n ** 31n - 1n,
  uint8: 255n,
  uint16: 65535n,
  uint32: 2n ** 32n - 1n,
  nanos: LONGEST / 1000n,
};

/** The integers that the kernel may store in a leaf. JavaScript decides on any other. */
function rangeOf({ form, type }: Leaf): [bigint, bigint] {
  const digits =
    type.kind === "decimal" && type.precision < 19 ? 10n ** BigInt(type.precision) - 1n : undefined;
  const greatest = GREATEST[form] ?? GREATEST[type.kind] ?? digits;
  if (form.startsWith("uint")) return [0n, greatest ?? LONGEST];
  return greatest === undefined ? [-LONGEST - 1n, LONGEST] : [-greatest, greatest];
}

const hasUsualSpelling = (type: DataType, settings: Settings): boolean =>
  !isDatetime(type) ||
  (formatFor(type, settings) === undefined && (type.kind !== "timestamp" || settings.timeZone === "UTC"));

/** Fills in what never changes of a column's description. One that is all JavaScript's is said to refuse nulls too. */
function describe(
  out: Buffer,
  { storage, leaves }: WrittenColumn,
  settings: Settings,
  parses: boolean,
): void {
  out.writeInt32LE(layout.OTHER, layout.STORAGE);
  out.writeInt32LE(1, layout.REQUIRED);
  if (storage?.kind !== "leaf") return;
  const [way, width] = [cellStorageOf(storage), widthOf(leaves[0].element)];
  const { type } = storage.leaf;
  if (way !== layout.BIG_ENDIAN || (width > 0 && width <= layout.MAX_WIDTH))
    out.writeInt32LE(way, layout.STORAGE);
  out.writeInt32LE(width, layout.WIDTH);
  // Every value of such a type fits, and is stored as a cell holds it.
  const isDirect =
    [layout.INT32, layout.INT64, layout.BYTE].includes(way) && !storage.leaf.form.startsWith("uint");
  if (isDirect && !parses) out.writeInt32LE(layout.DIRECT, layout.STORAGE);
  out.writeInt32LE(typeCode(type) ?? 0, layout.CODE);
  out.writeInt32LE(Number(leaves[0].maxDefinitionLevel === 0), layout.REQUIRED);
  out.writeInt32LE(Number(parses && hasUsualSpelling(type, settings)), layout.PARSES);
  const [least, greatest] = rangeOf(storage.leaf);
  out.writeBigInt64LE(least, layout.LEAST);
  out.writeBigInt64LE(greatest, layout.GREATEST);
}

/** Writes any source's records as Parquet. The kernel adds cells to short lists, which are moved to the block's columns. */
export class ParquetSink implements SpanSink<Uint8Array> {
  readonly slots: readonly number[];
  readonly steps: readonly RecordStep[];
  /** By column: its value, if that is neither null nor a handle. */
  private readonly values: Untyped[];
  private readonly block: BlockEncoder;
  private readonly guards: readonly FolderGuard[];
  private readonly spans: SpanMemory;
  private readonly offset: number;
  /** The size of a column's list of values, and of its list of levels. */
  private readonly listSize: number;
  private readonly levelCount: number;
  private readonly bare: number;
  private readonly columns: HandleColumns | undefined;
  /** For a program that can take a window a column at a time: its steps, and the address of room for one column. */
  private byColumn: { readonly way: ColumnWay; readonly room: number } | undefined;
  /** For a loop that would only pass on the cells of its batch. */
  private readonly batchColumns: readonly BatchColumn[] | undefined;
  /** How many records the block has had so far. */
  records = 0;

  constructor(conversion: ParquetOutput, source: SpanSource, { steps, loads, stop }: SinkLoop) {
    const { rules, columns } = source;
    this.columns = columns;
    const { spans, settings } = rules;
    this.spans = spans;
    const constants = constantFills(conversion, steps, loads);
    const keepsAll = stop && !conversion.plan.steps.some(({ kind }) => DROPS_OR_INSERTS.has(kind));
    this.block = new BlockEncoder(conversion, constants, keepsAll);
    this.steps = steps.filter((step) => !("slot" in step && constants.has(step.slot)));
    this.guards = folderGuards(conversion);
    const { computed } = this.block;
    for (const { slot, leafUse } of computed)
      if (leafUse && source instanceof ParquetSource) source.neededLeaves.set(slot, leafUse.needed);
    const used = slotsUsed(this.steps);
    const checked = [...constants].flatMap(([slot, fills]) =>
      used.has(slot) || (source as ParquetSource).onlyChecks(slot, fills.map(Boolean)) ? slot : [],
    );
    this.slots = [...[...computed, ...this.guards].map(({ slot }) => slot), ...checked];
    this.values = computed.map(() => null);
    this.bare = Number(rules.delimiter !== undefined);
    this.listSize = Math.max((ALL_LISTS / computed.length) & -SLACK, MIN_LIST);
    this.levelCount = this.listSize >> 3;
    this.offset = spans.keepRoom(this.levelsOf(computed.length));
    computed.forEach(({ column }, index) => {
      const start = this.address + index * layout.COLUMN_SIZE;
      describe(
        spans.bytes.subarray(start).fill(0, 0, layout.COLUMN_SIZE),
        column,
        settings,
        !spans.syntax.typed,
      );
    });
    spans.readsText = true;
    const isAllLoaded =
      spans.syntax.typed && this.steps.length === 0 && this.slots.length === computed.length;
    this.batchColumns = isAllLoaded && loads ? this.batchColumnsOf(loads) : undefined;
  }

  get address(): number {
    return this.spans.kept + this.offset;
  }

  emit(context: LoopContext): SinkCode {
    const { unit, slots, target } = context;
    const way =
      this.columns && this.guards.length === 0 ? compileColumnWay(context, this.columns) : undefined;
    this.byColumn = way && { way, room: this.spans.allocate(MAX_WINDOW + WINDOW_ROOM + SLACK * 2) };
    const { computed } = this.block;
    const [sink, block, values] = [this, this.block, this.values].map((value) => unit.refer(value));
    const routine = unit.refer((this.spans.kernel as ColumnKernel).writeColumns);
    const items = computed.map(({ slot }, index) => ({
      slot,
      index,
      word: (index * layout.COLUMN_SIZE) >> 2,
    }));
    const stores = slots.each(items, ({ held, initial, field }) => {
      const word = (offset: number): ReturnType<typeof js> =>
        js`words[columnWord + ${field("word")} + ${offset >> 2}]`;
      const store = js`${word(layout.HANDLE)} = typeof ${held} === "number" ? ${held} : ${held} == null ? 0 : (${values}[${field("index")}] = ${held}, ${layout.NO_HANDLE});`;
      return [store, this.block.canCopy ? js`${word(layout.CHANGED)} |= +(${held} !== ${initial});` : []];
    });
    const write = js`cell = ${routine}(columns, 0, ${computed.length}, ${this.bare});
if (cell >= 0) ${sink}.finishRecord(cell);`;
    return {
      prologue: js`const columns = ${sink}.address, columnWord = columns >> 2;`,
      write: [
        this.guards.map(({ slot, check }) => js`${unit.refer(check)}(${target.load(slots.at(slot))});`),
        computed.length > 0 ? [stores, write] : [],
      ],

      drop: js`${block}.drop(index);`,
      epilogue: js`${sink}.records = index;`,
    };
  }

  open(room: Uint8Array | undefined, data: unknown): void {
    this.block.open(data as GroupPart | undefined, room);
    this.records = 0;
    this.block.computed.forEach((_, index) => {
      this.set(index, layout.CHANGED, 0);
      this.empty(index);
    });
  }

  takeWindow(): number | undefined {
    const { byColumn, columns, spans } = this;
    const count = byColumn && columns?.records();
    if (!byColumn || !columns || count === undefined) return undefined;
    const { way, room } = byColumn;
    const { computed } = this.block;
    const kernel = spans.kernel as ColumnKernel;
    const uncount = way.run(spans.words, count);
    const values = room + MAX_WINDOW;
    for (const [index, { slot, shredder }] of computed.entries()) {
      const [handles, read] = [way.resultOf(slot) << 2, columns.wordOf(slot)];
      const column = this.address + index * layout.COLUMN_SIZE;
      const end = kernel.writeColumn(column, handles, count, room, values, values + WINDOW_ROOM);
      if (end === 0) {
        for (const done of computed.slice(0, index)) done.shredder.leaves[0].rollBack();
        uncount();
        return undefined;
      }
      this.drain(index);
      const [leaf] = shredder.leaves;
      leaf.mark();
      leaf.definitions.append(spans.bytes.subarray(room, room + count));
      leaf.values.append(spans.bytes.subarray(values, end));
      if (read === undefined || kernel.differ(handles, read << 2, count)) this.set(index, layout.CHANGED, 1);
    }
    this.records += count;
    return count;
  }

  takeBatch(batch: CellBatch, room: Uint8Array | undefined, data: unknown): TakenBatch | undefined {
    const { batchColumns, block } = this;
    if (!batchColumns) return undefined;
    const { offsets } = batch;
    block.open(data as GroupPart, room);
    let changed: (boolean | undefined)[];
    try {
      changed = batchColumns.map((column) => addBatchColumn(batch, column));
    } catch (error) {
      // The loop reports it, with its record.
      if (error instanceof NullfixError) return undefined;
      throw error;
    }
    if (changed.includes(undefined)) return undefined;
    let written = offsets.length;
    for (let index = offsets.indexOf(GONE); index >= 0; index = offsets.indexOf(GONE, index + 1), written--)
      block.drop(index);
    return { bytes: block.finish(offsets.length, (index) => changed[index] === true), written };
  }

  finish(stopped: boolean): Uint8Array {
    if (stopped) return new Uint8Array(0);
    this.block.computed.forEach((_, index) => this.drain(index));
    return this.block.finish(this.records, (index) => this.get(index, layout.CHANGED) !== 0);
  }

  /** Goes on with a record from the column at which the kernel stopped. If it throws, nothing of it is written. */
  finishRecord(index: number): void {
    const { computed } = this.block;
    const kernel = this.spans.kernel as ColumnKernel;
    try {
      for (; index >= 0; index = kernel.writeColumns(this.address, index, computed.length, this.bare)) {
        // The kernel may only have lacked room.
        if (this.drain(index)) continue;
        const handle = this.get(index, layout.HANDLE);
        computed[index].shredder.add(
          handle > 0 ? this.spans.load(handle) : handle < 0 ? this.values[index] : null,
        );
        index++;
      }
    } catch (error) {
      while (index > 0) this.rollBack(--index);
      throw error;
    }
  }

  private batchColumnsOf(loads: readonly number[]): BatchColumn[] | undefined {
    const columns = this.block.computed.map(({ slot, shredder }, index) => ({
      storage: this.get(index, layout.REQUIRED) ? layout.OTHER : this.get(index, layout.STORAGE),
      width: this.get(index, layout.WIDTH),
      code: this.get(index, layout.CODE),
      place: loads.indexOf(slot),
      shredder,
    }));
    return columns.every(({ storage, place }) => place >= 0 && isCopiedFromBatch(storage))
      ? columns
      : undefined;
  }

  private rollBack(index: number): void {
    const level = this.get(index, layout.NEXT_LEVEL);
    if (level === this.levelsOf(index)) return this.block.computed[index].shredder.rollBack();
    this.set(index, layout.NEXT_LEVEL, level - 1);
    this.set(index, layout.NEXT_VALUE, this.get(index, layout.LAST_VALUE));
  }

  /** Says whether the column's lists had anything. */
  private drain(index: number): boolean {
    const levels = this.levelsOf(index);
    if (this.get(index, layout.NEXT_LEVEL) === levels) return false;
    const [leaf] = this.block.computed[index].shredder.leaves;
    const listed = (start: number, end: number): Uint8Array =>
      this.spans.bytes.subarray(this.address + start, this.address + this.get(index, end));
    leaf.definitions.append(listed(levels, layout.NEXT_LEVEL));
    leaf.values.append(listed(levels + this.levelCount, layout.NEXT_VALUE));
    this.empty(index);
    return true;
  }

  private empty(index: number): void {
    const levels = this.levelsOf(index);
    const values = levels + this.levelCount;
    this.set(index, layout.NEXT_LEVEL, levels);
    this.set(index, layout.LEVELS_END, values);
    this.set(index, layout.NEXT_VALUE, values);
    this.set(index, layout.VALUES_END, values + this.listSize);
  }

  /** The descriptions come first, and then each column's levels and values. */
  private levelsOf(index: number): number {
    return this.values.length * layout.COLUMN_SIZE + index * (this.levelCount + this.listSize + SLACK);
  }

  private get(index: number, field: number): number {
    return this.spans.words[(this.address + index * layout.COLUMN_SIZE + field) >> 2];
  }

  private set(index: number, field: number, value: number): void {
    this.spans.words[(this.address + index * layout.COLUMN_SIZE + field) >> 2] = value;
  }
}
