import { fieldsOf, logicalTypeOf, type ParquetField, sameFieldType } from "../field-tree.js";
import type { FileMetaData, KeyValue } from "../file-metadata.js";
import type { SchemaElement } from "../schema-element.js";
import { columnDescriptors, schemaTree } from "../schema-tree.js";
import { decodeText } from "../thrift/lossless-text.js";

/** As much of an input's footer as its properties depend on. */
export type InputFooter = Pick<FileMetaData, "schema" | "num_rows" | "key_value_metadata">;

/** What was seen of one leaf in the chunks that were encoded, rather than copied. */
export interface LeafValues {
  /** The entries of its dictionary pages, if Arrow reads it as a dictionary of text. */
  readonly dictionary?: ReadonlySet<string>;
  /** For each list around it, from the outermost, the lengths that it has when it is not null. Two are enough. */
  readonly listLengths?: readonly ReadonlySet<number>[];
}

/** What the writer knows of a file once it has written the last row. */
export interface WrittenFile {
  /** The Parquet inputs whose records it holds, in order. */
  readonly inputs: readonly InputFooter[];
  readonly schema: readonly SchemaElement[];
  readonly rows: number;
  /** The columns that the program writes. */
  readonly written: ReadonlySet<string>;
  /** The inputs' name for each column that has another now. */
  readonly renamed?: ReadonlyMap<string, string>;
  /** By the leaf's place in a row group. */
  readonly leaves: readonly (LeafValues | undefined)[];
}

/** A column of one input. */
export interface ColumnOrigin {
  readonly input: InputFooter;
  readonly index: number;
  readonly field: ParquetField;
}

export interface ColumnChange {
  readonly field: ParquetField;
  /** What the inputs call it. Undefined for a new column that has taken the name of one that is renamed. */
  readonly oldName: string | undefined;
  /** The columns of that name in the inputs, but for those of the null type if any has another. */
  readonly origins: readonly ColumnOrigin[];
  /** Whether the first input has it, with this type. */
  readonly isKept: boolean;
  readonly isWritten: boolean;
  /** What was seen of the first leaf of this column, or of a part of it. */
  valuesOf(part: ParquetField): LeafValues | undefined;
}

/** How a written file differs from its first input. */
export interface Changes {
  readonly inputs: readonly InputFooter[];
  readonly rows: number;
  readonly columns: readonly ColumnChange[];
  /** Whether no column is added, dropped, moved or of another type. */
  readonly hasSameColumns: boolean;
  note(message: string): void;
}

/** Gives a property's new value, which is the old one if that is still true. Undefined removes it. */
export type PropertyEditor = (value: string, changes: Changes) => string | undefined;

export const keepsName = ({ field, oldName }: ColumnChange): boolean => field.name === oldName;

/** A property that is not what its name promises. */
export class UnreadableProperty extends Error {}

export function propertyOf(properties: readonly KeyValue[] | undefined, key: string): string | undefined {
  const value = properties?.find((property) => property.key === key)?.value;
  return value && decodeText(value);
}

/** For each of `names`, where it stands among `own`, or -1. Equal names pair off in order. */
export function pairNames(
  names: readonly { name: string | undefined }[],
  own: readonly { name: string }[],
): number[] {
  const free = new Map<string | undefined, number[]>();
  own.forEach(({ name }, index) => free.get(name)?.push(index) ?? free.set(name, [index]));
  return names.map(({ name }) => free.get(name)?.shift() ?? -1);
}

export function findChanges(
  { inputs, schema, rows, written, renamed = new Map(), leaves }: WrittenFile,
  note: Changes["note"],
): Changes {
  // The elements are copied, so that each leaf has one of its own.
  const elements = schema.map((element) => ({ ...element }));
  const fields = fieldsOf(elements);
  const taken = new Set(renamed.values());
  const oldNames = fields.map(({ name }) => ({
    name: renamed.get(name) ?? (taken.has(name) ? undefined : name),
  }));
  const origins = fields.map((): ColumnOrigin[] => []);
  for (const input of inputs) {
    const own = fieldsOf(input.schema);
    pairNames(oldNames, own).forEach(
      (index, at) => index >= 0 && origins[at].push({ input, index, field: own[index] }),
    );
  }
  const seen = new Map(
    columnDescriptors(schemaTree(elements)).map(({ element }, at) => [element, leaves[at]]),
  );
  const valuesOf = (part: ParquetField): LeafValues | undefined =>
    part.children.length > 0 ? valuesOf(part.children[0]) : seen.get(part.element);
  const columns = fields.map((field, at): ColumnChange => {
    const typed = origins[at].filter((origin) => logicalTypeOf(origin.field.element)?.type !== "NULL");
    const first = origins[at].at(0);
    return {
      field,
      oldName: oldNames[at].name,
      origins: typed.length > 0 ? typed : origins[at],
      isKept: first?.input === inputs[0] && sameFieldType(first.field, field),
      isWritten: written.has(field.name),
      valuesOf,
    };
  });
  const hasSameColumns =
    columns.length === inputs[0].schema[0].num_children &&
    renamed.size === 0 &&
    columns.every(({ isKept }, at) => isKept && origins[at][0].index === at);
  return { inputs, rows, columns, hasSameColumns, note };
}
