// Small pieces that most definitions are built from.
import { type Blame, NullfixError, programError } from "../core/errors.js";
import { memoize } from "../core/memo.js";
import { arrayType, BINARY, type DataType, isUntyped, STRING, typeName } from "../types/data-type.js";
import { expect } from "./convert.js";
import type { Context, Definition } from "./definition.js";
import { apply, type Expr, type Implementation, type Traits } from "./expr.js";

export const expectAll = (args: readonly Expr[], types: readonly DataType[], context: Context): Expr[] =>
  args.map((arg, index) => expect(arg, types[index], context));

/** The `build` of a function whose types are always the same. */
export const fixed =
  (types: readonly DataType[], result: DataType, run: Implementation, traits?: Traits): Definition["build"] =>
  (args, context) =>
    apply(context.name, expectAll(args, types, context), result, run, traits);

/** Spark takes the binary form of a string function only when every one of these arguments is binary. */
export const textOrBytes = (args: readonly Expr[]): DataType =>
  args.length > 0 && args.every((arg) => arg.type.kind === "binary") ? BINARY : STRING;

export const wrongType = (name: string, arg: Expr, wanted: string, hint?: string): NullfixError =>
  programError("DATATYPE_MISMATCH", `${name} takes ${wanted}, and got ${typeName(arg.type)}.`, {
    hint: hint ?? "Cast the argument, or declare its column with --schema.",
  });

/** An argument that must be an array. An untyped one becomes an array of untyped items. */
export function arrayFrom(arg: Expr, context: Context): Expr {
  if (arg.type.kind === "array") return arg;
  if (isUntyped(arg.type) || arg.type.kind === "void") return expect(arg, arrayType(arg.type), context);
  throw wrongType(context.name, arg, "an array");
}

/** The arguments of `maker`, if the value is made by it on the spot. Types do not say which parts can be null. */
export const madeBy = (maker: "array" | "named_struct", value: Expr): readonly Expr[] | undefined =>
  value.kind === "apply" && value.name === maker ? value.args : undefined;

const asDataError = (error: unknown, blame: Blame): unknown =>
  error instanceof NullfixError ? new NullfixError(blame, error.code, error.message, error) : error;

/**
 * Gives the compiled form of each value of `pattern`, which is one of the `args` of a strict function. A
 * constant is compiled once, and its fault is the program's. A fault in any other pattern is its record's.
 */
export function compiled<T>(
  pattern: Expr,
  args: readonly Expr[],
  context: Context,
  compile: (text: string) => T,
): (text: string) => T {
  const known = context.fold(pattern);
  const isNull = (arg: Expr): boolean => arg.kind === "constant" && arg.value === null;
  if (known.kind === "constant" && !args.some((arg) => isNull(context.fold(arg)))) {
    const result = compile(known.value as string);
    return () => result;
  }
  return memoize((text: string) => {
    try {
      return compile(text);
    } catch (error) {
      throw asDataError(error, "data");
    }
  });
}
