import { dataError, quoteForMessage } from "../../../../core/errors.js";
import { isTimestamp, isUntyped, sameType, STRING } from "../../../../types/data-type.js";
import type { Settings } from "../../../../types/settings.js";
import { columnReader } from "../../../../types/untyped/declared.js";
import { looseTextOf } from "../../../../types/untyped/text.js";
import { Typed, type Untyped } from "../../../../types/untyped/untyped.js";
import { PlainBuilder } from "../../pages/plain.js";
import { leavesIn, pruned } from "../../read/assemble.js";
import { inColumn } from "../../read/inputs.js";
import { typeWithNanosAsText } from "../../read/nanoseconds.js";
import { type Assembly, readSchema } from "../../read/schema.js";
import { leavesOf, type StorageType } from "../../storage-type.js";
import type { WrittenColumn } from "../columns.js";
import { inferredReader } from "../type-inference.js";
import { toStored } from "./to-stored.js";

type Shred = (stored: unknown, definition: number, repetition: number) => void;

/** Takes a column's values apart, into the levels and the values of its leaves. */
export class Shredder {
  readonly leaves: readonly PlainBuilder[];
  /** For each leaf and each list around it, some of the lengths that the list has had, as `LeafValues` wants them. */
  readonly listLengths: readonly Set<number>[][];
  private readonly store: (value: Untyped) => unknown;
  private readonly shred: Shred;

  /** With `fromParquet`, text among timestamps is one that has nanoseconds. The leaves that are `carried` get nothing. */
  constructor(
    private readonly column: WrittenColumn,
    settings: Settings,
    fromParquet: boolean,
    carried?: readonly boolean[],
  ) {
    const { storage, tree, type } = column;
    this.leaves = column.leaves.map((leaf) => new PlainBuilder(leaf.element, leaf.maxRepetitionLevel > 0));
    this.listLengths = column.leaves.map((leaf) =>
      Array.from({ length: leaf.maxRepetitionLevel }, () => new Set()),
    );
    const [own] = readSchema({ element: { name: "" }, children: [tree] });
    if (storage === undefined || own.refused !== undefined) {
      // Such a column comes here only from an input that lacks it.
      this.store = () => null;
      this.shred = () => this.leaves.forEach((leaf) => leaf.addLevels(0, 0));
      return;
    }
    const [read, store] = [
      valueReader(column, storage, settings, fromParquet),
      toStored(storage, type, settings),
    ];
    this.store = (value) => store(read(value));
    this.shred = this.shredder(carried ? pruned(own.assembly, (leaf) => !carried[leaf]) : own.assembly);
  }

  clear(): void {
    for (const leaf of this.leaves) leaf.clear();
    for (const lengths of this.listLengths.flat()) lengths.clear();
  }

  /** If it throws, nothing has been added. */
  add(value: Untyped): void {
    for (const leaf of this.leaves) leaf.mark();
    try {
      this.shred(this.store(value ?? null), 0, 0);
    } catch (error) {
      this.rollBack();
      throw inColumn(error, this.column.name);
    }
  }

  /** Takes back the last `add`. */
  rollBack(): void {
    for (const leaf of this.leaves) leaf.rollBack();
  }

  private shredder(assembly: Assembly): Shred {
    if (assembly.kind === "skipped") return () => {};
    if (assembly.kind === "leaf") {
      const leaf = this.leaves[assembly.index];
      return (stored, definition, repetition) => {
        leaf.addValue(stored ?? refuseNull());
        leaf.addLevels(definition, repetition);
      };
    }
    if (assembly.kind === "group") {
      const parts = assembly.parts.map((part) => this.shredder(part));
      return (stored, definition, repetition) =>
        parts.forEach((part, at) =>
          part(((stored ?? refuseNull()) as unknown[])[at], definition, repetition),
        );
    }
    const [inner, { level }] = [this.shredder(assembly.inner), assembly];
    const leaves = leavesIn(assembly).map((index) => this.leaves[index]);
    const absent = (definition: number, repetition: number): void => {
      for (const leaf of leaves) leaf.addLevels(definition, repetition);
    };
    if (assembly.kind === "optional")
      return (stored, definition, repetition) =>
        stored === null ? absent(definition, repetition) : inner(stored, level, repetition);
    const lengths = this.listLengths[leavesIn(assembly)[0]][assembly.depth - 1];
    return (stored, definition, repetition) => {
      const items = (stored ?? refuseNull()) as unknown[];
      if (lengths.size < 2) lengths.add(items.length);
      if (items.length === 0) absent(definition, repetition);
      for (let at = 0; at < items.length; at++)
        inner(items[at], level, at === 0 ? repetition : assembly.depth);
    };
  }
}

function refuseNull(): never {
  throw dataError("NOT_NULL_ASSERT_VIOLATION", "It has a null where the output's schema requires a value.", {
    hint: "To have the column stored in the usual way, declare its type with --schema.",
  });
}

function valueReader(
  { output, type }: WrittenColumn,
  storage: StorageType,
  settings: Settings,
  fromParquet: boolean,
): (value: Untyped) => unknown {
  if (isUntyped(output.type)) return inferredReader(type, settings);
  const read = columnReader(type, settings);
  if (!fromParquet || !leavesOf(storage).some(({ leaf }) => isTimestamp(leaf.type))) return read;

  // Timestamps with nanoseconds come as text, which `read` would cut.
  const spelled = typeWithNanosAsText(storage);
  return (value) => {
    const own = typeof value === "string" ? STRING : value instanceof Typed ? value.type : type;
    // A fill that widens a column leaves its cells as they are.
    if (sameType(own, type) || (isTimestamp(type) && own.kind !== "string")) return read(value);
    if (sameType(own, spelled)) return value instanceof Typed ? value.value : value;
    const text = quoteForMessage(looseTextOf(value, settings));
    throw dataError("PRECISION_LOSS", `${text} has nanoseconds, which the first input's storage lacks.`, {
      hint: "Name this input first, or declare the column with --schema to allow the cut to microseconds.",
    });
  };
}
