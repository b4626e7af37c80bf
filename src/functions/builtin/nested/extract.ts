// Taking an item from an array or a map.
import { dataError, type NullfixError, programError } from "../../../core/errors.js";
import { caster } from "../../../types/cast/cast.js";
import {
  type DataType,
  INT,
  isInteger,
  isUntyped,
  mapType,
  typeName,
  UNTYPED,
  type Value,
} from "../../../types/data-type.js";
import { textOf } from "../../../types/untyped/text.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { castTo, expect } from "../../convert.js";
import type { Context } from "../../definition.js";
import { apply, type Expr } from "../../expr.js";
import { arrayFrom, madeBy, wrongType } from "../../signature.js";
import { contentsOf, isItems, memberOf } from "./contents.js";
import { fieldOf } from "./fields.js";
import { keyFinder, sharedKeyType } from "./keys.js";

/** How an index counts, and the error for one that finds no item, where that is an error. */
interface IndexRule {
  place(index: number, count: number): number;
  fault(index: number, count: number): NullfixError | undefined;
}

export const zeroIndex = (name: string): NullfixError =>
  dataError("INVALID_INDEX_OF_ZERO", `${name} has no index 0.`, {
    hint: "The first is 1, and the last is -1.",
  });

const outside = (code: string, index: number, count: number, instead: string): NullfixError =>
  dataError(code, `An array of ${count} ${count === 1 ? "item" : "items"} has no index ${index}.`, {
    hint: `Use ${instead} to get null instead.`,
  });

const fromZero = (strict: boolean): IndexRule => ({
  place: (index) => index,
  fault: (index, count) =>
    strict ? outside("INVALID_ARRAY_INDEX", index, count, "get(array, index)") : undefined,
});

const fromOne = (name: string, strict: boolean): IndexRule => ({
  place: (index, count) => (index < 0 ? count + index : index - 1),
  fault(index, count) {
    if (index === 0) return zeroIndex(name);
    return strict ? outside("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", index, count, "try_element_at") : undefined;
  },
});

function pick(items: readonly Value[], index: number, indexRule: IndexRule): Value {
  const place = indexRule.place(index, items.length);
  if (place >= 0 && place < items.length) return items[place];
  const fault = indexRule.fault(index, items.length);
  if (fault) throw fault;
  return null;
}

/** Spark takes the low 32 bits of a bigint index. */
const asInt = (index: Value): number =>
  typeof index === "bigint" ? Number(BigInt.asIntN(32, index)) : (index as number);

function ofArray(array: Expr, element: DataType, index: Expr, indexRule: IndexRule, context: Context): Expr {
  const run = (values: Value[], key: Value): Value => pick(values, asInt(key), indexRule);
  const items = madeBy("array", array) ?? [];
  const at = context.fold(index);
  const item =
    at.kind === "constant" && at.value !== null
      ? items[indexRule.place(asInt(at.value), items.length)]
      : undefined;
  return apply(context.name, [array, index], element, run, {
    nullable: index.nullable || (item?.nullable ?? true),
  });
}

function ofMap(map: Expr, key: Expr, context: Context): Expr {
  const type = map.type as DataType & { kind: "map" };
  const find = keyFinder(type.key, context.settings);
  const run = (entries: Map<Value, Value>, wanted: Value): Value =>
    entries.get(find(entries, wanted)) ?? null;
  return apply(context.name, [map, key], type.value, run, { nullable: true });
}

/** Only the value says whether the key is an index or a name. */
function ofUntyped(target: Expr, key: Expr, indexRule: IndexRule, context: Context): Expr {
  const { settings } = context;
  const toIndex = caster(UNTYPED, INT, settings)!;
  const run = (value: Untyped, wanted: Untyped): Untyped => {
    const contents = contentsOf(value, settings);
    if (!contents || !isItems(contents)) return contents?.get(textOf(wanted, settings)) ?? null;
    const index = toIndex(wanted) as number | null;
    return index === null ? null : pick(contents, index, indexRule);
  };
  return apply(context.name, [target, castTo(key, UNTYPED, settings)], UNTYPED, run, { nullable: true });
}

/** `element_at` and `try_element_at`. */
export function elementAt([target, key]: readonly Expr[], context: Context): Expr {
  const { type } = target;
  const indexRule = fromOne(context.name, context.settings.ansi && context.name === "element_at");
  if (isUntyped(type)) return ofUntyped(target, key, indexRule, context);
  if (type.kind === "map") {
    const shared = sharedKeyType(type.key, key, context);
    return ofMap(expect(target, mapType(shared, type.value), context), expect(key, shared, context), context);
  }
  if (type.kind !== "array") throw wrongType(context.name, target, "an array or a map");
  if (!isUntyped(key.type) && (!isInteger(key.type) || key.type.kind === "bigint")) {
    throw wrongType(context.name, key, "an int as the index of an array");
  }
  return ofArray(target, type.element, expect(key, INT, context), indexRule, context);
}

function indexFrom(key: Expr, context: Context): Expr {
  if (isInteger(key.type)) return key;
  if (isUntyped(key.type) || key.type.kind === "void") return expect(key, INT, context);
  throw wrongType("An array", key, "an integer as its index");
}

export function getItem([given, key]: readonly Expr[], context: Context): Expr {
  if (given.type.kind === "void") throw wrongType("get", given, "an array");
  const target = arrayFrom(given, context);
  const { element } = target.type as { element: DataType };
  return ofArray(target, element, expect(key, INT, context), fromZero(false), context);
}

/** `target[key]`. */
export function subscript([target, key]: readonly Expr[], context: Context): Expr {
  const { type } = target;
  const { settings } = context;
  const indexRule = fromZero(settings.ansi);
  const name = key.kind === "constant" && key.type.kind === "string" && key.value !== null;
  if (isUntyped(type)) {
    if (!name || /^\d+$/.test(key.value as string)) return ofUntyped(target, key, indexRule, context);
    const run = (value: Untyped, wanted: string): Untyped => memberOf(value, wanted, settings);
    return apply("[]", [target, key], UNTYPED, run, { nullable: true });
  }
  if (type.kind === "void") return target;
  if (type.kind === "map") return ofMap(target, expect(key, type.key, context), context);
  const ofStructs = type.kind === "array" && type.element.kind === "struct";
  if (name && (type.kind === "struct" || ofStructs)) return fieldOf(target, key, context);
  if (type.kind === "array")
    return ofArray(target, type.element, indexFrom(key, context), indexRule, context);
  if (type.kind === "struct") {
    throw programError("INVALID_EXTRACT_FIELD_TYPE", "A struct's field is chosen by a constant name.", {
      hint: 'Write s.name or s["name"].',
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
