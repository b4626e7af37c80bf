import type { ColumnSource } from "hyparquet-writer";
import { type LeafStorage, leavesOf, type StoredField } from "../storage-type.js";

/** Values that are handed to hyparquet-writer as finished bytes, whose bounds it would misjudge. */
export const isOpaque = ({ leaf, element }: LeafStorage): boolean =>
  leaf.form === "int96" || (leaf.form === "decimal" && element.type === "BYTE_ARRAY");

/** One row group's values of a column, with the way in which hyparquet-writer should encode them. */
export function columnSource({ name, storage }: StoredField, data: unknown[]): ColumnSource {
  const leaves = leavesOf(storage);
  const source = { name, data, statistics: !leaves.some(isOpaque), offsetIndex: false };
  // Its dictionary would not tell -0 from 0.
  const floats = leaves.some(({ element }) => element.type === "FLOAT" || element.type === "DOUBLE");
  return floats && holdsNegativeZero(data) ? { ...source, encoding: "PLAIN" } : source;
}

function holdsNegativeZero(value: unknown): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return Object.is(value, -0);
  return (Array.isArray(value) ? value : Object.values(value)).some(holdsNegativeZero);
}
