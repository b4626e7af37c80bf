// Comparisons as expressions, for typed and untyped sides alike.
import { comparator, type Comparator, equality, type Equality, isOrdered } from "../../types/compare.js";
import { BOOLEAN, type DataType, isInteger, isUntyped, typeName } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { comparatorWith, equalityWith, exactReader } from "../../types/untyped/compare-mixed.js";
import { castTo, isSourceLiteral, mismatch, typeList } from "../convert.js";
import type { Context } from "../definition.js";
import { apply, type Expr } from "../expr.js";
import { comparedType, narrowLiteral } from "../operands.js";

export type Ordering = "<" | "<=" | ">" | ">=";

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
    [left, right].some((side) => isSourceLiteral(side) && side.type.kind === "decimal") &&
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
