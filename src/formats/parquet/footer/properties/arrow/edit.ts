import { type ParquetField, sameFieldType } from "../../field-tree.js";
import { type Changes, type ColumnChange, keepsName, pairNames, type PropertyEditor } from "../changes.js";
import { defaultField } from "./default-field.js";
import { isAlike, withValues } from "./dictionaries.js";
import {
  type ArrowField,
  arrowFieldOf,
  type ArrowKeyValue,
  childrenOf,
  decodeMessage,
  encodeMessage,
  TYPE,
} from "./schema.js";

/** Field metadata that says what the type is, and so does not outlive it. */
const STATES_TYPE = /^(ARROW:extension:|_PL_)/;

/** A field of one input, as Parquet and as Arrow have it. */
interface Source {
  readonly parquet: ParquetField;
  readonly arrow: ArrowField;
}

interface Place {
  readonly column: ColumnChange;
  /** How many lists and maps are around the field. */
  readonly lists: number;
}

const sameItems = <T>(a: readonly T[] = [], b: readonly T[] = []): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** `editOther` edits the copies of the other properties that the schema holds. */
export function arrowEditor(
  editOther: (key: string, value: string, changes: Changes) => string | undefined,
): PropertyEditor {
  return (value, changes) => {
    const [first] = changes.inputs;
    const message = decodeMessage(value, first);
    const { header } = message;
    const fields = changes.columns.map(arrowColumn);
    const metadata = header.custom_metadata?.flatMap((entry): ArrowKeyValue | [] => {
      if (entry.key === undefined || entry.value === undefined) return entry;
      const edited = editOther(entry.key, entry.value, changes);
      return edited === undefined ? [] : edited === entry.value ? entry : { ...entry, value: edited };
    });
    const isSame =
      sameItems(
        fields,
        header.fields?.map((_, index) => arrowFieldOf(first, index)),
      ) && sameItems(metadata, header.custom_metadata);
    return isSame
      ? value
      : encodeMessage({ ...message, header: { ...header, fields, custom_metadata: metadata } });
  };
}

/** The Arrow field of an output column. It is the input's own, if that is still true. */
export function arrowColumn(column: ColumnChange): ArrowField {
  const sources = column.origins.map(({ input, index, field }) => ({
    parquet: field,
    arrow: arrowFieldOf(input, index) ?? defaultField(field),
  }));
  const edited = editField(column.field, sources, { column, lists: 0 });
  return keepsName(column) ? edited : { ...edited, name: column.field.name };
}

function editField(field: ParquetField, sources: readonly Source[], place: Place): ArrowField {
  if (sources.length === 0) return defaultField(field);
  const [{ parquet, arrow }] = sources;
  const others = sources.slice(1).map((source) => source.arrow);
  const seen = place.column.valuesOf(field);
  let keepsType = sameFieldType(parquet, field);
  let edited = arrow;
  if (field.kind !== "leaf" && field.kind === parquet.kind && isAligned(sources[0])) {
    edited = withChildren(arrow, editChildren(field, sources.filter(isAligned), place));
    const lengths = [
      ...(seen?.listLengths?.[place.lists] ?? []),
      ...others.map((other) => other.type?.listSize),
    ];
    if (arrow.type_type === TYPE.FixedSizeList && lengths.some((length) => length !== arrow.type?.listSize)) {
      edited = { ...edited, type_type: TYPE.List, type: {} };
      keepsType = false;
    }
  } else if (!keepsType) {
    const fresh = defaultField(field);
    const keepsZone = arrow.type_type === TYPE.Timestamp && arrow.type?.timezone && fresh.type?.timezone;
    const type = keepsZone ? { ...fresh.type, timezone: arrow.type?.timezone } : fresh.type;
    edited = { ...fresh, name: arrow.name, type, custom_metadata: arrow.custom_metadata };
  } else if (arrow.dictionary) {
    keepsType = others.every((other) => isAlike(arrow, other));
    edited = keepsType
      ? withValues(arrow, others, seen?.dictionary ?? [])
      : { ...arrow, dictionary: undefined };
  }
  if (!keepsType) {
    const metadata = edited.custom_metadata?.filter(({ key = "" }) => !STATES_TYPE.test(key));
    edited = { ...edited, custom_metadata: metadata };
  }
  return field.nullable === parquet.nullable ? edited : { ...edited, nullable: Number(field.nullable) };
}

const isAligned = ({ parquet, arrow }: Source): boolean =>
  childrenOf(arrow).length === parquet.children.length;

function editChildren(
  field: ParquetField,
  sources: readonly Source[],
  { column, lists }: Place,
): ArrowField[] {
  const places = sources.map(({ parquet }) =>
    field.kind === "struct" ? pairNames(field.children, parquet.children) : [...parquet.children.keys()],
  );
  return field.children.map((child, index) => {
    const own = sources.flatMap(({ parquet, arrow }, at): Source | [] => {
      const place = places[at][index];
      return place >= 0 ? { parquet: parquet.children[place], arrow: childrenOf(arrow)[place] } : [];
    });
    return editField(child, own, { column, lists: field.kind === "struct" ? lists : lists + 1 });
  });
}

function withChildren(field: ArrowField, children: readonly ArrowField[]): ArrowField {
  if (sameItems(children, childrenOf(field))) return field;
  return {
    ...field,
    children: field.type_type === TYPE.Map ? [{ ...field.children?.[0], children }] : children,
  };
}
