// round, floor and ceil, whose result types depend on the number of places.
import { decimalFor, isExact } from "../../../types/cast/coercion.js";
import {
  BIGINT,
  decimalType,
  DOUBLE,
  INT,
  isFloating,
  isInteger,
  isNumeric,
  MAX_PRECISION,
  typeName,
  UNTYPED,
} from "../../../types/data-type.js";
import type { DataType, DecimalType, Value } from "../../../types/data-type.js";
import {
  fitDecimal,
  roundDecimal,
  shortestDecimal,
  wholeDecimal,
  type Rounding,
} from "../../../types/decimal/decimal-math.js";
import { MAX_EXPONENT, type Decimal } from "../../../types/decimal/decimal.js";
import { dataError, programError } from "../../../core/errors.js";
import { fitInteger, saturate, wrapInteger } from "../../../types/integers.js";
import { numberOf } from "../../../types/untyped/number.js";
import { Exact, type Untyped } from "../../../types/untyped/untyped.js";
import { castTo, expect, mismatch } from "../../convert.js";
import type { Context } from "../../definition.js";
import { apply, constant, type Expr, type Implementation } from "../../expr.js";

/** A number or an untyped value as it is, and anything else as a double. */
export const asNumber = (value: Expr, context: Context): Expr =>
  isNumeric(value.type) || value.type.kind === "untyped" ? value : expect(value, DOUBLE, context);

function outOfRange(code: string, value: Value, type: DataType): never {
  throw dataError(code, `Rounding ${value} leaves the range of ${typeName(type)}.`, {
    hint: "Cast it to a wider type first.",
  });
}

function roundedType({ precision, scale }: DecimalType, places: number): DecimalType {
  const whole = precision - scale + 1;
  if (places < 0) return decimalType(Math.min(Math.max(whole, 1 - places), MAX_PRECISION), 0);
  const kept = Math.min(scale, places);
  return decimalType(Math.min(whole + kept, MAX_PRECISION), kept);
}

/** `args` are a number or an untyped value, and then the places if they were given. */
function rounded(rounding: Rounding, args: readonly Expr[], given: number, { settings }: Context): Expr {
  const [{ type }] = args;
  const places = Math.max(given, -MAX_EXPONENT);
  const result = (resultType: DataType, run: Implementation): Expr =>
    apply(rounding, args, resultType, run, { nullable: true });
  if (type.kind === "decimal") {
    const narrowed = roundedType(type, places);
    return result(
      narrowed,
      (value: Decimal) =>
        fitDecimal(roundDecimal(value, places, rounding), narrowed) ??
        outOfRange("NUMERIC_VALUE_OUT_OF_RANGE", value, narrowed),
    );
  }
  if (isInteger(type)) {
    return result(type, (value: number | bigint) => {
      if (places >= 0) return value;
      const { unscaled } = roundDecimal(wholeDecimal(value), places, rounding);
      if (!settings.ansi) return wrapInteger(unscaled, type);
      return fitInteger(unscaled, type) ?? outOfRange("ARITHMETIC_OVERFLOW", value, type);
    });
  }
  if (isFloating(type)) {
    return result(type, (value: number) => {
      const exact = shortestDecimal(value);
      const double = exact === undefined ? value : roundDecimal(exact, places, rounding).toNumber();
      return type.kind === "float" ? Math.fround(double) : double;
    });
  }
  return result(
    UNTYPED,
    (value: Untyped) => new Exact(roundDecimal(numberOf(value, settings), places, rounding)),
  );
}

const CONSTANT_HINT = "Write the number of places in the program, such as 2.";

export function round(value: Expr, places: Expr | undefined, context: Context): Expr {
  if (places === undefined) return rounded("round", [value], 0, context);
  const count = context.fold(expect(places, INT, context));
  if (count.kind !== "constant") throw mismatch("The places of round must be a constant.", CONSTANT_HINT);
  const result = rounded("round", [value, count], (count.value as number | null) ?? 0, context);
  return count.value === null ? constant(null, result.type) : result;
}

/** The decimal that Spark takes a value to be when it floors it to given places. */
function decimalOf(value: Expr, context: Context): Expr {
  const { type } = value;
  if (type.kind === "untyped") return value;
  if (isFloating(type))
    return expect(value, type.kind === "float" ? decimalType(14, 7) : decimalType(30, 15), context);
  return expect(value, isExact(type) ? decimalFor(type) : decimalType(38, 18), context);
}

export function roundToward(
  rounding: "floor" | "ceil",
  arg: Expr,
  places: Expr | undefined,
  context: Context,
): Expr {
  if (places !== undefined) {
    const count = context.fold(places);
    if (count.kind !== "constant" || count.type.kind !== "int" || count.value === null) {
      throw programError("NON_FOLDABLE_ARGUMENT", `The places of ${context.name} must be a constant int.`, {
        hint: CONSTANT_HINT,
      });
    }
    return rounded(rounding, [decimalOf(arg, context), count], count.value as number, context);
  }
  const value = asNumber(arg, context);
  const { type } = value;
  if (type.kind === "untyped" || (type.kind === "decimal" && type.scale > 0))
    return rounded(rounding, [value], 0, context);
  if (isFloating(type)) {
    return apply(rounding, [value], BIGINT, (number: number) => saturate(Math[rounding](number), 64), {
      nullable: true,
    });
  }
  const whole = isInteger(type) ? castTo(value, BIGINT, context.settings) : value;
  return apply(rounding, [whole], whole.type, (same: Value) => same, { nullable: true });
}
