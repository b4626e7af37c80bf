// Spark's arithmetic on two numbers, in each of its modes.
import { dataError } from "../../../core/errors.js";
import type { CastMode } from "../../../types/cast/cast-rules.js";
import {
  BIGINT,
  type DataType,
  type DecimalType,
  decimalType,
  MAX_PRECISION,
  typeName,
  type Value,
} from "../../../types/data-type.js";
import { divideAt, fitDecimal, remainder, wholeQuotient } from "../../../types/decimal/decimal-math.js";
import { type Decimal, magnitude, powerOfTen } from "../../../types/decimal/decimal.js";
import { bitsOf, fitInteger, wrapInteger } from "../../../types/integers.js";

export type Operator = "+" | "-" | "*" | "/" | "%" | "div";
export type Operation<T> = (a: T, b: T) => Value;

export const divides = (operator: Operator): boolean =>
  operator === "/" || operator === "%" || operator === "div";

const TRY_NAMES: Partial<Record<Operator, string>> = {
  "+": "try_add",
  "-": "try_subtract",
  "*": "try_multiply",
  "/": "try_divide",
};

export const tryNameOf = (operator: Operator): string | undefined => TRY_NAMES[operator];

/** Null, or in ANSI mode an error. */
export function byZero(operator: Operator, mode: CastMode): null {
  if (mode !== "ansi") return null;
  const hint = `To get null instead, divide by nullifzero(x)${operator === "/" ? " or use try_divide" : ""}.`;
  throw dataError(operator === "%" ? "REMAINDER_BY_ZERO" : "DIVIDE_BY_ZERO", "Division by zero.", { hint });
}

function overflowHandler(operator: Operator, type: DataType, mode: CastMode): Operation<Value> {
  if (mode !== "ansi") return () => null;
  const short = type.kind === "tinyint" || type.kind === "smallint";
  const integerCode = short ? "BINARY_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW";
  const code = type.kind === "decimal" ? "NUMERIC_VALUE_OUT_OF_RANGE" : integerCode;
  const tryName = tryNameOf(operator);
  const hint = `Cast to a wider type${tryName === undefined ? "" : `, or use ${tryName} to get null instead`}.`;
  return (a, b) => {
    throw dataError(code, `${a} ${operator} ${b} is out of the range of ${typeName(type)}.`, { hint });
  };
}

// The same JavaScript operators serve numbers and bigints.
const PLAIN: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  div: (a, b) => a / b,
};

export function floatingOperation(operator: Operator, type: DataType, mode: CastMode): Operation<number> {
  const plain = PLAIN[operator];
  const run = type.kind === "float" ? (a: number, b: number) => Math.fround(plain(a, b)) : plain;
  return divides(operator) ? (a, b) => (b === 0 ? byZero(operator, mode) : run(a, b)) : run;
}

/** For tinyint, smallint and int, which never meet `/` or `div`. */
export function smallOperation(operator: Operator, type: DataType, mode: CastMode): Operation<number> {
  if (operator === "%") return (a, b) => (b === 0 ? byZero(operator, mode) : (a % b) | 0);
  const shift = 32 - bitsOf(type);
  const plain = mode === "legacy" && operator === "*" ? Math.imul : PLAIN[operator];
  if (mode === "legacy") return (a, b) => (plain(a, b) << shift) >> shift;
  const overflow = overflowHandler(operator, type, mode);
  return (a, b) => {
    const exact = plain(a, b);
    const wrapped = (exact << shift) >> shift;
    return wrapped === exact ? wrapped : overflow(a, b);
  };
}

export function bigintOperation(operator: Operator, mode: CastMode): Operation<bigint> {
  const plain = PLAIN[operator] as unknown as (a: bigint, b: bigint) => bigint;
  const overflow = overflowHandler(operator, BIGINT, mode);
  const run: Operation<bigint> =
    mode === "legacy"
      ? (a, b) => wrapInteger(plain(a, b), BIGINT)
      : (a, b) => fitInteger(plain(a, b), BIGINT) ?? overflow(a, b);
  return divides(operator) ? (a, b) => (b === 0n ? byZero(operator, mode) : run(a, b)) : run;
}

const MIN_ADJUSTED_SCALE = 6;

/** Past 38 digits Spark gives up places, but keeps six of them. */
function bounded(precision: number, scale: number): DecimalType {
  if (precision <= MAX_PRECISION) return decimalType(precision, scale);
  const room = MAX_PRECISION - (precision - scale);
  return decimalType(MAX_PRECISION, Math.max(room, Math.min(scale, MIN_ADJUSTED_SCALE)));
}

export function decimalResultType(operator: Operator, a: DecimalType, b: DecimalType): DataType {
  const scale = Math.max(a.scale, b.scale);
  const wholes = [a.precision - a.scale, b.precision - b.scale];
  switch (operator) {
    case "+":
    case "-":
      return bounded(Math.max(...wholes) + scale + 1, scale);
    case "*":
      return bounded(a.precision + b.precision + 1, a.scale + b.scale);
    case "/": {
      const places = Math.max(MIN_ADJUSTED_SCALE, a.scale + b.precision + 1);
      return bounded(wholes[0] + b.scale + places, places);
    }
    case "%":
      return bounded(Math.min(...wholes) + scale, scale);
    case "div":
      return BIGINT;
  }
}

/** The operators whose result on decimals needs no rounding. */
export const EXACT: Record<Exclude<Operator, "/" | "div">, (a: Decimal, b: Decimal) => Decimal> = {
  "+": (a, b) => a.add(b),
  "-": (a, b) => a.subtract(b),
  "*": (a, b) => a.multiply(b),
  "%": remainder,
};

/** `type` is the result's. */
export function decimalOperation(operator: Operator, type: DataType, mode: CastMode): Operation<Decimal> {
  const overflow = overflowHandler(operator, type, mode);
  const result = type as DecimalType;
  let run: Operation<Decimal>;
  if (operator === "div") {
    const tooLong = overflowHandler(operator, decimalType(MAX_PRECISION, 0), mode);
    run = (a, b) => {
      const quotient = wholeQuotient(a, b);
      return magnitude(quotient) < powerOfTen(MAX_PRECISION) ? wrapInteger(quotient, type) : tooLong(a, b);
    };
  } else if (operator === "/")
    run = (a, b) => fitDecimal(divideAt(a, b, result.scale), result) ?? overflow(a, b);
  else run = (a, b) => fitDecimal(EXACT[operator](a, b), result) ?? overflow(a, b);
  return divides(operator) ? (a, b) => (b.unscaled === 0n ? byZero(operator, mode) : run(a, b)) : run;
}
