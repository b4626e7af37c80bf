// What `fill` and `dropna` count as missing: null, and in a float column NaN too, as Spark's `na` does.
import { BOOLEAN, isFloating } from "../types/data-type.js";
import { unify } from "./convert.js";
import type { Context } from "./definition.js";
import { apply, choose, connect, constant, firstValue, isNull, type Expr } from "./expr.js";

/** Spark's `isnan`, which is false for null. The value must be a float or a double. */
export const isNan = (value: Expr): Expr =>
  apply("isnan", [value], BOOLEAN, Number.isNaN, { strict: false, nullable: false });

/** The expression may be evaluated twice, so it should be a column. */
export const isMissing = (expr: Expr): Expr =>
  isFloating(expr.type) ? connect("or", [isNull(expr), isNan(expr)]) : isNull(expr);

export function fillMissing(column: Expr, value: Expr, context: Context): Expr {
  const present = isFloating(column.type)
    ? context.once(column, (held) => choose([{ when: isNan(held), then: constant(null, held.type) }], held))
    : column;
  return firstValue(unify([present, value], context));
}
