import { printName } from "../../../../core/names.js";
import { type Changes, keepsName, propertyOf, UnreadableProperty } from "./changes.js";
import { itemsOf, membersOf, stringOf, withMembers } from "./json-text.js";

export const PANDAS_KEY = "pandas";

/** A `RangeIndex`, which pandas keeps in the property alone. */
interface Range {
  /** As JSON. */
  readonly name: string;
  readonly start: bigint;
  readonly step: bigint;
}

function rangeOf(json: string | undefined): Range | undefined {
  if (!json?.startsWith("{")) return undefined;
  const members = membersOf(json);
  if (stringOf(members.get("kind")) !== "range") return undefined;
  const [start, step] = ["start", "step"].map((key) => {
    const text = members.get(key) ?? "";
    if (!/^-?\d+$/.test(text)) throw new UnreadableProperty();
    return BigInt(text);
  });
  return { name: members.get("name") ?? "null", start, step };
}

/** The items of `index_columns`: the names of the columns that are still there, and a range that is true. */
export function editIndex(items: readonly string[], changes: Changes): string[] {
  const names = new Set(changes.columns.filter(keepsName).map(({ field }) => field.name));
  return items.flatMap((item) => {
    const range = rangeOf(item);
    if (range) return editRange(item, range, changes);
    const name = stringOf(item);
    return name === undefined || names.has(name) ? item : [];
  });
}

function editRange(json: string, range: Range, changes: Changes): string {
  const { name, start, step } = range;
  const { inputs, rows } = changes;
  if (inputs.length === 1 && rows === inputs[0].num_rows) return json;
  if (continues(range, changes)) return withMembers(json, { stop: `${start + step * BigInt(rows)}` });
  // The default index only counts the rows, as it will again.
  if (name !== "null" || start !== 0n || step !== 1n) {
    const called = stringOf(name) === undefined ? "" : ` ${printName(stringOf(name) ?? "")}`;
    changes.note(
      `The pandas index${called} was a range from ${start}, which cannot label these records, so they are ` +
        "numbered from 0. To keep their labels, write the input with to_parquet(index=True).",
    );
  }
  return withMembers(json, { name: "null", start: "0", stop: `${rows}`, step: "1" });
}

/** Whether no record is dropped, and each input's range starts where the one before it stops. */
function continues({ name, start, step }: Range, { inputs, rows }: Changes): boolean {
  let before = 0;
  for (const input of inputs) {
    const own = rangeOf(
      itemsOf(membersOf(propertyOf(input.key_value_metadata, PANDAS_KEY)).get("index_columns"))[0],
    );
    if (own?.name !== name || own.step !== step || own.start !== start + step * BigInt(before)) return false;
    before += input.num_rows;
  }
  return before === rows;
}
