import { logicalTypeOf, type ParquetField, sameFieldType } from "../field-tree.js";
import type { SchemaElement } from "../schema-element.js";
import {
  type InputFooter,
  pairNames,
  type PropertyEditor,
  propertyOf,
  UnreadableProperty,
} from "./changes.js";
import { itemsOf, membersOf, objectOf, stringOf, withItems, withMembers } from "./json-text.js";

export const SPARK_KEY = "org.apache.spark.sql.parquet.row.metadata";

/** Field metadata that says what the type is, and so does not outlive it. */
const STATES_TYPE = { __CHAR_VARCHAR_TYPE_STRING: undefined, __COLLATIONS: undefined };

/** For the children of a list and of a map: the member with the type, and the one that says if it may be null. */
const PARTS = {
  list: [["elementType", "containsNull"]],
  map: [["keyType"], ["valueType", "valueContainsNull"]],
} as const;

/** A field of an input, with the JSON that Spark has for it. */
interface Source {
  readonly field: ParquetField;
  readonly json: string;
}

/** Spark takes this property for the file's schema, so it would not see a column that is missing from it. */
export const editSpark: PropertyEditor = (value, { columns, inputs }) => {
  const own = new Map(
    inputs.map((input) => [input, input === inputs[0] ? fieldsIn(value) : sparkFieldsOf(input)]),
  );
  if (own.get(inputs[0])?.length !== inputs[0].schema[0].num_children) throw new UnreadableProperty();
  const fields = columns.map(({ field, origins }) => {
    const sources = origins.flatMap((origin): Source | [] => {
      const json = own.get(origin.input)?.[origin.index];
      return json === undefined ? [] : { field: origin.field, json };
    });
    return structField(field, sources.at(0));
  });
  return withFields(value, fields);
};

const fieldsIn = (struct: string | undefined): string[] => itemsOf(membersOf(struct).get("fields"));

const sparkFieldsOf = (input: InputFooter): string[] =>
  fieldsIn(propertyOf(input.key_value_metadata, SPARK_KEY));

const withFields = (struct: string, fields: readonly string[]): string =>
  withMembers(struct, { fields: withItems(membersOf(struct).get("fields"), fields) });

/** The type of each of an input's columns, as JSON. Empty unless Spark wrote it. */
export const sparkTypesOf = (input: InputFooter): (string | undefined)[] =>
  sparkFieldsOf(input).map((field) => membersOf(field).get("type"));

function structField(field: ParquetField, source: Source | undefined): string {
  if (!source) {
    const name = JSON.stringify(field.name);
    return objectOf(
      Object.entries({ name, type: sparkType(field), nullable: `${field.nullable}`, metadata: "{}" }),
    );
  }
  const members = membersOf(source.json);
  const [type, metadata] = [members.get("type"), members.get("metadata")];
  return withMembers(source.json, {
    ...(field.name !== source.field.name && { name: JSON.stringify(field.name) }),
    type: sparkType(field, type === undefined ? undefined : { field: source.field, json: type }),
    ...(field.nullable && !source.field.nullable && { nullable: "true" }),
    metadata: metadata && !sameFieldType(field, source.field) ? withMembers(metadata, STATES_TYPE) : metadata,
  });
}

function sparkType(field: ParquetField, source?: Source): string {
  const { kind, children } = field;
  const tag = kind === "list" ? "array" : kind;
  const isAlike = source?.json.startsWith("{") && stringOf(membersOf(source.json).get("type")) === tag;
  const old = isAlike && source?.field.kind === kind ? source : undefined;
  // That includes the types that Parquet has no word for, such as intervals and user-defined types.
  if (source && !old && sameFieldType(field, source.field)) return source.json;
  if (kind === "leaf") return JSON.stringify(leafType(field.element));
  const json = old?.json ?? `{"type":"${tag}"}`;
  const sourceAt = (place: number, text: string | undefined): Source | undefined =>
    old?.field.children[place] && text !== undefined
      ? { field: old.field.children[place], json: text }
      : undefined;
  if (kind === "struct") {
    const [places, fields] = [pairNames(children, old?.field.children ?? []), fieldsIn(json)];
    return withFields(
      json,
      children.map((child, at) => structField(child, sourceAt(places[at], fields[places[at]]))),
    );
  }
  const members = membersOf(json);
  const edits: Record<string, string> = {};
  PARTS[kind].forEach(([type, nullable], at) => {
    edits[type] = sparkType(children[at], sourceAt(at, members.get(type)));
    if (nullable && (children[at].nullable || !old)) edits[nullable] = `${children[at].nullable}`;
  });
  return withMembers(json, edits);
}

const SIGNED: Record<number, string> = { 8: "byte", 16: "short", 32: "integer", 64: "long" };
const UNSIGNED: Record<number, string> = { 8: "short", 16: "integer", 32: "long", 64: "decimal(20,0)" };

const PHYSICAL = {
  BOOLEAN: "boolean",
  INT32: "integer",
  INT64: "long",
  INT96: "timestamp",
  FLOAT: "float",
  DOUBLE: "double",
  BYTE_ARRAY: "binary",
  FIXED_LEN_BYTE_ARRAY: "binary",
};

function leafType(element: SchemaElement): string {
  const logical = logicalTypeOf(element);
  switch (logical?.type) {
    case "STRING":
    case "ENUM":
    case "JSON":
      return "string";
    case "DATE":
      return "date";
    case "INTEGER":
      return (logical.isSigned ? SIGNED : UNSIGNED)[logical.bitWidth] ?? "long";
    case "DECIMAL":
      return `decimal(${logical.precision},${logical.scale})`;
    case "TIMESTAMP":
      return logical.isAdjustedToUTC ? "timestamp" : "timestamp_ntz";
    default:
      return PHYSICAL[element.type ?? "BYTE_ARRAY"];
  }
}
