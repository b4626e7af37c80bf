import type { SchemaElement } from "hyparquet";
import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import type { DataType, DecimalType } from "../../../types/data-type.js";
import { type Leaf, leafOf } from "../leaves.js";
import type { LeafStorage, StorageType, StoredField } from "../storage-type.js";

type Annotated = Omit<SchemaElement, "name">;

/** How a type is stored when no input says otherwise. */
export function defaultStorage(type: DataType): StorageType {
  switch (type.kind) {
    case "array":
      return { kind: "array", element: defaultStorage(type.element) };
    case "map":
      return { kind: "map", key: defaultStorage(type.key), value: defaultStorage(type.value) };
    case "struct":
      return {
        kind: "struct",
        fields: type.fields.map(({ name, type }) => ({ name, storage: defaultStorage(type) })),
      };
    default: {
      const element = { name: "", ...(type.kind === "decimal" ? decimalElement(type) : ELEMENTS[type.kind]) };
      return { kind: "leaf", leaf: leafOf(element) as Leaf, element };
    }
  }
}

const TEXT: Annotated = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };

const ELEMENTS = {
  // Spark cannot read Parquet's null type.
  void: TEXT,
  untyped: TEXT,
  string: TEXT,
  boolean: { type: "BOOLEAN" },
  tinyint: { type: "INT32", converted_type: "INT_8" },
  smallint: { type: "INT32", converted_type: "INT_16" },
  int: { type: "INT32" },
  bigint: { type: "INT64" },
  float: { type: "FLOAT" },
  double: { type: "DOUBLE" },
  binary: { type: "BYTE_ARRAY" },
  date: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  timestamp: {
    type: "INT64",
    converted_type: "TIMESTAMP_MICROS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" },
  },
  timestamp_ntz: {
    type: "INT64",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MICROS" },
  },
} satisfies Record<string, Annotated>;

function decimalElement({ precision, scale }: DecimalType): Annotated {
  const bytes = Math.ceil((precision * Math.log2(10) + 1) / 8);
  return {
    ...(precision <= 18
      ? { type: precision <= 9 ? "INT32" : "INT64" }
      : { type: "FIXED_LEN_BYTE_ARRAY", type_length: bytes }),
    converted_type: "DECIMAL",
    logical_type: { type: "DECIMAL", precision, scale },
    precision,
    scale,
  };
}

/** The same storage type, with the default storage for each leaf that `keeps` turns down. */
export function withDefaultLeaves(storage: StorageType, keeps: (leaf: Leaf) => boolean): StorageType {
  switch (storage.kind) {
    case "leaf":
      return keeps(storage.leaf)
        ? storage
        : { ...defaultStorage(storage.leaf.type), fieldId: storage.fieldId };
    case "array":
      return { ...storage, element: withDefaultLeaves(storage.element, keeps) };
    case "map":
      return {
        ...storage,
        key: withDefaultLeaves(storage.key, keeps),
        value: withDefaultLeaves(storage.value, keeps),
      };
    case "struct":
      return {
        ...storage,
        fields: storage.fields.map((field) => ({
          ...field,
          storage: withDefaultLeaves(field.storage, keeps),
        })),
      };
  }
}

/** The file's schema, in which everything but a map's key may be null. */
export function schemaOf(
  columns: readonly StoredField[],
  leaf: (storage: LeafStorage) => SchemaElement,
): SchemaElement[] {
  const fields = (list: readonly StoredField[]): SchemaElement[] => {
    const names = new Set<string>();
    return list.flatMap(({ name, storage }) => {
      if (names.has(name)) throw unwritable(`two columns or fields called ${printName(name)}`);
      names.add(name);
      return field(name, storage, "OPTIONAL");
    });
  };
  const field = (
    name: string,
    storage: StorageType,
    repetition: "OPTIONAL" | "REQUIRED",
  ): SchemaElement[] => {
    const own = { name, repetition_type: repetition, field_id: storage.fieldId };
    switch (storage.kind) {
      case "leaf":
        return [{ ...leaf(storage), ...own, num_children: undefined }];
      case "array":
        return [
          { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
          { name: "list", repetition_type: "REPEATED", num_children: 1 },
          ...field("element", storage.element, "OPTIONAL"),
        ];
      case "map":
        return [
          { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
          { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
          ...field("key", storage.key, "REQUIRED"),
          ...field("value", storage.value, "OPTIONAL"),
        ];
      case "struct":
        if (storage.fields.length === 0) throw unwritable(`${printName(name)}, a struct with no fields`);
        return [{ ...own, num_children: storage.fields.length }, ...fields(storage.fields)];
    }
  };
  return [{ name: "schema", num_children: columns.length }, ...fields(columns)];
}

export const unwritable = (what: string): Error =>
  programError("UNSUPPORTED_DATATYPE", `A Parquet file cannot hold ${what}.`, {
    hint: "Change the columns, or write another format with --to.",
  });
