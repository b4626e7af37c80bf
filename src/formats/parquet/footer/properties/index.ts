import { quoteForMessage } from "../../../../core/errors.js";
import type { KeyValue } from "../file-metadata.js";
import { fieldsOf } from "../field-tree.js";
import { decodeText, encodeText } from "../thrift/lossless-text.js";
import { defaultField } from "./arrow/default-field.js";
import { arrowEditor } from "./arrow/edit.js";
import {
  ARROW_KEY,
  type ArrowField,
  arrowFieldOf,
  arrowMessageOf,
  childrenOf,
  encodeMessage,
} from "./arrow/schema.js";
import {
  type Changes,
  findChanges,
  type InputFooter,
  keepsName,
  type PropertyEditor,
  UnreadableProperty,
  type WrittenFile,
} from "./changes.js";
import { editGeo } from "./geo.js";
import { membersOf, withMembers } from "./json-text.js";
import { PANDAS_KEY } from "./pandas-index.js";
import { categoricalColumns, editPandas } from "./pandas.js";
import { editSpark, SPARK_KEY } from "./spark.js";

export type { InputFooter, LeafValues, WrittenFile } from "./changes.js";

/** Hugging Face's datasets describe columns by name, and infer the ones that have no description. */
const editHuggingFace: PropertyEditor = (value, { columns }) => {
  const info = membersOf(value).get("info");
  const features = membersOf(info).get("features");
  if (info === undefined || features === undefined) return value;
  const kept = new Set(
    columns.flatMap((column) => (column.isKept && keepsName(column) ? column.field.name : [])),
  );
  const stale = [...membersOf(features).keys()].filter((name) => !kept.has(name));
  const edited = withMembers(features, Object.fromEntries(stale.map((name) => [name, undefined])));
  return withMembers(value, { info: withMembers(info, { features: edited }) });
};

/** For a second schema in a language that is not edited here. Its readers fall back on Parquet's own. */
const cannotEdit: PropertyEditor = () => {
  throw new UnreadableProperty();
};

/** The properties that say something about columns or rows. Any other is kept as it is. */
const EDITORS = new Map<string, PropertyEditor>([
  [ARROW_KEY, arrowEditor((key, value, changes) => (key === ARROW_KEY ? value : edit(key, value, changes)))],
  [PANDAS_KEY, editPandas],
  [SPARK_KEY, editSpark],
  ["geo", editGeo],
  ["huggingface", editHuggingFace],
  ["parquet.avro.schema", cannotEdit],
  ["avro.schema", cannotEdit],
  ["iceberg.schema", cannotEdit],
  ["parquet.proto.descriptor", cannotEdit],
  ["thrift.descriptor", cannotEdit],
  ["pig.schema", cannotEdit],
]);

function edit(key: string, value: string, changes: Changes): string | undefined {
  const editor = EDITORS.get(key);
  try {
    return editor ? editor(value, changes) : value;
  } catch (error) {
    if (!(error instanceof UnreadableProperty)) throw error;
    if (changes.hasSameColumns) return value;
    changes.note(
      `The Parquet property ${quoteForMessage(key)} describes the old columns and cannot be edited, so it is left out.`,
    );
    return undefined;
  }
}

/** The first input's properties. If only a later input has an Arrow schema, one is added for its columns' sake. */
function withArrowSchema(inputs: readonly InputFooter[]): readonly KeyValue[] | undefined {
  const [{ key_value_metadata: own, schema }] = inputs;
  const later = own?.some(({ key }) => key === ARROW_KEY)
    ? undefined
    : inputs.map(arrowMessageOf).find(Boolean);
  if (!later) return own;
  const message = encodeMessage({ ...later, header: { fields: fieldsOf(schema).map(defaultField) } });
  return [...(own ?? []), { key: ARROW_KEY, value: encodeText(message) }];
}

/** The first input's properties, edited to be true of a file that has been written, and notes on what is lost. */
export function editProperties(file: WrittenFile): { properties: KeyValue[] | undefined; notes: string[] } {
  const own = file.inputs.length > 0 ? withArrowSchema(file.inputs) : undefined;
  if (!own) return { properties: undefined, notes: [] };
  const notes = new Set<string>();
  const changes = findChanges(file, (message) => notes.add(message));
  const properties = own.flatMap((property): KeyValue | [] => {
    if (!property.value || !EDITORS.has(property.key)) return property;
    const value = edit(property.key, decodeText(property.value), changes);
    return value === undefined ? [] : { ...property, value: encodeText(value) };
  });
  return { properties, notes: [...notes] };
}

/** The columns that Arrow or pandas reads as dictionaries, in whole or in part. Their dictionary pages hold the categories. */
export function dictionaryColumns(input: InputFooter): Set<string> {
  const has = (field: ArrowField): boolean => field.dictionary !== undefined || childrenOf(field).some(has);
  const fields = fieldsOf(input.schema).filter((_, index) => has(arrowFieldOf(input, index) ?? {}));
  return new Set([...fields.map(({ name }) => name), ...categoricalColumns(input)]);
}
