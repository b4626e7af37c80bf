// How Spark brings the two sides of an operator to one type.
import { everyChildType } from "../types/cast/cast-rules.js";
import { commonType, tightestType, typeBesideString } from "../types/cast/coercion.js";
import { type DataType, decimalType, DOUBLE, isComplex, isNumeric, sameType } from "../types/data-type.js";
import { digitCount } from "../types/decimal/decimal.js";
import type { Settings } from "../types/settings.js";
import { castTo, isSourceLiteral } from "./convert.js";
import type { Expr } from "./expr.js";

/** Beside a decimal, an integer literal is a decimal of just its own digits, so `1.5 + 1` is a decimal(3,1). */
export function narrowLiteral(expr: Expr, other: Expr, settings: Settings): Expr {
  const narrows = other.type.kind === "decimal" && ["smallint", "int", "bigint"].includes(expr.type.kind);
  if (!narrows || !isSourceLiteral(expr)) return expr;
  return castTo(expr, decimalType(digitCount(BigInt(expr.value as number | bigint)), 0), settings);
}

/** The type to which both sides of an arithmetic or logical operator are cast. */
export function operandType(a: DataType, b: DataType, ansi: boolean): DataType | undefined {
  if (isNumeric(a) && isNumeric(b)) return commonType([a, b], ansi);
  const other = a.kind === "string" ? b : b.kind === "string" ? a : undefined;
  if (ansi && other !== undefined && other.kind !== "void") return typeBesideString(other, ansi);
  return tightestType(a, b, ansi);
}

/** The type in which two values are compared. Legacy mode also takes a boolean as a number, for `equality`. */
export function comparedType(
  a: DataType,
  b: DataType,
  ansi: boolean,
  equality: boolean,
): DataType | undefined {
  if (!ansi) {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      if (one.kind === "string" && !isComplex(other) && other.kind !== "void") {
        return other.kind === "decimal" ? DOUBLE : other;
      }
      if (equality && one.kind === "boolean" && isNumeric(other)) return other;
    }
  }
  return operandType(a, b, ansi) ?? (sameShape(a, b) ? a : undefined);
}

/** Whether the types differ in nothing but the names of fields. */
export const sameShape = (a: DataType, b: DataType): boolean =>
  sameType(a, b) || everyChildType(a, b, sameShape);
