// Casts as expressions: those that a program asks for, and those that Spark adds by itself.
import { type NullfixError, programError, quoteForMessage } from "../core/errors.js";
import type { Literal } from "../language/syntax.js";
import { fromHex } from "../types/bytes.js";
import { canCast, castGivesNull, castsImplicitly } from "../types/cast/cast-rules.js";
import { caster, castModeOf } from "../types/cast/cast.js";
import { commonType } from "../types/cast/coercion.js";
import { textParser } from "../types/cast/parse-text.js";
import { BOOLEAN, type DataType, sameType, typeName } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import type { Context } from "./definition.js";
import { apply, constant, type Constant, type Expr } from "./expr.js";

/** A constant as the program spells it. Beside a decimal, Spark gives such an integer only the digits it has. */
interface SourceLiteral extends Constant {
  readonly written: true;
}

export const isSourceLiteral = (expr: Expr): expr is SourceLiteral =>
  expr.kind === "constant" && "written" in expr;

export const asPlainConstant = (expr: Expr): Expr =>
  isSourceLiteral(expr) ? constant(expr.value, expr.type) : expr;

export function literalOf({ type, text, span }: Literal, settings: Settings): Expr {
  if (text === null) return constant(null, type);
  const value = type.kind === "binary" ? fromHex(text) : textParser(type, settings.timeZone, false)?.(text);
  if (value === null || value === undefined) {
    const hint = type.kind === "date" ? 'Write it as DATE "2024-01-31".' : undefined;
    throw programError(
      "INVALID_TYPED_LITERAL",
      `${quoteForMessage(text)} is not a valid ${typeName(type)}.`,
      {
        hint,
        span,
      },
    );
  }
  const literal: SourceLiteral = { ...constant(value, type), written: true };
  return literal;
}

export const mismatch = (message: string, hint?: string): NullfixError =>
  programError("DATATYPE_MISMATCH", message, { hint });

/** The distinct types of the expressions, as a message lists them. */
export const typeList = (args: readonly Expr[]): string =>
  [...new Set(args.map((arg) => typeName(arg.type)))].join(" and ");

/** An explicit cast. */
export function castTo(expr: Expr, type: DataType, settings: Settings, mode: "cast" | "try" = "cast"): Expr {
  if (sameType(expr.type, type)) return asPlainConstant(expr);
  const run = caster(expr.type, type, settings, mode);
  if (run === undefined) {
    const legacyWould = mode === "cast" && canCast(expr.type, type, "legacy");
    const hint = legacyWould
      ? "Only Spark's legacy mode allows it. With --no-ansi, though, every value that cannot be cast becomes null without an error."
      : undefined;
    throw mismatch(`${typeName(expr.type)} cannot be cast to ${typeName(type)}.`, hint);
  }
  const nullable = expr.nullable || castGivesNull(expr.type, type, castModeOf(settings, mode));
  return apply(mode === "try" ? "try_cast" : "cast", [expr], type, run, { nullable });
}

/** Spark's implicit cast of an argument to the type that a function takes. */
export function expect(expr: Expr, type: DataType, { name, settings }: Context): Expr {
  if (castsImplicitly(expr.type, type, settings.ansi)) return castTo(expr, type, settings);
  const hint = caster(expr.type, type, settings) && `Convert it with cast(x AS ${typeName(type)}).`;
  throw mismatch(`${name} takes ${typeName(type)} here, not ${typeName(expr.type)}.`, hint);
}

/** Casts the arguments to their common type. One that is untyped makes them all untyped. */
export function unify(args: readonly Expr[], { name, settings }: Context): Expr[] {
  const types = args.map((arg) => arg.type);
  const type = commonType(types, settings.ansi);
  if (type === undefined) throw mismatch(`${name} cannot mix ${typeList(args)}.`, "Cast them to one type.");
  return args.map((arg) => castTo(arg, type, settings));
}

/** The expression as the condition of an `if`, a `CASE` or a `where`. */
export function condition(expr: Expr, settings: Settings): Expr {
  if (["boolean", "untyped", "void"].includes(expr.type.kind)) return castTo(expr, BOOLEAN, settings);
  throw mismatch(
    `A condition must be boolean, not ${typeName(expr.type)}.`,
    "Compare the value with something, or test it with IS NOT NULL.",
  );
}
