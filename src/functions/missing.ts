// What `fill` and `dropna` count as missing: null, and in a float column NaN too, as Spark's `na` does.
import { BOOLEAN, isFloating } from "../types/data-type.js";
import { apply, connect, type Expr, isNull } from "./expr.js";

/** Spark's `isnan`, which is false for null. The value must be a float or a double. */
export const isNan = (value: Expr): Expr =>
  apply("isnan", [value], BOOLEAN, Number.isNaN, { strict: false, nullable: false });

/** The expression may be evaluated twice, so it should be a column. */
export const isMissing = (expr: Expr): Expr =>
  isFloating(expr.type) ? connect("or", [isNull(expr), isNan(expr)]) : isNull(expr);
