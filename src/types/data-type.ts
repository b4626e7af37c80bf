import { joinParts } from "../core/limits.js";

export type IntegerKind = "tinyint" | "smallint" | "int" | "bigint";

export type SimpleKind =
  | IntegerKind
  | "void"
  | "boolean"
  | "float"
  | "double"
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "untyped";

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

/** Spark's types, and `untyped` for a value that is kept as it came. Plain data, so it can cross threads. */
export type DataType =
  | { readonly kind: SimpleKind }
  | DecimalType
  | { readonly kind: "array"; readonly element: DataType }
  | { readonly kind: "map"; readonly key: DataType; readonly value: DataType }
  | { readonly kind: "struct"; readonly fields: readonly Field[] };

/**
 * A value in a running program. Its static type says which form it has:
 *
 * - null: `null`, whatever the type
 * - boolean, string: the same
 * - tinyint, smallint, int, float, double, date (days since 1970): `number`
 * - bigint, timestamp and timestamp_ntz (microseconds since 1970): `bigint`
 * - decimal: `Decimal`, at the type's scale
 * - binary: `Uint8Array`; array: an array; map: `Map`; struct: an array in field order
 * - untyped: see `Untyped`
 */
export type Value = unknown;

export const VOID: DataType = { kind: "void" };
export const BOOLEAN: DataType = { kind: "boolean" };
export const TINYINT: DataType = { kind: "tinyint" };
export const SMALLINT: DataType = { kind: "smallint" };
export const INT: DataType = { kind: "int" };
export const BIGINT: DataType = { kind: "bigint" };
export const FLOAT: DataType = { kind: "float" };
export const DOUBLE: DataType = { kind: "double" };
export const STRING: DataType = { kind: "string" };
export const BINARY: DataType = { kind: "binary" };
export const DATE: DataType = { kind: "date" };
export const TIMESTAMP: DataType = { kind: "timestamp" };
export const TIMESTAMP_NTZ: DataType = { kind: "timestamp_ntz" };
export const UNTYPED: DataType = { kind: "untyped" };

export const MAX_PRECISION = 38;

export const decimalType = (precision: number, scale: number): DecimalType => ({
  kind: "decimal",
  precision,
  scale,
});
export const arrayType = (element: DataType): DataType => ({ kind: "array", element });
export const mapType = (key: DataType, value: DataType): DataType => ({ kind: "map", key, value });
export const structType = (fields: readonly Field[]): DataType => ({ kind: "struct", fields });

export const isUntyped = (type: DataType): boolean => type.kind === "untyped";
export const isInteger = ({ kind }: DataType): boolean =>
  kind === "int" || kind === "bigint" || kind === "smallint" || kind === "tinyint";
export const isFloating = ({ kind }: DataType): boolean => kind === "float" || kind === "double";
export const isNumeric = (type: DataType): boolean =>
  isInteger(type) || isFloating(type) || type.kind === "decimal";
export const isTimestamp = ({ kind }: DataType): boolean => kind === "timestamp" || kind === "timestamp_ntz";
export const isComplex = ({ kind }: DataType): boolean =>
  kind === "array" || kind === "map" || kind === "struct";

/** The type as Spark's `typeof` spells it. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "map":
      return `map<${joinParts([typeName(type.key), typeName(type.value)])}>`;
    case "struct":
      return `struct<${joinParts(type.fields.map((field) => `${field.name}:${typeName(field.type)}`))}>`;
    default:
      return type.kind;
  }
}

export const sameType = (a: DataType, b: DataType): boolean => a === b || typeName(a) === typeName(b);
