// The ways in which a column gives the records of a window their handles. A handle is 0 for null, and negative for a
// value that JavaScript must be asked for.
import { typeCode } from "../../../../fills/batch/typed-cells.js";
import type { Untyped } from "../../../../types/untyped/untyped.js";
import * as layout from "../../assembly/cells/layout.js";
import { cellStorageOf } from "../../cell-storage.js";
import { BATCH, batchRoom, ChunkReader, type PageDictionary } from "../../pages/chunk-reader.js";
import { type DecodingKernel, type PageMemory, Region } from "../../pages/memory.js";
import { storedReader, widthOf } from "../../pages/plain.js";
import type { LeafStorage } from "../../storage-type.js";
import type { GroupPart } from "../blocks.js";
import type { ColumnReader } from "../column-reader.js";
import type { CellReader } from "../inputs.js";
import type { FileColumn } from "../schema.js";
import { cellBytes } from "./syntax.js";

/** See ../../assembly/cells/read.ts. */
export type CellKernel = DecodingKernel &
  Record<
    "textCells" | "numberCells" | "spreadCells" | "markPresent" | "clearMatches",
    (...args: number[]) => void
  > & { hasNegative(handles: number, count: number): number };

/** The cells of a larger dictionary of numbers would not stay in the processor's cache, so each window makes its own. */
const MAX_NUMBER_CELLS = 1 << 11;

/** The most records that a window has. */
export const MAX_WINDOW = BATCH * 4;

type Memory = PageMemory<CellKernel>;

export interface SpanColumn {
  open(part: GroupPart): void;
  /** How many records it can give at once. Cells lie in their page, so a window ends with that. */
  available(): number;
  /** Puts the handles of the next records at this address. */
  fill(handles: number, count: number): void;
  /** The value behind a negative handle, which the window's record at `index` has. */
  value(handle: number, index: number): Untyped;
}

function keep(memory: Memory, bytes: Uint8Array): number {
  const start = memory.allocate(bytes.length);
  memory.bytes.set(bytes, start);
  return start;
}

function lastingHandle(memory: Memory, bytes: Uint8Array): number {
  const [start, handle] = [keep(memory, bytes), memory.allocate(8) >> 2];
  memory.words.set([start - 1, start + bytes.length], handle);
  return handle;
}

/** Strings stay where they lie, and other values become typed cells. Those of a dictionary are made once. */
export function cellColumn(
  memory: Memory,
  column: FileColumn,
  storage: LeafStorage,
  read: CellReader,
  tokens: readonly Uint8Array[],
): SpanColumn {
  const { kernel } = memory;
  const [leaf] = column.leaves;
  const chunk = new ChunkReader(memory, leaf, false, batchRoom(memory, MAX_WINDOW));
  const [way, width, code = 0] = [cellStorageOf(storage), widthOf(leaf.element), typeCode(storage.leaf.type)];
  const isText = way === layout.TEXT;
  const readStored = storedReader(leaf.element, isText);
  const nulls = tokens.map((token) => ({ start: keep(memory, token), size: token.length }));
  const [cells, dictionaryCells, table] = [0, 0, 0].map(() => new Region(memory));
  let known: PageDictionary | undefined;

  function toHandles(list: number, count: number, region: Region): void {
    const out = region.reserve(count * (isText ? 8 : layout.CELL_SIZE));
    if (isText) kernel.textCells(list, count, out);
    else kernel.numberCells(list, count, out, way, width, code);
    for (const { start, size } of nulls) kernel.clearMatches(list, count, start, size, Number(isText));
  }

  return {
    open: (part) => chunk.seek(part.file, part.chunks[column.firstLeaf], part.start),
    available: () => chunk.available(),
    fill(handles, count) {
      chunk.read(count);
      const { dictionary, indexed, list } = chunk;
      const hasCells =
        indexed && dictionary !== undefined && (isText || dictionary.count <= MAX_NUMBER_CELLS);
      if (hasCells && dictionary !== known) {
        const copy = table.reserve(dictionary.count * 4);
        memory.bytes.copyWithin(copy, dictionary.table, dictionary.table + dictionary.count * 4);
        toHandles(copy, dictionary.count, dictionaryCells);
        known = dictionary;
      }
      if (indexed) chunk.lookUp(hasCells ? table.address : undefined);
      if (!hasCells) toHandles(list, chunk.present, cells);
      kernel.spreadCells(list, chunk.definitions, count, leaf.maxDefinitionLevel, handles);
    },
    value: (handle) => read(readStored(memory.bytes, -handle)),
  };
}

/** For a column outside any list that is only tested for null. All its values have one handle. */
export function levelColumn(memory: Memory, column: FileColumn): SpanColumn {
  const chunk = new ChunkReader(memory, column.leaves[0], true, batchRoom(memory, MAX_WINDOW));
  const least = Number(column.tree.element.repetition_type === "OPTIONAL");
  const marker = lastingHandle(memory, new Uint8Array(0));
  return {
    open: (part) => chunk.seek(part.file, part.chunks[column.firstLeaf], part.start),
    available: () => chunk.available(),
    fill: (handles, count) =>
      memory.kernel.markPresent(marker, chunk.definitions, chunk.read(count), least, handles),
    value: () => null,
  };
}

/** For values that cannot be cells. */
export function objectColumn(memory: Memory, reader: ColumnReader, read: CellReader): SpanColumn {
  let values: unknown[] = [];
  return {
    open: (part) => reader.seek(part, 0),
    available: () => BATCH,
    fill(handles, count) {
      values = reader.read(count);
      const { words } = memory;
      for (let index = 0; index < count; index++)
        words[(handles >> 2) + index] = values[index] === null ? 0 : layout.NO_HANDLE;
    },
    value: (_, index) => read(values[index]),
  };
}

/** Gives only nulls, unless one of these leaves has text that is not UTF-8. Then it gives the `values`, which fail there. */
export function checkedColumn(
  memory: Memory,
  column: FileColumn,
  leaves: readonly number[],
  values: SpanColumn,
): SpanColumn {
  const { kernel } = memory;
  const chunks = leaves.map((leaf) => new ChunkReader(memory, column.leaves[leaf]));
  const scratch = new Region(memory);
  let isSound = true;

  function areUtf8(list: number, count: number): boolean {
    const handles = scratch.reserve(count * 12);
    memory.bytes.copyWithin(handles, list, list + count * 4);
    kernel.textCells(handles, count, handles + count * 4);
    return !kernel.hasNegative(handles, count);
  }

  function isAllUtf8(chunk: ChunkReader, leaf: number, part: GroupPart): boolean {
    const stored = part.chunks[column.firstLeaf + leaf];
    chunk.seek(part.file, stored, part.start);
    for (let left = part.rows; chunk.read(left) > 0; left -= chunk.started)
      if (!chunk.indexed && !areUtf8(chunk.list, chunk.present)) return false;
    return !chunk.dictionary || areUtf8(chunk.dictionary.table, chunk.dictionary.count);
  }

  return {
    open(part) {
      isSound = chunks.every((chunk, at) => isAllUtf8(chunk, leaves[at], part));
      if (!isSound) values.open(part);
    },
    available: () => (isSound ? BATCH : values.available()),
    fill: (handles, count) =>
      isSound ? void memory.words.fill(0, handles >> 2, (handles >> 2) + count) : values.fill(handles, count),
    value: values.value,
  };
}

/** For a folder's column, and one that this input lacks. If `read` fails, it does so for each record. */
export function constantColumn(memory: Memory, read: CellReader): SpanColumn {
  let handle = layout.NO_HANDLE;
  try {
    const value = read(undefined);
    const bytes = cellBytes(value);
    handle = value === null ? 0 : bytes ? lastingHandle(memory, bytes) : handle;
  } catch {
    // `value` reports it.
  }
  return {
    open() {},
    available: () => BATCH,
    fill: (handles, count) => void memory.words.fill(handle, handles >> 2, (handles >> 2) + count),
    value: () => read(undefined),
  };
}
