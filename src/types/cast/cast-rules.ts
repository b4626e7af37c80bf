// Which casts Spark allows, and which of them can give null.
import { type DataType, isComplex, isInteger, isNumeric, isTimestamp, sameType } from "../data-type.js";
import { decimalFor, holdsDecimal, isDatetime, numericRank } from "./coercion.js";

/** On failure an `ansi` cast throws and a `try` cast gives null. A `legacy` cast wraps around or gives null. */
export type CastMode = "ansi" | "legacy" | "try";

/** Whether `test` holds for each pair of parts of two complex types of the same shape. */
export function everyChildType(
  from: DataType,
  to: DataType,
  test: (from: DataType, to: DataType) => boolean,
): boolean {
  if (from.kind === "array" && to.kind === "array") return test(from.element, to.element);
  if (from.kind === "map" && to.kind === "map") return test(from.key, to.key) && test(from.value, to.value);
  if (from.kind !== "struct" || to.kind !== "struct" || from.fields.length !== to.fields.length) return false;
  return from.fields.every((field, i) => test(field.type, to.fields[i].type));
}

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === "void" || to.kind === "string" || to.kind === "untyped" || sameType(from, to))
    return true;
  if (to.kind === "void") return false;
  if (from.kind === "untyped") return true;
  if (from.kind === "map" && to.kind === "map" && mode !== "ansi" && castGivesNull(from.key, to.key, mode)) {
    return false;
  }
  if (isComplex(from) || isComplex(to)) return everyChildType(from, to, (a, b) => canCast(a, b, mode));
  if (from.kind === "string") return true;
  const legacy = mode === "legacy";
  if (to.kind === "binary") return legacy && isInteger(from);
  if (isDatetime(from) && isDatetime(to)) return true;
  const quantity = isNumeric(from) || from.kind === "boolean";
  if (to.kind === "timestamp") return isNumeric(from) || (legacy && quantity);
  if (to.kind !== "boolean" && !isNumeric(to)) return false;
  if (from.kind === "timestamp") return legacy || isNumeric(to);
  return quantity || (legacy && from.kind === "date");
}

/** Whether Spark counts the cast as nullable even when its argument is not. */
export function castGivesNull(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === "void" || to.kind === "untyped" || sameType(from, to)) return false;
  if (from.kind === "untyped") return mode === "try" || (mode === "legacy" && to.kind !== "string");
  if (from.kind === "string") return to.kind !== "binary";
  if (mode === "try") return !losesNothing(from, to);
  if (to.kind === "string") return false;
  if (from.kind === "date" || to.kind === "date") return from.kind !== "timestamp" && to.kind !== "timestamp";
  if (to.kind === "decimal") return !fitsDecimal(from, to);
  if (isInteger(to))
    return from.kind === "timestamp" ? to.kind !== "bigint" : isNumeric(from) && !isInteger(from);
  return to.kind === "timestamp" && (from.kind === "float" || from.kind === "double");
}

function fitsDecimal(from: DataType, to: DataType & { kind: "decimal" }): boolean {
  if (from.kind === "boolean") return to.precision > to.scale;
  if (from.kind === "decimal" && to.precision - to.scale > from.precision - from.scale) return true;
  return holdsDecimal(to, from);
}

function losesNothing(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || sameType(from, to)) return true;
  if (isComplex(from)) return everyChildType(from, to, losesNothing);
  if (to.kind === "string") return true;
  if (to.kind === "decimal") return holdsDecimal(to, from);
  if (from.kind === "decimal") {
    return isInteger(to) && from.scale === 0 && from.precision < decimalFor(to).precision;
  }
  if (isNumeric(from) && isNumeric(to)) return numericRank(from) < numericRank(to);
  if (isDatetime(from) && isTimestamp(to)) return true;
  const kinds = [from.kind, to.kind];
  return kinds.includes("timestamp") && kinds.includes("bigint");
}

/** Whether Spark casts a function's argument by itself. */
export function castsImplicitly(from: DataType, to: DataType, ansi: boolean): boolean {
  if (from.kind === "void" || from.kind === "untyped" || to.kind === "untyped" || sameType(from, to))
    return true;
  if (isComplex(from) || isComplex(to)) {
    return (
      (ansi || from.kind !== "struct") && everyChildType(from, to, (a, b) => castsImplicitly(a, b, ansi))
    );
  }
  if (from.kind === "string") return to.kind !== "void" && (ansi || to.kind !== "boolean");
  return to.kind === "string" || (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}
