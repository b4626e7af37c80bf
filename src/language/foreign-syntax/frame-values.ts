// What the parts of a call from pandas, Polars, PySpark or R stand for: a table, columns or a constant.
import { printName } from "../../core/names.js";
import { quoted } from "../../types/cast/remedies.js";
import { type Arguments, type ForeignValue, type MethodCall, untranslated } from "./call-chain.js";

/** The columns and groups that a chain has chosen, and the calls that it then makes on them. */
export interface Receiver {
  readonly columns?: readonly string[];
  readonly by?: readonly string[];
  readonly calls: readonly Required<MethodCall>[];
}

const TABLE = /^(df\d*|df_\w+|\w+_df|[sl]df|lf|data|dataset|frame|pd|pl|F)$/;

const bareName = (value: ForeignValue): string | undefined =>
  value.kind === "chain" && value.links.length === 1 && !value.links[0].args
    ? value.links[0].name
    : undefined;

export const isTable = (value: ForeignValue): boolean => TABLE.test(bareName(value) ?? "");

export const textOf = (value: ForeignValue): string =>
  "text" in value ? value.text : (bareName(value) ?? untranslated());

export function namesIn(values: readonly ForeignValue[]): string[] {
  return values.flatMap((value) => {
    if (value.kind === "string") return [printName(value.text)];
    if (value.kind === "collection" && value.named.size === 0) return namesIn(value.positional);
    const { columns, calls } = receiverOf(value);
    return columns && calls.length === 0 ? columns : untranslated();
  });
}

/** A constant, or the one column that supplies the value. */
export function expressionOf(value: ForeignValue): string {
  if (value.kind === "string") return quoted(value.text);
  if (value.kind === "number") return value.text;
  const word = bareName(value) ?? "";
  if (/^(true|false)$/i.test(word)) return word.toLowerCase();
  if (/^(None|NA|NULL|nan)$/.test(word)) untranslated();
  const names = namesIn([value]);
  return names.length === 1 ? names[0] : untranslated();
}

/** The arguments by name, where `order` names the positional ones. Any other would change the meaning. */
export function byName(
  args: Arguments,
  order: string[],
  others: string[] = [],
): Partial<Record<string, ForeignValue>> {
  const known = [...order, ...others, "inplace"];
  if (args.positional.length > order.length || [...args.named.keys()].some((name) => !known.includes(name)))
    untranslated();
  return Object.fromEntries([...args.positional.map((value, index) => [order[index], value]), ...args.named]);
}

export function receiverOf(value: ForeignValue): Receiver {
  if (value.kind !== "chain") untranslated();
  let columns: string[] | undefined;
  let by: string[] | undefined;
  const calls: Required<MethodCall>[] = [];
  value.links.forEach(({ name, args }, index) => {
    const next = value.links.at(index + 1);
    if (args === undefined) {
      if (calls.length > 0 && name !== "na") untranslated();
      const isOwner =
        index === 0 &&
        (TABLE.test(name) ||
          /^(\[\]|group_?by|dropna|drop_\w+|with_columns|mutate)$/i.test(next?.name ?? ""));
      if (!isOwner && !(name === "na" && next)) columns = [printName(name)];
    } else if (/^(group_?by|over)$/i.test(name)) {
      // A grouping that follows a call is Polars' `over`, which alone reaches back.
      if (args.named.size > 0 || (calls.length > 0 && name !== "over")) untranslated();
      by = namesIn(args.positional);
    } else if (calls.length === 0 && ["[]", "col", "all"].includes(name)) {
      columns = name === "all" ? undefined : namesIn(args.positional);
    } else calls.push({ name: value.links[index - 1]?.name === "na" ? `na.${name}` : name, args });
  });
  return { columns, by, calls };
}
