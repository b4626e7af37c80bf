// Reading and setting the fields of structs.
import { programError, quoteForMessage } from "../../../core/errors.js";
import {
  arrayType,
  type Field,
  isUntyped,
  mapType,
  structType,
  typeName,
  UNTYPED,
  type Value,
} from "../../../types/data-type.js";
import { datetimeAsDate } from "../../../types/javascript.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { castTo, unify } from "../../convert.js";
import type { Context } from "../../definition.js";
import { apply, constant, type Expr } from "../../expr.js";
import { madeBy } from "../../signature.js";
import { isRecord, withMember } from "./contents.js";

export function constantName(arg: Expr, context: Context): string {
  const known = context.fold(arg);
  const hint = "Write each field's name as a string literal.";
  if (known.kind !== "constant" || known.type.kind !== "string") {
    const message = `${context.name} takes constant strings as names.`;
    throw programError("DATATYPE_MISMATCH", message, { hint });
  }
  if (known.value === null) throw programError("DATATYPE_MISMATCH", "A field's name is null.", { hint });
  return known.value as string;
}

/** As in Spark, case is ignored. -1 when there is no such field. */
function fieldIndex(fields: readonly Field[], name: string): number {
  const matches = (field: Field): boolean => field.name.toLowerCase() === name.toLowerCase();
  const place = fields.findIndex(matches);
  if (place === fields.findLastIndex(matches)) return place;
  throw programError(
    "AMBIGUOUS_REFERENCE_TO_FIELDS",
    `More than one field is called ${quoteForMessage(name)}.`,
    {
      hint: "Cast the struct to a type whose fields have different names.",
    },
  );
}

/** A field of a struct, or of each struct in an array. */
export function fieldOf(target: Expr, name: Expr, context: Context): Expr {
  const struct = target.type.kind === "array" ? target.type.element : target.type;
  const fields = struct.kind === "struct" ? struct.fields : [];
  const wanted = constantName(name, context);
  const place = fieldIndex(fields, wanted);
  if (place < 0) {
    throw programError("FIELD_NOT_FOUND", `The struct has no field ${quoteForMessage(wanted)}.`, {
      hint: `Its type is ${typeName(struct)}.`,
    });
  }
  const { type } = fields[place];
  if (struct === target.type) {
    const nullable = madeBy("named_struct", target)?.[2 * place + 1].nullable ?? true;
    return apply(".", [target, name], type, (values: Value[]) => values[place], { nullable });
  }
  const run = (items: (Value[] | null)[]): Value => items.map((values) => values && values[place]);
  return apply(".", [target, name], arrayType(type), run);
}

export function withField([target, name, value]: readonly Expr[], context: Context): Expr {
  const { settings } = context;
  const { type } = target;
  const wanted = constantName(name, context);
  const traits = { strict: false, nullable: false };
  if (type.kind === "struct") {
    const found = fieldIndex(type.fields, wanted);
    const place = found < 0 ? type.fields.length : found;
    const fields = type.fields.toSpliced(place, 1, {
      name: type.fields[place]?.name ?? wanted,
      type: value.type,
    });
    const run = (values: Value[] | null, _: string, item: Value): Value =>
      (values ?? type.fields.map(() => null)).toSpliced(place, 1, item);
    return apply("with_field", [target, name, value], structType(fields), run, traits);
  }
  if (type.kind === "map" && type.key.kind === "string") {
    const [, item] = unify([constant(null, type.value), value], context);
    const map = castTo(target, mapType(type.key, item.type), settings);
    const run = (entries: Map<Value, Value> | null, key: string, each: Value): Value =>
      new Map(entries).set(key, each);
    return apply("with_field", [map, name, item], map.type, run, traits);
  }
  if (!isUntyped(type) && type.kind !== "void") {
    const message = `The field ${quoteForMessage(wanted)} cannot be set in a value of type ${typeName(type)}.`;
    throw programError("INVALID_EXTRACT_BASE_FIELD_TYPE", message, {
      hint: "Only structs and maps with string keys have fields. Put a column name that holds a dot in backticks.",
    });
  }
  const args = [castTo(target, UNTYPED, settings), name, castTo(value, UNTYPED, settings)];
  const run = (object: Untyped, key: string, item: Untyped): Untyped => {
    const amongUntyped = isUntyped(value.type) && (isRecord(object) || object instanceof Map);
    return withMember(object, key, amongUntyped ? datetimeAsDate(item, settings) : item, settings);
  };
  return apply("with_field", args, UNTYPED, run, traits);
}
