import { keepsName, type PropertyEditor } from "./changes.js";
import { itemsOf, membersOf, stringOf, withMembers } from "./json-text.js";

/** GeoParquet's property describes each geometry column, and names one of them as the primary. */
export const editGeo: PropertyEditor = (value, { columns, inputs }) => {
  const members = membersOf(value);
  const described = membersOf(members.get("columns"));
  const kept = new Map(
    columns
      .filter((column) => column.isKept && keepsName(column))
      .map((column) => [column.field.name, column]),
  );
  const edits = Array.from(described, ([name, json]) => {
    const column = kept.get(name);
    if (!column) return [name, undefined] as const;
    const hasNewValues = column.isWritten || inputs.length > 1;
    const isCovered =
      !column.isWritten && coveringColumns(json).every((each) => kept.get(each)?.isWritten === false);
    // An empty list of types means that they are not known.
    const bounds = hasNewValues && { bbox: undefined, geometry_types: "[]" };
    return [name, withMembers(json, { ...bounds, ...(!isCovered && { covering: undefined }) })] as const;
  });
  if (edits.length === 0) return value;
  const left = edits.flatMap(([name, json]) => (json === undefined ? [] : name));
  if (left.length === 0) return undefined;
  const primary = stringOf(members.get("primary_column"));
  return withMembers(value, {
    columns: withMembers(members.get("columns") ?? "{}", Object.fromEntries(edits)),
    ...(primary !== undefined && !left.includes(primary) && { primary_column: JSON.stringify(left[0]) }),
  });
};

/** The columns that hold a bounding box for each geometry. */
function coveringColumns(json: string): string[] {
  const paths = membersOf(membersOf(membersOf(json).get("covering")).get("bbox"));
  return Array.from(paths.values(), (path) => stringOf(itemsOf(path)[0]) ?? "");
}
