import type { ColumnSource } from "hyparquet-writer";
import { type LeafShape, leavesOf, type NamedShape } from "./shape.js";

const SAMPLE_SIZE = 1000;

/** Values that are handed to hyparquet-writer as finished bytes, whose bounds it would misjudge. */
export const isOpaque = ({ leaf, element }: LeafShape): boolean =>
  leaf.form === "int96" || (leaf.form === "decimal" && element.type === "BYTE_ARRAY");

/** One row group's values of a column, with the way in which hyparquet-writer should encode them. */
export function columnSource({ name, shape }: NamedShape, data: unknown[]): ColumnSource {
  const leaves = leavesOf(shape);
  const source = { name, data, statistics: !leaves.some(isOpaque), offsetIndex: false };
  // Its dictionary would not tell -0 from 0.
  const floats = leaves.some(({ element }) => element.type === "FLOAT" || element.type === "DOUBLE");
  if (floats && holdsNegativeZero(data)) return { ...source, encoding: "PLAIN" };
  if (shape.kind !== "leaf" || shape.leaf.form !== "text" || !isVaried(data)) return source;
  return { ...source, encoding: "PLAIN", data: encoded(data as (string | null)[]) };
}

function holdsNegativeZero(value: unknown): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return Object.is(value, -0);
  return (Array.isArray(value) ? value : Object.values(value)).some(holdsNegativeZero);
}

/** Whether the values repeat too seldom for a dictionary to pay. */
function isVaried(data: readonly unknown[]): boolean {
  const step = Math.ceil(data.length / SAMPLE_SIZE);
  const sample = data.filter((value, index) => index % step === 0 && value !== null);
  return new Set(sample).size > sample.length * 0.9;
}

/** Views of one buffer. hyparquet-writer would make a buffer for each string, which is slow to collect. */
function encoded(texts: readonly (string | null)[]): (Uint8Array | null)[] {
  const memory = Buffer.allocUnsafeSlow(texts.reduce((size, text) => size + (text?.length ?? 0) * 3, 0));
  const { buffer } = memory;
  let end = 0;
  return texts.map((text) => {
    if (text === null) return null;
    const start = end;
    end += memory.write(text, start);
    return new Uint8Array(buffer, start, end - start);
  });
}
