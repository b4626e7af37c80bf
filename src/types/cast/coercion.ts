// The one type in which Spark brings values of different types together.
import {
  arrayType,
  BIGINT,
  type DataType,
  decimalType,
  type DecimalType,
  DOUBLE,
  type Field,
  type IntegerKind,
  isComplex,
  isFloating,
  isInteger,
  isNumeric,
  isTimestamp,
  mapType,
  MAX_PRECISION,
  sameType,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  UNTYPED,
  VOID,
} from "../data-type.js";

type TypeMerger = (a: DataType, b: DataType) => DataType | undefined;

const NUMERIC_ORDER = ["tinyint", "smallint", "int", "bigint", "float", "double"];
const INTEGER_DIGITS: Record<IntegerKind, number> = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

export const isDatetime = (type: DataType): boolean => type.kind === "date" || isTimestamp(type);

/** Whether it is an integer or a decimal. */
export const isExact = (type: DataType): boolean => isInteger(type) || type.kind === "decimal";

export const numericRank = (type: DataType): number => NUMERIC_ORDER.indexOf(type.kind);

/** The decimal that stands for an exact type. */
export const decimalFor = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalType(INTEGER_DIGITS[type.kind as IntegerKind], 0);

export function holdsDecimal(wide: DecimalType, type: DataType): boolean {
  if (!isExact(type)) return false;
  const { precision, scale } = decimalFor(type);
  return wide.scale >= scale && wide.precision - wide.scale >= precision - scale;
}

/** Past 38 digits, places are given up before whole digits. */
function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_PRECISION - whole);
  return decimalType(whole + scale, scale);
}

/** The common type that needs no new decimal and no reading of strings. */
export function tightestType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  if (a.kind === "untyped" || b.kind === "untyped") return UNTYPED;
  if (b.kind === "void" || sameType(a, b)) return a;
  if (a.kind === "void") return b;
  if (a.kind === "decimal") return isInteger(b) && holdsDecimal(a, b) ? a : undefined;
  if (b.kind === "decimal") return tightestType(b, a, ansi);
  if (isNumeric(a) && isNumeric(b)) {
    const wider = numericRank(a) > numericRank(b) ? a : b;
    return ansi && wider.kind === "float" ? DOUBLE : wider;
  }
  if (isDatetime(a) && isDatetime(b)) {
    return a.kind === "timestamp" || b.kind === "timestamp" ? TIMESTAMP : TIMESTAMP_NTZ;
  }
  return commonComplexType(a, b, (x, y) => tightestType(x, y, ansi));
}

function commonComplexType(a: DataType, b: DataType, join: TypeMerger): DataType | undefined {
  if (a.kind === "array" && b.kind === "array") {
    const element = join(a.element, b.element);
    return element && arrayType(element);
  }
  if (a.kind === "map" && b.kind === "map") {
    const key = join(a.key, b.key);
    const value = join(a.value, b.value);
    return key && value && keepsKeys(a.key, key) && keepsKeys(b.key, key) ? mapType(key, value) : undefined;
  }
  if (a.kind !== "struct" || b.kind !== "struct" || a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, { name, type }] of a.fields.entries()) {
    const joined = name.toLowerCase() === b.fields[i].name.toLowerCase() && join(type, b.fields[i].type);
    if (!joined) return undefined;
    fields.push({ name, type: joined });
  }
  return structType(fields);
}

/** A key may not become null, so Spark widens keys only by casts that it knows cannot fail. */
function keepsKeys(from: DataType, to: DataType): boolean {
  if (from.kind === "string") return ["string", "binary", "untyped"].includes(to.kind);
  if (from.kind === "date") return to.kind !== "timestamp_ntz";
  if (to.kind !== "decimal" || !isExact(from)) return true;
  const { precision, scale } = decimalFor(from);
  return holdsDecimal(to, from) || to.precision - to.scale > precision - scale;
}

/** The type in which a string meets a value of another simple type. */
export function typeBesideString(other: DataType, ansi: boolean): DataType | undefined {
  if (isComplex(other)) return undefined;
  if (!ansi) return other.kind === "boolean" || other.kind === "binary" ? undefined : STRING;
  return isInteger(other) ? BIGINT : isNumeric(other) ? DOUBLE : other;
}

function widerType(a: DataType, b: DataType, ansi: boolean, strings: boolean): DataType | undefined {
  const tightest = tightestType(a, b, ansi);
  if (tightest !== undefined) return tightest;
  if (isNumeric(a) && isNumeric(b)) {
    return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
  }
  if (a.kind === "string" || b.kind === "string") {
    return strings ? typeBesideString(a.kind === "string" ? b : a, ansi) : undefined;
  }
  return commonComplexType(a, b, (x, y) => widerType(x, y, ansi, strings));
}

const holdsStrings = (type: DataType): boolean =>
  type.kind === "string" || (type.kind === "array" && holdsStrings(type.element));

/** The type of a `coalesce` of these types. Unless `strings` is set, a string mixes with nothing else. */
export function commonType(types: readonly DataType[], ansi: boolean, strings = true): DataType | undefined {
  if (types.some((type) => type.kind === "untyped")) return UNTYPED;
  // In legacy mode a string takes in types that would not mix with each other, so strings go first.
  const ordered = ansi
    ? types
    : [...types.filter(holdsStrings), ...types.filter((type) => !holdsStrings(type))];
  let common: DataType | undefined = VOID;
  for (const type of ordered) common = common && widerType(common, type, ansi, strings);
  return common;
}
