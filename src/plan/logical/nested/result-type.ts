import { programError } from "../../../core/errors.js";
import { commonType } from "../../../types/cast/coercion.js";
import {
  arrayType,
  type DataType,
  isUntyped,
  mapType,
  sameType,
  structType,
  typeName,
} from "../../../types/data-type.js";
import { matchesEveryName } from "../names.js";
import type { Level } from "../plan.js";
import type { Route } from "./routes.js";

/** A column's type once the parts on a route have another type, or are removed if that is undefined. */
export function resultTypeOf(column: DataType, route: Route, partType: DataType | undefined): DataType {
  const { levels, except } = route;
  const name = route.names.join(", ");
  const takesAll = (level: Level, depth: number): boolean =>
    level.kind === "matching" && matchesEveryName(level.glob) && except.every((tests) => !tests[depth + 1]);

  function change(type: DataType, depth: number): DataType | undefined {
    const level = levels.at(depth);
    if (level === undefined) return partType;
    if (isUntyped(type)) return type;
    if (type.kind === "array") return arrayType(change(type.element, depth + 1) as DataType);
    if (type.kind === "map") {
      const value = change(type.value, depth + 1) ?? type.value;
      if (sameType(value, type.value) || takesAll(level, depth)) return mapType(type.key, value);
      const common = depth + 1 === levels.length ? commonType([type.value, value], true) : undefined;
      if (isUntyped(value) || (common && sameType(common, type.value))) return type;
      throw programError(
        "DATATYPE_MISMATCH",
        `The values of a map have one type, and ${name} would make only some of them ${typeName(value)}.`,
        { hint: `Keep them ${typeName(type.value)}, or change them all with .* in place of the name.` },
      );
    }
    if (type.kind !== "struct" || level.kind !== "named") return type;
    const added = new Set(level.names);
    const fields = type.fields.flatMap((field) => {
      const own = added.delete(field.name) ? change(field.type, depth + 1) : field.type;
      return own ? { name: field.name, type: own } : [];
    });
    if (partType) for (const field of added) fields.push({ name: field, type: partType });
    if (fields.length > 0) return structType(fields);
    throw programError("DATATYPE_MISMATCH", `Dropping ${name} would leave a struct with no fields.`, {
      hint: "Drop the struct itself.",
    });
  }

  const result = change(column, 0) as DataType;
  // Readers compare a value's type by name only when it is another object.
  return sameType(result, column) ? column : result;
}
