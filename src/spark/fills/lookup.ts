// `fill … from`, as a broadcast join with one row for each key of the table.
import { printName } from "../../core/names.js";
import type { FillStep, LookupColumns } from "../../fills/fill-step.js";
import { keyType } from "../../fills/lookup/table-index.js";
import { isDatetime } from "../../types/cast/coercion.js";
import { type DataType, isInteger, isNumeric, isUntyped, sameType, STRING } from "../../types/data-type.js";
import {
  all,
  call,
  cases,
  infix,
  isNotNull,
  numeral,
  onlyIf,
  quoted,
  raise,
  Sql,
  TRUE,
  tryCast,
} from "../sql.js";
import {
  isPresent,
  type SlotSql,
  slotSql,
  type TranslationState,
  type UntypedForm,
} from "../translation-state.js";
import { cellText, orFail, readText, toUntypedSql } from "../untyped.js";
import { filledWith, keyOf, nanAsNull } from "./windows.js";

/** The column as a value of `type`, which is not untyped; null where it is no such value. */
function readAs({ value, type: own }: SlotSql, type: DataType, form: UntypedForm): Sql {
  if (sameType(own, type)) return value;
  const areRelated = (isNumeric(own) && isNumeric(type)) || (isDatetime(own) && isDatetime(type));
  if (!areRelated) return readText(cellText(value, own, form), type, form, true);
  const converted = tryCast(value, type);
  return isInteger(type) ? onlyIf(infix(converted, "=", value), converted) : converted;
}

function keyAs(column: SlotSql, type: DataType, form: UntypedForm): Sql {
  if (isUntyped(type) || type.kind === "void") return cellText(column.value, column.type, form);
  return keyOf({ ...column, value: readAs(column, type, form), type }, form);
}

/** A value of the table as the column that it fills holds it. */
function valueFor(type: DataType, found: SlotSql, form: UntypedForm, translation: TranslationState): Sql {
  const text = cellText(found.value, found.type, form);
  if (!isUntyped(type))
    return nanAsNull({ ...found, type, value: orFail(readAs(found, type, form), text, type) });
  const keepsKind =
    !translation.holdsText && (!isUntyped(found.type) || (form.variant && translation.variant));
  return keepsKind
    ? toUntypedSql(found.value, found.type, translation)
    : toUntypedSql(text, STRING, translation);
}

/** The one value that a key has in a column. */
function onlyValue(table: string, column: SlotSql, keys: readonly Sql[], form: UntypedForm): Sql {
  const texts = call("count", new Sql(`DISTINCT ${cellText(column.value, column.type, form)}`));
  const conflict = raise(
    "LOOKUP_CONFLICT",
    `In the lookup table ${printName(table)}, a key has two values of ${printName(column.name)}: `,
    call("concat_ws", quoted(", "), ...keys.map((key) => tryCast(key, STRING))),
  );
  return cases([[infix(texts, ">", numeral(1)), conflict]], call("first", column.value, TRUE));
}

export function translateLookup(step: FillStep, translation: TranslationState): void {
  const { query, slots } = translation;
  const lookup = step.lookup as LookupColumns;
  if (step.columns.length === 0) return;
  const table = translation.readLookup(lookup.table, [...lookup.keys, ...lookup.columns]);
  const [tableKeys, tableValues] = [
    table.columns.slice(0, step.by.length),
    table.columns.slice(step.by.length),
  ];
  const types = step.by.map(({ type }, at) => keyType(type, tableKeys[at].type));
  const keys = tableKeys.map((column, at) => table.query.define("key", keyAs(column, types[at], table)));
  const keyNames = tableKeys.map(({ name }) => query.fresh(name));
  const valueNames = tableValues.map(({ name }) => query.fresh(name));
  const items = [
    ...keys.map((key, at) => `${key} AS ${keyNames[at]}`),
    ...tableValues.map(
      (column, at) => `${onlyValue(lookup.table, column, keys, table)} AS ${valueNames[at]}`,
    ),
  ];
  const { prelude, from } = table.query.render();
  query.join({
    name: query.fresh(lookup.table),
    relation: `${prelude}SELECT\n  ${items.join(",\n  ")}\nFROM ${from}\nWHERE ${all(keys.map(isNotNull))}\nGROUP BY ${keys.join(", ")}`,
    columns: [...keyNames, ...valueNames],
    condition: all(
      step.by.map(({ slot }, at) =>
        infix(keyAs(slotSql(translation, slot), types[at], translation), "=", keyNames[at]),
      ),
    ),
  });
  step.columns.forEach(({ slot, name, type, optional }, at) => {
    const column = { ...slotSql(translation, slot), name, type };
    const value = valueFor(type, { ...tableValues[at], value: valueNames[at] }, table, translation);
    const filled = filledWith(column, optional ? onlyIf(isPresent(column), value) : value);
    slots.set(slot, { ...column, value: query.define(name, filled) });
  });
}
