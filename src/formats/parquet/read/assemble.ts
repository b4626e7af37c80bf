import type { ColumnChunkReader } from "./pages.js";
import type { Assembly } from "./schema.js";

/** About how many bytes of values have been read, by which blocks are kept small. */
export interface ByteCounter {
  bytes: number;
}

const VALUE_SIZE = 8;

const sizeOf = (value: unknown): number =>
  VALUE_SIZE + (typeof value === "string" || value instanceof Uint8Array ? value.length : 0);

function indexesOf(assembly: Assembly): number[] {
  if (assembly.kind === "leaf") return [assembly.index];
  return assembly.kind === "group" ? assembly.parts.flatMap(indexesOf) : indexesOf(assembly.inner);
}

/** A function that reads a column's next value, in its stored form. */
export function assembler(
  assembly: Assembly,
  cursorAt: (index: number) => ColumnChunkReader,
  counter: ByteCounter,
): () => unknown {
  if (assembly.kind === "group") {
    const parts = assembly.parts.map((part) => assembler(part, cursorAt, counter));
    return () => parts.map((part) => part());
  }
  const cursors = indexesOf(assembly).map(cursorAt);
  const [first] = cursors;
  if (assembly.kind === "leaf") {
    return () => {
      const value = first.take();
      counter.bytes += sizeOf(value);
      return value;
    };
  }
  const inner = assembler(assembly.inner, cursorAt, counter);
  const { level } = assembly;
  // What is null or empty has one entry in every leaf below it.
  const absent = (): boolean => {
    if (first.level() >= level) return false;
    for (const cursor of cursors) cursor.take();
    counter.bytes += VALUE_SIZE;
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
