// Finding a key in a map, or an item in an array.
import { commonType, tightestType } from "../../../types/cast/coercion.js";
import { equality, type Equality, isOrdered } from "../../../types/compare.js";
import {
  arrayType,
  type DataType,
  isComplex,
  isUntyped,
  typeName,
  type Value,
} from "../../../types/data-type.js";
import { programError } from "../../../core/errors.js";
import type { Settings } from "../../../types/settings.js";
import { castTo } from "../../convert.js";
import type { Context } from "../../definition.js";
import { type Apply, constant, type Expr } from "../../expr.js";
import { checkOrdered, equals } from "../relations.js";

export function checkKeyType(type: DataType): void {
  if (isOrdered(type)) return;
  throw programError("DATATYPE_MISMATCH", `A map's key cannot be ${typeName(type)}.`, {
    hint: "Use a key that holds no map.",
  });
}

/** Gives the map's own key that equals `wanted`, if there is one. A `Map` tells objects apart by identity. */
export function keyFinder(
  type: DataType,
  settings: Settings,
): (map: Map<Value, Value>, wanted: Value) => Value {
  if (!isComplex(type) && type.kind !== "decimal" && type.kind !== "binary") return (_, wanted) => wanted;
  const equal = equality(type, settings);
  return (map, wanted) => [...map.keys()].find((key) => equal(key, wanted));
}

/** The type in which `element_at` compares a map's keys with the one that it is given. */
export function sharedKeyType(type: DataType, key: Expr, { name }: Context): DataType {
  const shared = isUntyped(key.type) ? type : tightestType(type, key.type, false);
  if (shared) return shared;
  throw programError(
    "DATATYPE_MISMATCH",
    `${name} takes ${typeName(type)} as the key of this map, and got ${typeName(key.type)}.`,
    { hint: `Convert it with cast(x AS ${typeName(type)}).` },
  );
}

/** The arguments of a search in an array, and how an item and the value compare. */
export function searchFor(array: Expr, value: Expr, context: Context): { args: Expr[]; equal: Equality } {
  const { name, settings } = context;
  if (array.type.kind !== "array" || value.type.kind === "void") {
    throw programError("DATATYPE_MISMATCH", `${name} cannot take a bare NULL.`, {
      hint: "To see whether an array holds a null, compare size(array_compact(a)) with size(a).",
    });
  }
  const { element } = array.type;
  if (isUntyped(element) || isUntyped(value.type)) {
    const { run } = equals(constant(null, element), value, context) as Apply;
    return { args: [array, value], equal: run as Equality };
  }
  const type = commonType([element, value.type], settings.ansi, false);
  if (!type) {
    const message = `${name} cannot look for ${typeName(value.type)} in ${typeName(array.type)}.`;
    throw programError("DATATYPE_MISMATCH", message, {
      hint: "Cast them to one type.",
    });
  }
  checkOrdered(type, context);
  return {
    args: [castTo(array, arrayType(type), settings), castTo(value, type, settings)],
    equal: equality(type, settings),
  };
}
