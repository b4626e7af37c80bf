// Taking an item from an array or a map.
import {
  type DataType,
  INT,
  isInteger,
  isUntyped,
  typeName,
  UNTYPED,
  type Value,
} from "../types/data-type.js";
import { dataError, type NullfixError, programError } from "../types/errors.js";
import { caster } from "../types/cast.js";
import { textOf } from "../types/untyped-text.js";
import type { Untyped } from "../types/untyped.js";
import { contentsOf, isItems, memberOf } from "./contents.js";
import { castTo, expect } from "./convert.js";
import type { Context } from "./definition.js";
import { apply, type Expr } from "./expr.js";
import { fieldOf } from "./fields.js";
import { keyFinder, keyFor } from "./keys.js";
import { arrayFrom, wrongType } from "./signature.js";

type Picker = (items: readonly Value[], index: number) => Value;

export const zeroIndex = (name: string): NullfixError =>
  dataError("INVALID_INDEX_OF_ZERO", `${name} has no index 0.`, {
    hint: "The first is 1, and the last is -1.",
  });

const outside = (code: string, index: number, count: number, instead: string): NullfixError =>
  dataError(code, `An array of ${count} ${count === 1 ? "item" : "items"} has no index ${index}.`, {
    hint: `Use ${instead} to get null instead.`,
  });

const fromZero =
  (strict: boolean): Picker =>
  (items, index) => {
    if (index >= 0 && index < items.length) return items[index];
    if (strict) throw outside("INVALID_ARRAY_INDEX", index, items.length, "get(array, index)");
    return null;
  };

const fromOne =
  (name: string, strict: boolean): Picker =>
  (items, index) => {
    if (index === 0) throw zeroIndex(name);
    if (Math.abs(index) <= items.length) return items.at(index > 0 ? index - 1 : index);
    if (strict) throw outside("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", index, items.length, "try_element_at");
    return null;
  };

function ofArray(array: Expr, element: DataType, index: Expr, pick: Picker, context: Context): Expr {
  const run = (items: Value[], at: number | bigint): Value =>
    pick(items, typeof at === "bigint" ? Number(BigInt.asIntN(32, at)) : at);
  return apply(context.name, [array, index], element, run, { nullable: true });
}

function ofMap(map: Expr, type: DataType & { kind: "map" }, key: Expr, context: Context): Expr {
  const find = keyFinder(type.key, context.settings);
  const run = (entries: Map<Value, Value>, wanted: Value): Value =>
    entries.get(find(entries, wanted)) ?? null;
  return apply(context.name, [map, key], type.value, run, { nullable: true });
}

/** Only the value says whether the key is an index or a name. */
function ofUntyped(target: Expr, key: Expr, pick: Picker, context: Context): Expr {
  const { settings } = context;
  const toIndex = caster(UNTYPED, INT, { ...settings, ansi: true })!;
  const run = (value: Untyped, wanted: Untyped): Untyped => {
    const contents = contentsOf(value, settings);
    if (isItems(contents)) return pick(contents, toIndex(wanted) as number);
    return contents.get(textOf(wanted, settings)) ?? null;
  };
  return apply(context.name, [target, castTo(key, UNTYPED, settings)], UNTYPED, run, { nullable: true });
}

/** `element_at` and `try_element_at`. */
export function elementAt([target, key]: readonly Expr[], context: Context): Expr {
  const { type } = target;
  const pick = fromOne(context.name, context.settings.ansi && context.name === "element_at");
  if (isUntyped(type)) return ofUntyped(target, key, pick, context);
  if (type.kind === "map") return ofMap(target, type, keyFor(type.key, key, context), context);
  if (type.kind !== "array") throw wrongType(context.name, target, "an array or a map");
  if (!isUntyped(key.type) && (!isInteger(key.type) || key.type.kind === "bigint")) {
    throw wrongType(context.name, key, "an int as the index of an array");
  }
  return ofArray(target, type.element, expect(key, INT, context), pick, context);
}

const indexFrom = (key: Expr, context: Context): Expr =>
  isInteger(key.type) ? key : expect(key, INT, context);

export function getItem([given, key]: readonly Expr[], context: Context): Expr {
  const target = arrayFrom(given, context);
  const { element } = target.type as { element: DataType };
  return ofArray(target, element, expect(key, INT, context), fromZero(false), context);
}

/** `target[key]`. */
export function subscript([target, key]: readonly Expr[], context: Context): Expr {
  const { type } = target;
  const { settings } = context;
  const pick = fromZero(settings.ansi);
  const name = key.kind === "constant" && key.type.kind === "string" && key.value !== null;
  if (isUntyped(type)) {
    if (!name || /^\d+$/.test(key.value as string)) return ofUntyped(target, key, pick, context);
    const run = (value: Untyped, wanted: string): Untyped => memberOf(value, wanted, settings);
    return apply("[]", [target, key], UNTYPED, run, { nullable: true });
  }
  if (type.kind === "map") return ofMap(target, type, expect(key, type.key, context), context);
  const ofStructs = type.kind === "array" && type.element.kind === "struct";
  if (name && (type.kind === "struct" || ofStructs)) return fieldOf(target, key, context);
  if (type.kind === "array") return ofArray(target, type.element, indexFrom(key, context), pick, context);
  if (type.kind === "struct") {
    throw programError("INVALID_EXTRACT_FIELD_TYPE", "A struct's field is chosen by a constant name.", {
      hint: "Write s.name or s['name'].",
    });
  }
  throw programError(
    "INVALID_EXTRACT_BASE_FIELD_TYPE",
    `A value of type ${typeName(type)} has no items or fields.`,
    {
      hint: "Only arrays, maps and structs do. Put a column name that holds a dot in backticks.",
    },
  );
}

/** `target.name`. */
export function member([target, name]: readonly Expr[], context: Context): Expr {
  if (!isUntyped(target.type)) {
    const { type } = target;
    if (type.kind !== "array" || !isUntyped(type.element)) return subscript([target, name], context);
  }
  const { settings } = context;
  const run = (value: Untyped, wanted: string): Untyped => memberOf(value, wanted, settings);
  return apply(".", [castTo(target, UNTYPED, settings), name], UNTYPED, run, { nullable: true });
}
