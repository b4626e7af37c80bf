// Calling a user's JavaScript, and checking what it gives back.
import { dataError, NullfixError } from "../../core/errors.js";
import {
  type DataType,
  isComplex,
  isFloating,
  isInteger,
  isTimestamp,
  type Value,
} from "../../types/data-type.js";
import { fromJavaScript, toJavaScript } from "../../types/javascript.js";
import { apply, type Expr } from "../expr.js";
import { Arguments } from "./argument-row.js";
import type { AnyBoundFunction } from "./define.js";

type UserCall = (...args: unknown[]) => unknown;

const isPrimitive = (type: DataType): boolean =>
  type.kind === "boolean" || type.kind === "date" || isInteger(type) || isFloating(type) || isTimestamp(type);

/** The others have the same form in a program as in JavaScript, and cannot be changed in place. */
const needsCopy = (type: DataType): boolean =>
  isComplex(type) || type.kind === "untyped" || type.kind === "binary";

const copied = (value: Value, type: DataType): unknown =>
  type.kind === "binary" && value !== null ? new Uint8Array(value as Uint8Array) : toJavaScript(value, type);

export function describeThrown(thrown: unknown): string {
  if (typeof thrown !== "object" || thrown === null) return String(thrown);
  const { message } = thrown as { message?: unknown };
  return typeof message === "string" && message !== "" ? message : "it threw an object with no message";
}

export const ASYNC_HINT =
  "To look something up for each record, use `mapOrdered` from nullfix/operators. Or load it all beforehand, with await at the top of the module.";

function resultChecker(name: string, type: DataType, nullable: boolean): (result: unknown) => Value {
  const wrong = (fault: string, hint?: string): NullfixError =>
    dataError("INVALID_USER_FUNCTION_RESULT", `The user function ${name} ${fault}`, { hint });
  return (result) => {
    if (result === null || result === undefined) {
      if (nullable) return null;
      throw wrong(
        "gave null, though its resultNullable is false.",
        "Return a value, or leave resultNullable out.",
      );
    }
    if (typeof result === "object" && typeof (result as Partial<PromiseLike<unknown>>).then === "function") {
      // Nothing will wait for it, and its rejection must not end the process.
      if (result instanceof Promise) result.catch(() => undefined);
      throw wrong("gave a promise.", ASYNC_HINT);
    }
    try {
      // A function may write its next result into the same bytes.
      return fromJavaScript(
        type.kind === "binary" && result instanceof Uint8Array ? new Uint8Array(result) : result,
        type,
      );
    } catch (error) {
      throw error instanceof NullfixError
        ? wrong(`gave a wrong result. ${error.message}`, error.hint)
        : error;
    }
  };
}

/** The arguments must already have the function's input types. */
export function callOf(
  name: string,
  bound: AnyBoundFunction,
  args: readonly Expr[],
  type: DataType,
  deterministic: boolean,
): Expr {
  const types = args.map((arg) => arg.type);
  const direct: UserCall = bound.invoke
    ? (bound.invoke as UserCall)
    : (...values) => bound.produceResult!(new Arguments(values, types));
  const call: UserCall = types.some(needsCopy)
    ? (...values) => direct(...values.map((value, at) => copied(value, types[at])))
    : direct;
  const nullable = bound.resultNullable ?? true;
  const check = resultChecker(name, type, nullable);
  const guarded = (...values: Value[]): Value => {
    let result: unknown;
    try {
      result = call(...values);
    } catch (cause) {
      throw dataError("FAILED_EXECUTE_UDF", `The user function ${name} failed: ${describeThrown(cause)}`, {
        hint: "Mend the function, or set such records aside with --rejects.",
        cause,
      });
    }
    return check(result);
  };

  const skipping = bound.invoke ? types.flatMap((each, at) => (isPrimitive(each) ? at : [])) : [];
  const strict = skipping.length === args.length;
  const run =
    strict || skipping.length === 0
      ? guarded
      : (...values: Value[]): Value =>
          skipping.some((at) => values[at] === null) ? null : guarded(...values);
  return apply(name, args, type, run, {
    strict,
    deterministic,
    user: true,
    nullable: nullable || skipping.some((at) => args[at].nullable),
  });
}
