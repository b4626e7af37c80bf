// The table's columns as the program sees them: with their nulls found, and their declared types checked.
import { printName } from "../core/names.js";
import type { FormatName } from "../formats/format.js";
import { FORMATS } from "../formats/registry.js";
import type { Plan } from "../plan/logical/plan.js";
import {
  type DataType,
  type Field,
  isComplex,
  isNumeric,
  isUntyped,
  sameType,
  STRING,
  typeName,
  UNTYPED,
} from "../types/data-type.js";
import { tokenTexts } from "../types/untyped/null-tokens.js";
import { tryNumberOf } from "../types/untyped/number.js";
import { Query } from "./query.js";
import { untranslatable } from "./refusals.js";
import {
  all,
  call,
  cases,
  cast,
  identifier,
  infix,
  isNotNull,
  isNull,
  not,
  NULL,
  numeral,
  onlyIf,
  quoted,
  type Sql,
  TRUE,
  tuple,
} from "./sql.js";
import { failure } from "./steps.js";
import type { SlotSql, TableSql, TranslationState, UntypedForm } from "./translation-state.js";
import { cellText, readText, toUntypedSql } from "./untyped.js";

/** The table that a query reads. An untyped column is STRING, or VARIANT if it came from JSON. */
export interface Table {
  readonly name: string;
  readonly format: FormatName;
  readonly columns: readonly Field[];
  /** The columns that come from `key=value` folders, which may arrive as text. */
  readonly folders: readonly string[];
  /** False if it may have other columns too. */
  readonly complete: boolean;
}

type Fault = readonly [when: Sql, then: Sql];

interface NullRules {
  readonly tokens: readonly string[];
  readonly strict: boolean;
}

export const isJsonFormat = (format: FormatName): boolean => FORMATS[format].family === "json";

const noneOf = (value: Sql, options: readonly Sql[]): Sql =>
  options.length === 0
    ? TRUE
    : options.length === 1
      ? infix(value, "<>", options[0])
      : infix(value, "NOT IN", tuple(options));

/** Whether a cell that Spark does not take for null is a value by our rules too. */
function isValue(
  raw: Sql,
  type: DataType,
  table: Table,
  { tokens, strict }: NullRules,
  translation: UntypedForm,
): Sql {
  const spelled = (text: Sql, spellings: readonly string[]): Sql =>
    noneOf(call("trim", text), tokenTexts(spellings).map(quoted));
  if (isJsonFormat(table.format)) {
    const text = cast(raw, STRING);
    // A variant does not keep the zeros that end a number.
    const shortened = tokenTexts(tokens)
      .filter((token) => /^-?\d+\.\d*0$/.test(token))
      .map((token) => token.replace(/\.?0*$/, ""));
    return all([
      not(call("is_variant_null", raw)),
      spelled(text, tokens),
      noneOf(call("to_json", raw), shortened.map(quoted)),
    ]);
  }
  if (table.format === "csv" && !strict) return spelled(raw, ["", ...tokens]);
  if (table.format === "csv" && tokens.length > 0) {
    throw untranslatable(
      "With --strict-nulls a token is null only without quotes, and Spark does not say which cells had them.",
      'Leave out --strict-nulls, or clear the token in the program: x = nullif(x, "NA"). Either way a quoted token is null too.',
    );
  }
  if (isComplex(type) || type.kind === "binary") return TRUE;
  const numbers = isNumeric(type)
    ? tokens.flatMap((token) => tryNumberOf(token, translation.settings) ?? [])
    : [];
  const text = isUntyped(type) ? raw : cellText(raw, type, translation);
  return all([
    spelled(text, tokens),
    noneOf(
      raw,
      numbers.map((number) => numeral(number.toString())),
    ),
  ]);
}

function readColumn(
  { name, type }: Field,
  table: Table,
  rules: NullRules,
  translation: UntypedForm & Pick<TranslationState, "query" | "verbatim">,
): SlotSql {
  let raw = identifier(name);
  if (table.folders.includes(name)) raw = cast(raw, type);
  else if (FORMATS[table.format].hasSchema && isUntyped(type)) raw = cast(raw, STRING);
  const test = isValue(raw, type, table, rules, translation);
  const needsVariant = isUntyped(type) && translation.variant && !isJsonFormat(table.format);
  const converted = needsVariant ? toUntypedSql(raw, STRING, translation) : raw;
  if (test === TRUE) return { name, value: converted, type, blank: NULL };
  const value = translation.query.define(name, onlyIf(test, converted));
  return { name, value, type, blank: translation.verbatim ? onlyIf(isNull(value), raw) : NULL };
}

/** Reads some columns of a lookup table. Of the rules for nulls, only those for every column apply. */
export function readLookupTable(
  table: Table,
  names: readonly string[],
  { settings, tokens, strictNulls }: Plan,
): TableSql {
  const query = new Query(table.name, [...table.columns.map(({ name }) => name), ...names]);
  const form = { settings, variant: isJsonFormat(table.format), query, verbatim: false };
  const columns = names.map((name) => {
    const column = table.columns.find((column) => column.name === name) ?? { name, type: UNTYPED };
    return readColumn(column, table, { tokens, strict: strictNulls }, form);
  });
  return { ...form, columns };
}

/** Gives the columns that `--schema` declares their types, and checks every cell of them. */
function declare({ inputs }: Plan, translation: TranslationState): void {
  const { query, slots } = translation;
  query.addComment("The declared columns");
  const faults = inputs.flatMap(({ name, type, slot }): Fault[] => {
    const column = slots.get(slot);
    if (!column || sameType(column.type, type)) return [];
    const text = cellText(column.value, column.type, translation);
    const value = query.define(name, readText(text, type, translation, true));
    slots.set(slot, { ...column, value, type });
    const message = `${printName(name)} is declared ${typeName(type)}, and holds `;
    return [[all([isNotNull(column.value), isNull(value)]), failure("CAST_INVALID_INPUT", message, text)]];
  });
  if (faults.length > 0) query.where(cases(faults, TRUE));
}

/**
 * Fills the slots, and gives the columns that were read, by name. A column that the program does not use is
 * read only if its nulls must be told: when it has tokens, or when a job `writes` it anew.
 */
export function readTable(
  plan: Plan,
  table: Table,
  writes: boolean,
  translation: TranslationState,
): Map<string, SlotSql> {
  const { query, slots, rest, verbatim } = translation;
  const inputs = new Map(plan.inputs.map((input) => [input.name, input]));
  const read = new Map<string, SlotSql>();
  const globs = plan.tokenGlobs.filter(
    ({ name }) => plan.open && !table.columns.some((each) => each.name === name),
  );
  query.addComment("What counts as null");
  for (const column of table.columns) {
    const input = inputs.get(column.name);
    const matched = globs.filter(({ matches }) => matches(column.name)).map(({ token }) => token);
    const tokens = [...(input?.tokens ?? plan.tokens), ...matched];
    const used = (input?.slot ?? plan.rest) >= 0;
    if (!used && (verbatim || (!writes && tokens.length === 0))) continue;
    const value = readColumn(column, table, { tokens, strict: plan.strictNulls }, translation);
    read.set(column.name, value);
    if (!input) rest.push(value);
    else if (used) slots.set(input.slot, value);
  }
  declare(plan, translation);
  for (const { name, slot, type } of [...plan.inputs, ...plan.outputs]) {
    if (slot >= 0 && !slots.has(slot)) slots.set(slot, { name, value: NULL, type, blank: NULL });
  }
  return read;
}
