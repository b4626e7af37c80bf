import { quoteForMessage } from "../../../core/errors.js";
import { damaged } from "../footer/errors.js";
import { ChunkReader, type PageDictionary } from "../pages/chunk-reader.js";
import type { PageMemory } from "../pages/memory.js";
import { storedReader, type StoredReader } from "../pages/plain.js";
import { leavesOf } from "../storage-type.js";
import { assembler, LeafEntries, pruned } from "./assemble.js";
import type { GroupPart } from "./blocks.js";
import type { FileColumn, KnownColumn } from "./schema.js";

/** Gives a column's values in JavaScript, some records at a time. */
export interface ColumnReader {
  /** Moves to a record of a block, counted from its first. */
  seek(part: GroupPart, index: number): void;
  read(records: number): unknown[];
}

class LeafReader {
  readonly chunk: ChunkReader;
  /** The entries of the dictionary that have been needed. */
  private known: { of?: PageDictionary; values: unknown[] } = { values: [] };

  constructor(
    private readonly memory: PageMemory,
    column: FileColumn["leaves"][number],
    private readonly readValue: StoredReader,
  ) {
    this.chunk = new ChunkReader(memory, column);
  }

  read(records: number): LeafEntries {
    const { chunk, memory } = this;
    const { maxDefinitionLevel: highest, maxRepetitionLevel } = chunk.column;
    const entries = new LeafEntries();
    for (let count; (count = chunk.read(records)) > 0; records -= chunk.started) {
      const values = this.values();
      const { bytes } = memory;
      for (let entry = 0, value = 0; entry < count; entry++) {
        const level = bytes[chunk.definitions + entry];
        entries.definitions.push(level);
        entries.values.push(level === highest ? values[value++] : null);
        if (maxRepetitionLevel > 0) entries.repetitions.push(bytes[chunk.repetitions + entry]);
      }
    }
    return entries;
  }

  private values(): unknown[] {
    const { chunk, readValue } = this;
    const { bytes, words } = this.memory;
    const list = words.subarray(chunk.list >> 2, (chunk.list >> 2) + chunk.present);
    const values = new Array<unknown>(list.length);
    if (!chunk.indexed) {
      for (let at = 0; at < list.length; at++) values[at] = readValue(bytes, list[at]);
      return values;
    }
    if (this.known.of !== chunk.dictionary)
      this.known = { of: chunk.dictionary, values: new Array(chunk.dictionary?.count ?? 0) };
    const indexes = list.slice();
    chunk.lookUp();
    for (let at = 0; at < list.length; at++)
      values[at] = this.known.values[indexes[at]] ??= readValue(bytes, list[at]);
    return values;
  }
}

/** Its values have the stored form that ../storage-type.ts describes, with null for the leaves that are not `needed`. */
export function storedColumn(
  memory: PageMemory,
  column: KnownColumn,
  needed?: readonly boolean[],
): ColumnReader {
  const storages = leavesOf(column.storage);
  const assembly = needed ? pruned(column.assembly, (leaf) => needed[leaf]) : column.assembly;
  const leaves = column.leaves.map((leaf, index) =>
    needed?.[index] === false
      ? undefined
      : new LeafReader(memory, leaf, storedReader(leaf.element, storages[index].leaf.form === "text")),
  );
  let file = "";
  return {
    seek(part, index) {
      file = part.file.name;
      leaves.forEach((reader, leaf) =>
        reader?.chunk.seek(part.file, part.chunks[column.firstLeaf + leaf], part.start + index),
      );
    },
    read(records) {
      const entries = leaves.map((leaf) => leaf?.read(records) ?? new LeafEntries());
      if (column.storage.kind === "leaf") return entries[0].values;
      const values = Array.from({ length: records }, assembler(assembly, entries));
      if (entries.every(({ next, definitions }) => next === definitions.length)) return values;
      throw damaged(file, `the parts of the column ${quoteForMessage(column.name)} do not fit together`);
    },
  };
}

/** It gives `marker` for each value that is not null, and reads only the levels of one leaf. Any type will do. */
export function presenceColumn(memory: PageMemory, column: FileColumn, marker: unknown): ColumnReader {
  const chunk = new ChunkReader(memory, column.leaves[0], true);
  const least = Number(column.tree.element.repetition_type === "OPTIONAL");
  const repeats = chunk.column.maxRepetitionLevel > 0;
  return {
    seek: (part, index) => chunk.seek(part.file, part.chunks[column.firstLeaf], part.start + index),
    read(records) {
      const values: unknown[] = [];
      for (let count; (count = chunk.read(records)) > 0; records -= chunk.started) {
        const { bytes } = memory;
        for (let entry = 0; entry < count; entry++)
          if (!repeats || bytes[chunk.repetitions + entry] === 0)
            values.push(bytes[chunk.definitions + entry] >= least ? marker : null);
      }
      return values;
    },
  };
}
