// Comparisons as expressions, for typed and untyped sides alike.
import { isExact } from "../types/coercion.js";
import { comparator, compareFloating, equality, isOrdered, nonFiniteIn } from "../types/compare.js";
import type { Comparator, Equality } from "../types/compare.js";
import { BOOLEAN, isInteger, isUntyped, typeName, type DataType, type Value } from "../types/data-type.js";
import { wholeDecimal } from "../types/decimal-math.js";
import type { Decimal } from "../types/decimal.js";
import type { Settings } from "../types/settings.js";
import { notANumber, unreadable } from "../types/unreadable.js";
import { tryNumberOf } from "../types/untyped-number.js";
import { untypedReader } from "../types/untyped-reader.js";
import { textOf } from "../types/untyped-text.js";
import type { Untyped } from "../types/untyped.js";
import { castTo, isWritten, mismatch, typeList } from "./convert.js";
import type { Context } from "./definition.js";
import { apply, type Expr } from "./expr.js";
import { comparedType, narrowLiteral } from "./operands.js";

export type Ordering = "<" | "<=" | ">" | ">=";

const exactReader = (type: DataType): ((value: Value) => Decimal) =>
  type.kind === "decimal" ? (value) => value as Decimal : (value) => wholeDecimal(value as number | bigint);

/** Whether an untyped value equals one of `type`. It does not if it cannot be read as that type. */
function equalityWith(type: DataType, settings: Settings): Equality {
  if (isExact(type)) {
    const exact = exactReader(type);
    return (untyped, typed) => tryNumberOf(untyped, settings)?.compare(exact(typed)) === 0;
  }
  const read = untypedReader(type, settings, "compared");
  const equal = equality(type, settings);
  return (untyped, typed) => {
    const value = read(untyped);
    return value !== null && equal(value, typed);
  };
}

/** Reads an untyped value that is to be ordered among values of `type`, and says how such values compare. */
export function orderingAs(
  type: DataType,
  settings: Settings,
): { read(value: Untyped): Value; compare: Comparator } {
  if (isExact(type)) {
    const read = (value: Untyped): Value => {
      const number = tryNumberOf(value, settings) ?? nonFiniteIn(value);
      if (number === undefined) throw notANumber(value, settings);
      return number;
    };
    return { read, compare: compareNumbers as Comparator };
  }
  const reader = untypedReader(type, settings, "compared");
  const read = (untyped: Untyped): Value => {
    const value = type.kind === "string" ? textOf(untyped, settings) : reader(untyped);
    if (value === null) throw unreadable(untyped, type, settings, "cast");
    return value;
  };
  return { read, compare: comparator(type, settings) };
}

/** A `number` here is NaN or infinite, so any finite value can stand as zero beside it. */
function compareNumbers(a: Decimal | number, b: Decimal | number): number {
  if (typeof a !== "number" && typeof b !== "number") return a.compare(b);
  return compareFloating(typeof a === "number" ? a : 0, typeof b === "number" ? b : 0);
}

function comparatorWith(type: DataType, settings: Settings): Comparator {
  const { read, compare } = orderingAs(type, settings);
  if (!isExact(type)) return (untyped, typed) => compare(read(untyped), typed);
  const exact = exactReader(type);
  return (untyped, typed) => compare(read(untyped), exact(typed));
}

export function checkOrdered(type: DataType, { name }: Context): void {
  if (!isOrdered(type))
    throw mismatch(`${name} cannot compare values of ${typeName(type)}: maps have no order.`);
}

/** Casts two typed sides to one type. Beside an untyped side, the other stays as it is. */
function align(left: Expr, right: Expr, forEquality: boolean, context: Context): [Expr, Expr] {
  const { settings } = context;
  let sides: [Expr, Expr] = [narrowLiteral(left, right, settings), narrowLiteral(right, left, settings)];
  const [a, b] = sides.map((side) => side.type);
  const type = comparedType(a, b, settings.ansi, forEquality);
  if (type === undefined) {
    throw mismatch(`${context.name} cannot compare ${typeList([left, right])}.`, "Cast them to one type.");
  }
  if (!isUntyped(type) || a.kind === "void" || b.kind === "void") {
    sides = [castTo(sides[0], type, settings), castTo(sides[1], type, settings)];
  }
  for (const side of sides) checkOrdered(side.type, context);
  return sides;
}

function equalityOf([left, right]: [Expr, Expr], settings: Settings): Equality {
  if (isUntyped(left.type) === isUntyped(right.type)) return equality(left.type, settings);
  if (isUntyped(left.type)) return equalityWith(right.type, settings);
  const equal = equalityWith(left.type, settings);
  return (a, b) => equal(b, a);
}

function comparatorOf([left, right]: [Expr, Expr], settings: Settings): Comparator {
  if (isUntyped(left.type) === isUntyped(right.type)) return comparator(left.type, settings);
  if (isUntyped(left.type)) return comparatorWith(right.type, settings);
  const compare = comparatorWith(left.type, settings);
  return (a, b) => -compare(b, a);
}

function exactComparator(left: DataType, right: DataType): Comparator {
  const [readLeft, readRight] = [exactReader(left), exactReader(right)];
  return (a, b) => readLeft(a).compare(readRight(b));
}

export function equals(left: Expr, right: Expr, context: Context): Expr {
  const sides = align(left, right, true, context);
  return apply("=", sides, BOOLEAN, equalityOf(sides, context.settings));
}

export function equalsOrBothNull(left: Expr, right: Expr, context: Context): Expr {
  const sides = align(left, right, true, context);
  const equal = equalityOf(sides, context.settings);
  const run: Equality = (a, b) => (a === null || b === null ? a === b : equal(a, b));
  return apply("<=>", sides, BOOLEAN, run, { strict: false, nullable: false });
}

export function ordered(operator: Ordering, left: Expr, right: Expr, context: Context): Expr {
  // Spark orders an integer against a decimal literal exactly, without a common type that might round.
  const exact =
    [left, right].some((side) => isWritten(side) && side.type.kind === "decimal") &&
    (isInteger(left.type) || isInteger(right.type));
  const sides: [Expr, Expr] = exact ? [left, right] : align(left, right, false, context);
  const compare = exact ? exactComparator(left.type, right.type) : comparatorOf(sides, context.settings);
  const tests: Record<Ordering, Equality> = {
    "<": (a, b) => compare(a, b) < 0,
    "<=": (a, b) => compare(a, b) <= 0,
    ">": (a, b) => compare(a, b) > 0,
    ">=": (a, b) => compare(a, b) >= 0,
  };
  return apply(operator, sides, BOOLEAN, tests[operator]);
}
