import { printName } from "../../../../core/names.js";
import { arrowColumn } from "./arrow/edit.js";
import {
  type Changes,
  type ColumnChange,
  type InputFooter,
  keepsName,
  pairNames,
  type PropertyEditor,
  propertyOf,
  UnreadableProperty,
} from "./changes.js";
import { itemsOf, membersOf, stringOf, withItems, withMembers } from "./json-text.js";
import { editIndex, PANDAS_KEY } from "./pandas-index.js";
import { type PandasType, pandasType } from "./pandas-types.js";

const TEXT_LABELS: PandasType = {
  pandas_type: "unicode",
  numpy_type: "object",
  metadata: { encoding: "UTF-8" },
};

const memberOf = (json: string, key: string): string | undefined => stringOf(membersOf(json).get(key));

const nameOf = (entry: string): string => memberOf(entry, "field_name") ?? memberOf(entry, "name") ?? "";

const withType = (entry: string, type: PandasType): string =>
  withMembers(
    entry,
    Object.fromEntries(Object.entries(type).map(([key, value]) => [key, JSON.stringify(value)])),
  );

/** The `pandas` property has an entry for each column, and says which of them make the index. */
export const editPandas: PropertyEditor = (value, changes) => {
  const members = membersOf(value);
  const [index, entries, levels] = ["index_columns", "columns", "column_indexes"].map((key) =>
    members.get(key),
  );
  const added = changes.columns
    .filter((column) => column.origins.length === 0 || !keepsName(column))
    .map(({ field }) => field.name);
  return withMembers(value, {
    index_columns: withItems(index, editIndex(itemsOf(index), changes)),
    columns: withItems(entries, editEntries(itemsOf(entries), itemsOf(levels).length, changes)),
    column_indexes: withItems(
      levels,
      itemsOf(levels).map((level, depth) => editLevel(level, depth, added, changes)),
    ),
  });
};

/** The columns that the property calls categorical. fastparquet says so nowhere else. */
export function categoricalColumns({ key_value_metadata: properties }: InputFooter): string[] {
  try {
    return itemsOf(membersOf(propertyOf(properties, PANDAS_KEY)).get("columns"))
      .filter((entry) => memberOf(entry, "pandas_type") === "categorical")
      .map(nameOf);
  } catch (error) {
    if (error instanceof UnreadableProperty) return [];
    throw error;
  }
}

function editEntries(entries: readonly string[], levels: number, { columns, inputs }: Changes): string[] {
  const named = entries.map((entry) => ({ name: nameOf(entry) }));
  const places = pairNames(
    columns.map(({ oldName }) => ({ name: oldName })),
    named,
  );
  const edited = new Map<number, string>();
  const added: string[] = [];
  columns.forEach((column, at) => {
    if (places[at] >= 0)
      edited.set(places[at], withName(editEntry(entries[places[at]], column), column, levels));
    // A later input's own dtype is not known here, and pandas takes Arrow's where there is no entry.
    else if (column.origins.length === 0 || (levels > 1 && column.origins[0].input !== inputs[0])) {
      added.push(newEntry(column, levels));
    }
  });
  return [...entries.flatMap((_, place) => edited.get(place) ?? []), ...added];
}

function editEntry(entry: string, column: ColumnChange): string {
  if (!column.isKept) return withType(entry, pandasType(arrowColumn(column), memberOf(entry, "numpy_type")));
  const count = column.valuesOf(column.field)?.dictionary?.size;
  if (count === undefined || memberOf(entry, "pandas_type") !== "categorical") return entry;
  const metadata = membersOf(entry).get("metadata") ?? "{}";
  if (count <= Number(membersOf(metadata).get("num_categories"))) return entry;
  return withMembers(entry, {
    numpy_type: `"int${count < 2 ** 7 - 1 ? 8 : count < 2 ** 15 - 1 ? 16 : 32}"`,
    metadata: withMembers(metadata, { num_categories: `${count}` }),
  });
}

/** With several levels of labels, pandas reads each name as a Python tuple. It pads a short one with "". */
function labelOf(column: ColumnChange, levels: number): string {
  const { name } = column.field;
  const isTuple = column.origins.length > 0 && keepsName(column);
  return levels > 1 && !isTuple ? `(${JSON.stringify(name)}${', ""'.repeat(levels - 1)})` : name;
}

const newEntry = (column: ColumnChange, levels: number): string =>
  withType(
    JSON.stringify({ name: labelOf(column, levels), field_name: column.field.name }),
    pandasType(arrowColumn(column)),
  );

const withName = (entry: string, column: ColumnChange, levels: number): string =>
  keepsName(column)
    ? entry
    : withMembers(entry, {
        name: JSON.stringify(labelOf(column, levels)),
        field_name: JSON.stringify(column.field.name),
      });

/** pandas converts every column's name to the type of the labels, and fails on a name that is not of it. */
function editLevel(level: string, depth: number, added: readonly string[], changes: Changes): string {
  const type = memberOf(level, "pandas_type") ?? "";
  if (/^(unicode|string|bytes|mixed.*|object|empty)$/.test(type)) return level;
  const misfit = added.find(
    (name) => !(depth === 0 && type === "int64" && /^(0|-?[1-9]\d{0,17})$/.test(name)),
  );
  if (misfit === undefined) return level;
  changes.note(
    `pandas will read the columns' labels as text, since ${printName(misfit)} is not of their type.`,
  );
  return withType(level, TEXT_LABELS);
}
