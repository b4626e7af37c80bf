// The query's last SELECT.
import { printName } from "../core/names.js";
import type { FormatName } from "../formats/format.js";
import type { Plan } from "../plan/logical/plan.js";
import { textSlots } from "../plan/logical/text-columns.js";
import { isDatetime } from "../types/cast/coercion.js";
import { isUntyped } from "../types/data-type.js";
import { needsSchema, untranslatable } from "./refusals.js";
import { isJsonFormat, type Table } from "./source.js";
import { coalesce, CONTROL, identifier, NULL, type Sql } from "./sql.js";
import { type SlotSql, slotSql, type TranslationState } from "./translation-state.js";
import { cellText, holds, toUntypedSql } from "./untyped.js";

interface ResultColumn {
  readonly name: string;
  readonly value: Sql;
}

/** The column in the form from which Spark writes what nullfix would write to a file of `format`. */
function written(
  { name, value, type, blank }: SlotSql,
  format: FormatName | undefined,
  dialect: TranslationState,
): Sql {
  if (dialect.open) return coalesce([toUntypedSql(value, type, dialect), blank]);
  if (format === undefined) return value;
  if (format === "csv") return coalesce([cellText(value, type, dialect), blank]);
  if (isJsonFormat(format))
    return isDatetime(type) || type.kind === "binary" ? cellText(value, type, dialect) : value;
  if (dialect.variant && holds(type, isUntyped)) {
    throw needsSchema(
      `Spark must be told what type to give ${printName(name)} in Parquet.`,
      [name],
      "string",
    );
  }
  return value;
}

/** `read` holds the table's columns as they were before the first statement. */
export function resultOf(
  plan: Plan,
  table: Table,
  read: ReadonlyMap<string, SlotSql>,
  format: FormatName | undefined,
  translation: TranslationState,
): ResultColumn[] {
  const outputs = new Map(plan.outputs.map((output) => [output.name, output]));
  const rest = new Map(translation.rest.map((slot) => [slot.name, slot]));
  const own = new Set(table.columns.map(({ name }) => name));
  const names = plan.open ? new Set([...own, ...outputs.keys()]) : outputs.keys();
  // A column has one JSON type, so a number that stands among cells is written as a string too.
  const texts =
    table.format === "csv" && format !== undefined && isJsonFormat(format) ? textSlots(plan) : undefined;
  return [...names].flatMap((name) => {
    const output = outputs.get(name);
    const slot =
      output && output.slot >= 0 ? slotSql(translation, output.slot) : (rest.get(name) ?? read.get(name));
    const untouched = output ? output.written === "never" : slot === read.get(name);
    // A select may have renamed it.
    const source = plan.inputs[output?.input ?? -1]?.name ?? name;
    if (!slot || (untouched && translation.verbatim && (plan.open || own.has(source))))
      return own.has(source) ? { name, value: identifier(source) } : [];
    if (output && isUntyped(slot.type) && texts?.has(output.slot))
      return { name, value: cellText(slot.value, slot.type, translation) };
    const isRemoved = plan.open && slot.value === NULL && slot.blank === NULL;
    return isRemoved ? [] : { name, value: written({ ...slot, name }, format, translation) };
  });
}

const selectList = (items: readonly string[]): string =>
  items.join(", ").length <= 80 ? `SELECT ${items.join(", ")}` : `SELECT\n  ${items.join(",\n  ")}`;

const aliased = ({ name, value }: ResultColumn): string =>
  value.text === identifier(name).text ? value.text : `${value} AS ${identifier(name)}`;

export function selectAll(
  columns: readonly ResultColumn[],
  { query }: TranslationState,
  order: Sql | undefined,
): string {
  const { prelude, from } = query.render();
  return `${prelude}${selectList(columns.map(aliased))}\nFROM ${from}${order ? `\nORDER BY ${order}` : ""}`;
}

/** For a table of which only the columns `known` are known: pipe operators leave the others in their places. */
export function selectChanges(
  columns: readonly ResultColumn[],
  known: readonly string[],
  { query }: TranslationState,
  order: Sql | undefined,
): string {
  const { prelude, from } = query.render();
  const changed = columns.filter(
    (column) => known.includes(column.name) && aliased(column) !== column.value.text,
  );
  const unprintable = changed.find(({ name }) => CONTROL.test(name));
  if (unprintable) {
    throw untranslatable(
      `${printName(unprintable.name)} holds a control character, which Spark's SET takes only raw.`,
      "Name a file of the table as INPUT.",
    );
  }
  const dropped = known.filter((name) => !columns.some((column) => column.name === name));
  const clauses: [string, readonly (string | Sql)[]][] = [
    ["SET", changed.map(({ name, value }) => `${identifier(name)} = ${value}`)],
    ["EXTEND", columns.filter(({ name }) => !known.includes(name)).map(aliased)],
    ["ORDER BY", order ? [order] : []],
    ["DROP", [...dropped.map(identifier), ...query.added]],
  ];
  const pipes = clauses.flatMap(([word, items]) =>
    items.length > 0 ? `\n|> ${word} ${items.join(", ")}` : [],
  );
  return `${prelude}SELECT * FROM ${from}${pipes.join("")}`;
}
