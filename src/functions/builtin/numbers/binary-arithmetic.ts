// Picks the kind of arithmetic that two operands call for, and casts them for it.
import { programError } from "../../../core/errors.js";
import type { CastMode } from "../../../types/cast/cast-rules.js";
import { castModeOf } from "../../../types/cast/cast.js";
import { decimalFor, isDatetime, isExact } from "../../../types/cast/coercion.js";
import {
  BIGINT,
  type DataType,
  DATE,
  DOUBLE,
  INT,
  isFloating,
  isInteger,
  isNumeric,
  isUntyped,
  TIMESTAMP,
  UNTYPED,
} from "../../../types/data-type.js";
import { wholeDecimal, wholeQuotient } from "../../../types/decimal/decimal-math.js";
import type { Decimal } from "../../../types/decimal/decimal.js";
import type { Settings } from "../../../types/settings.js";
import { divideExactly, numberOf, tryNumberOf } from "../../../types/untyped/number.js";
import { Exact, type Untyped } from "../../../types/untyped/untyped.js";
import { castTo, mismatch, typeList } from "../../convert.js";
import type { Context } from "../../definition.js";
import { apply, type Expr, type Implementation } from "../../expr.js";
import { narrowLiteral, operandType } from "../../operands.js";
import {
  bigintOperation,
  byZero,
  decimalOperation,
  decimalResultType,
  divides,
  EXACT,
  floatingOperation,
  type Operation,
  type Operator,
  smallOperation,
} from "./typed-arithmetic.js";

interface ResolvedOperation {
  readonly args: readonly Expr[];
  readonly type: DataType;
  readonly run: Implementation;
}

/** The operator, or with `tried` the `try_` function that gives null where it would fail. */
export function arithmetic(operator: Operator, args: readonly Expr[], context: Context, tried = false): Expr {
  const { name, settings } = context;
  const mode = castModeOf(settings, tried ? "try" : "cast");
  const choice = args.some((arg) => isDatetime(arg.type))
    ? onDates(operator, args, settings)
    : args.some((arg) => isUntyped(arg.type))
      ? onUntyped(operator, args, settings, mode)
      : onNumbers(operator, args, settings, mode);
  if (choice === undefined) {
    const hint =
      operator === "+" && args.every((arg) => arg.type.kind === "string") ? "Join text with ||." : undefined;
    throw mismatch(
      `${name} cannot be applied to ${typeList(args)}.`,
      hint ?? "Cast each side to a number type that it takes.",
    );
  }
  const nullable =
    tried ||
    divides(operator) ||
    (mode === "legacy" && choice.type.kind === "decimal") ||
    choice.args.some((arg) => arg.nullable);
  return apply(tried ? name : operator, choice.args, choice.type, choice.run, { nullable });
}

function onNumbers(
  operator: Operator,
  given: readonly Expr[],
  settings: Settings,
  mode: CastMode,
): ResolvedOperation | undefined {
  const [left, right] = given.map((arg) =>
    !settings.ansi && arg.type.kind === "string" ? castTo(arg, DOUBLE, settings) : arg,
  );
  const common = operandType(left.type, right.type, settings.ansi);
  if (common === undefined || !(isNumeric(common) || common.kind === "void")) return undefined;
  if (common.kind === "decimal" && !(operator === "/" && left.type.kind === "void")) {
    const sides = [narrowLiteral(left, right, settings), narrowLiteral(right, left, settings)];
    const [a, b] = sides.map((side) => (isExact(side.type) ? decimalFor(side.type) : common));
    const type = decimalResultType(operator, a, b);
    const args = [castTo(sides[0], a, settings), castTo(sides[1], b, settings)];
    return { args, type, run: decimalOperation(operator, type, mode) };
  }
  if (operator === "div" && isFloating(common)) return undefined;
  const type = operator === "div" ? BIGINT : operator === "/" || common.kind === "void" ? DOUBLE : common;
  // A string is read as the common type even where the operator then widens it.
  const read = (arg: Expr): Expr =>
    arg.type.kind === "string" ? castTo(arg, common, settings, mode === "try" ? "try" : "cast") : arg;
  const args = [left, right].map((arg) => castTo(read(arg), type, settings));
  if (type.kind === "bigint") return { args, type, run: bigintOperation(operator, mode) };
  return { args, type, run: (isInteger(type) ? smallOperation : floatingOperation)(operator, type, mode) };
}

function exactOperation(operator: Operator): (a: Decimal, b: Decimal) => Decimal {
  if (operator === "/") return (a, b) => divideExactly(a, b, Math.max(a.scale, b.scale));
  return operator === "div" ? (a, b) => wholeDecimal(wholeQuotient(a, b)) : EXACT[operator];
}

function onUntyped(
  operator: Operator,
  given: readonly Expr[],
  settings: Settings,
  mode: CastMode,
): ResolvedOperation | undefined {
  if (given.some((arg) => isFloating(arg.type))) {
    // What is no number fails in legacy mode too, as it does in exact arithmetic.
    const strict = { ...settings, ansi: true };
    const doubles = given.map((arg) => castTo(arg, DOUBLE, strict, mode === "try" ? "try" : "cast"));
    return onNumbers(operator, doubles, settings, mode);
  }
  if (!given.every(({ type }) => isExact(type) || ["untyped", "string", "void"].includes(type.kind)))
    return undefined;
  const operate = exactOperation(operator);
  const read = mode === "try" ? tryNumberOf : numberOf;
  const checksZero = divides(operator);
  const run: Operation<Untyped> = (left, right) => {
    const a = read(left, settings);
    const b = read(right, settings);
    if (a === undefined || b === undefined) return null;
    return checksZero && b.unscaled === 0n ? byZero(operator, mode) : new Exact(operate(a, b));
  };
  return { args: given.map((arg) => castTo(arg, UNTYPED, settings)), type: UNTYPED, run };
}

/** A date moves by a number of days. Anything else that Spark does with dates needs its interval types. */
function onDates(
  operator: Operator,
  [left, right]: readonly Expr[],
  settings: Settings,
): ResolvedOperation | undefined {
  if (operator !== "+" && operator !== "-") return undefined;
  const isMoment = ({ type }: Expr): boolean =>
    isDatetime(type) || type.kind === "string" || type.kind === "void";
  if (operator === "-" && isMoment(right) && (isMoment(left) || isUntyped(left.type))) {
    throw programError(
      "UNSUPPORTED_FEATURE",
      "Subtracting dates gives an interval, a type that nullfix lacks.",
      {
        hint: "Use datediff(end, start) for days, or subtract the timestamps cast to bigint for seconds.",
      },
    );
  }
  const [date, days] = isDatetime(left.type) || operator === "-" ? [left, right] : [right, left];
  if (days.type.kind === "void") {
    // Spark takes the null for an interval of days and seconds.
    return { args: [left, right], type: date.type.kind === "date" ? TIMESTAMP : date.type, run: () => null };
  }
  const isDays = ["tinyint", "smallint", "int", "untyped"].includes(days.type.kind);
  if (date.type.kind !== "date" || !isDays) return undefined;
  const sign = operator === "+" ? 1 : -1;
  const run: Operation<number> = (day, count) => (day + sign * count) | 0;
  return { args: [date, castTo(days, INT, settings)], type: DATE, run };
}
