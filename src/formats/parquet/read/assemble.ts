import type { Assembly } from "./schema.js";

/** The entries that some records have in one leaf. */
export class LeafEntries {
  readonly definitions: number[] = [];
  readonly repetitions: number[] = [];
  /** In their stored form, and null for an entry that has none. */
  readonly values: unknown[] = [];
  next = 0;

  /** The repetition level of the next entry; 0 at the end. */
  depth(): number {
    return this.next < this.repetitions.length ? this.repetitions[this.next] : 0;
  }
}

export function leavesIn(assembly: Assembly): number[] {
  if (assembly.kind === "leaf") return [assembly.index];
  if (assembly.kind === "skipped") return [];
  return assembly.kind === "group" ? assembly.parts.flatMap(leavesIn) : leavesIn(assembly.inner);
}

/** The assembly of just the leaves that are `kept`. */
export function pruned(assembly: Assembly, kept: (leaf: number) => boolean): Assembly {
  if (!leavesIn(assembly).some(kept)) return { kind: "skipped" };
  if (assembly.kind === "group")
    return { ...assembly, parts: assembly.parts.map((part) => pruned(part, kept)) };
  return "inner" in assembly ? { ...assembly, inner: pruned(assembly.inner, kept) } : assembly;
}

/** A function that reads a column's next value, in its stored form. `outer` is the depth of the list around it. */
export function assembler(assembly: Assembly, leaves: readonly LeafEntries[], outer = 0): () => unknown {
  if (assembly.kind === "skipped") return () => null;
  if (assembly.kind === "group") {
    const parts = assembly.parts.map((part) => assembler(part, leaves, outer));
    return () => parts.map((part) => part());
  }
  const own = leavesIn(assembly).map((index) => leaves[index]);
  const [first] = own;
  if (assembly.kind === "leaf") return () => first.values[first.next++];

  const { level } = assembly;
  const inner = assembler(assembly.inner, leaves, assembly.kind === "repeated" ? assembly.depth : outer);
  // What is null or empty has one entry in every leaf below it. DuckDB gives a null array of fixed size one for each element.
  const absent = (): boolean => {
    if (first.definitions[first.next] >= level) return false;
    for (const leaf of own) for (leaf.next++; leaf.depth() > outer;) leaf.next++;
    return true;
  };
  if (assembly.kind === "optional") return () => (absent() ? null : inner());

  const { depth } = assembly;
  return () => {
    const items: unknown[] = [];
    if (absent()) return items;
    do items.push(inner());
    while (first.depth() === depth);
    return items;
  };
}
