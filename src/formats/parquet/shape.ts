import type { SchemaElement } from "hyparquet";
import { arrayType, type DataType, mapType, structType } from "../../types/data-type.js";
import type { Leaf } from "./leaves.js";

/**
 * How a column is stored. Its values have a stored form, which is plain data that survives `v8.serialize`:
 * a leaf as Parquet holds it, a list as an array, a map as an array of pairs, a struct as an array of fields.
 */
export type Shape = { readonly fieldId?: number } & (
  | { readonly kind: "leaf"; readonly leaf: Leaf; readonly element: SchemaElement }
  | { readonly kind: "array"; readonly element: Shape }
  | { readonly kind: "map"; readonly key: Shape; readonly value: Shape }
  | { readonly kind: "struct"; readonly fields: readonly NamedShape[] }
);

export type LeafShape = Shape & { readonly kind: "leaf" };

export interface NamedShape {
  readonly name: string;
  readonly shape: Shape;
}

export function typeOf(shape: Shape, leafType = (leaf: Leaf): DataType => leaf.type): DataType {
  switch (shape.kind) {
    case "leaf":
      return leafType(shape.leaf);
    case "array":
      return arrayType(typeOf(shape.element, leafType));
    case "map":
      return mapType(typeOf(shape.key, leafType), typeOf(shape.value, leafType));
    case "struct":
      return structType(shape.fields.map(({ name, shape }) => ({ name, type: typeOf(shape, leafType) })));
  }
}

export const isText = (shape: Shape): boolean => shape.kind === "leaf" && shape.leaf.form === "text";

export function leavesOf(shape: Shape): LeafShape[] {
  switch (shape.kind) {
    case "leaf":
      return [shape];
    case "array":
      return leavesOf(shape.element);
    case "map":
      return [...leavesOf(shape.key), ...leavesOf(shape.value)];
    case "struct":
      return shape.fields.flatMap((field) => leavesOf(field.shape));
  }
}

/** Changes a value that is not null. */
export type Converter = (value: never) => unknown;

export const orNull =
  (convert: Converter) =>
  (value: unknown): unknown =>
    value === null || value === undefined ? null : convert(value as never);
