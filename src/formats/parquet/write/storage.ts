import type { SchemaElement } from "hyparquet";
import { printName } from "../../../language/printer.js";
import type { DataType, DecimalType } from "../../../types/data-type.js";
import { programError } from "../../../core/errors.js";
import { type Leaf, leafOf } from "../leaves.js";
import type { LeafShape, NamedShape, Shape } from "../shape.js";

type Annotated = Omit<SchemaElement, "name">;

/** How a type is stored when no input says otherwise. */
export function defaultShape(type: DataType): Shape {
  switch (type.kind) {
    case "array":
      return { kind: "array", element: defaultShape(type.element) };
    case "map":
      return { kind: "map", key: defaultShape(type.key), value: defaultShape(type.value) };
    case "struct":
      return {
        kind: "struct",
        fields: type.fields.map(({ name, type }) => ({ name, shape: defaultShape(type) })),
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

/** The same shape, with the default storage for each leaf that `keeps` turns down. */
export function restored(shape: Shape, keeps: (leaf: Leaf) => boolean): Shape {
  switch (shape.kind) {
    case "leaf":
      return keeps(shape.leaf) ? shape : { ...defaultShape(shape.leaf.type), fieldId: shape.fieldId };
    case "array":
      return { ...shape, element: restored(shape.element, keeps) };
    case "map":
      return { ...shape, key: restored(shape.key, keeps), value: restored(shape.value, keeps) };
    case "struct":
      return {
        ...shape,
        fields: shape.fields.map((field) => ({ ...field, shape: restored(field.shape, keeps) })),
      };
  }
}

/** The file's schema, in which everything but a map's key may be null. */
export function schemaOf(
  columns: readonly NamedShape[],
  leaf: (shape: LeafShape) => SchemaElement,
): SchemaElement[] {
  const fields = (list: readonly NamedShape[]): SchemaElement[] => {
    const names = new Set<string>();
    return list.flatMap(({ name, shape }) => {
      if (names.has(name)) throw unwritable(`two columns or fields called ${printName(name)}`);
      names.add(name);
      return field(name, shape, "OPTIONAL");
    });
  };
  const field = (name: string, shape: Shape, repetition: "OPTIONAL" | "REQUIRED"): SchemaElement[] => {
    const own = { name, repetition_type: repetition, field_id: shape.fieldId };
    switch (shape.kind) {
      case "leaf":
        return [{ ...leaf(shape), ...own, num_children: undefined }];
      case "array":
        return [
          { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
          { name: "list", repetition_type: "REPEATED", num_children: 1 },
          ...field("element", shape.element, "OPTIONAL"),
        ];
      case "map":
        return [
          { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
          { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
          ...field("key", shape.key, "REQUIRED"),
          ...field("value", shape.value, "OPTIONAL"),
        ];
      case "struct":
        if (shape.fields.length === 0) throw unwritable(`${printName(name)}, a struct with no fields`);
        return [{ ...own, num_children: shape.fields.length }, ...fields(shape.fields)];
    }
  };
  return [{ name: "schema", num_children: columns.length }, ...fields(columns)];
}

export const unwritable = (what: string): Error =>
  programError("UNSUPPORTED_DATATYPE", `A Parquet file cannot hold ${what}.`, {
    hint: "Change the columns, or write another format with --to.",
  });
