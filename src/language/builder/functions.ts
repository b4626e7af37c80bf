import { parseExpression } from "../parser/parse.js";
import { Column, callOf, nodeOf, type NeedsOf, type Operand, type ValueOf } from "./column.js";
import { invalidArgument, textArgument, type Constant } from "./constant.js";
import type { Selection } from "./selection.js";
import type { Known, Named, Present, ValueAt } from "./typing.js";

type AnyColumn = Column<unknown, string>;

type FirstValue<Args> = Args extends readonly [infer Only]
  ? ValueOf<Only>
  : Args extends readonly [infer First, ...infer Later]
    ? Present<ValueOf<First>> | FirstValue<Later>
    : Args extends readonly (infer Each)[]
      ? ValueOf<Each>
      : never;

/** The column with exactly this name. For a nested field, go on with `getField`. */
export function col<K extends string>(name: K): Column<ValueAt<K>, Known<K>> & Partial<Named<K>> {
  return new Column({ kind: "column", name: textArgument(name, "A column's name") });
}

/** A literal. As in Spark's DataFrame API, a number with a fraction is a double. */
export function lit<T extends Constant>(value: T): Column<ValueOf<T>> {
  return new Column(nodeOf(value));
}

/** An expression given as text. The compiler does not see into it, and takes `V` on trust. */
export function expr<V = unknown>(text: string): Column<V> {
  return new Column(parseExpression({ text: textArgument(text, "An expression") }));
}

/**
 * A call to any function by name: a built-in one, or one given in the `functions` option.
 *
 * @example call("upper", col("city"))
 */
export function call<Args extends (Operand | Selection)[]>(
  name: string,
  ...args: Args
): Column<unknown, NeedsOf<Args[number]>> {
  return callOf(textArgument(name, "A function's name").toLowerCase(), args);
}

/** PySpark would read a bare string here as a column's name, and elsewhere it is text. Neither is guessed. */
function callOn<V, N extends string>(name: string, args: readonly unknown[]): Column<V, N> {
  if (typeof args[0] !== "string") return callOf(name, args);
  const text = JSON.stringify(args[0]);
  throw invalidArgument(
    `The first argument of ${name} is a bare string.`,
    `Write col(${text}) for the column, or lit(${text}) for the text.`,
  );
}

/** The first argument that is not null. */
export function coalesce<Args extends [AnyColumn | Selection, ...(Operand | Selection)[]] | AnyColumn[]>(
  ...args: Args
): Column<
  [Extract<Args[number], Selection>] extends [never] ? FirstValue<Args> : unknown,
  NeedsOf<Args[number]>
> {
  return callOn("coalesce", args);
}

/** `value`, or `fallback` where it is null. */
export function nvl<A extends AnyColumn, B extends Operand>(
  value: A,
  fallback: B,
): Column<FirstValue<[A, B]>, NeedsOf<A | B>> {
  return callOn("nvl", [value, fallback]);
}

/** The same as `nvl`. */
export const ifNull: typeof nvl = (value, fallback) => callOn("ifnull", [value, fallback]);

/** `present` where `value` is not null, and `missing` where it is. */
export function nvl2<A extends AnyColumn, B extends Operand, C extends Operand>(
  value: A,
  present: B,
  missing: C,
): Column<ValueOf<B | C>, NeedsOf<A | B | C>> {
  return callOn("nvl2", [value, present, missing]);
}

/** Null where `value` equals `other`, and otherwise `value`. */
export function nullIf<A extends AnyColumn, B extends Operand>(
  value: A,
  other: B,
): Column<ValueOf<A> | null, NeedsOf<A | B>> {
  return callOn("nullif", [value, other]);
}

/** Null where `value` is zero, and otherwise `value`. */
export function nullIfZero<V, N extends string>(value: Column<V, N>): Column<V | null, N> {
  return callOn("nullifzero", [value]);
}

/** `value`, or 0 where it is null. */
export function zeroIfNull<V, N extends string>(value: Column<V, N>): Column<Present<V> | number, N> {
  return callOn("zeroifnull", [value]);
}

/** `value`, or `fallback` where it is NaN. */
export function nanvl<A extends AnyColumn, B extends Operand>(
  value: A,
  fallback: B,
): Column<ValueOf<A | B>, NeedsOf<A | B>> {
  return callOn("nanvl", [value, fallback]);
}

/** The arguments as one text, without those that are null. */
export function concatWs<Args extends (Operand | Selection)[]>(
  separator: string,
  ...args: Args
): Column<string, NeedsOf<Args[number]>> {
  return callOf("concat_ws", [separator, ...args]);
}

/** How many of the arguments are null. */
export function numNulls<Args extends (AnyColumn | Selection)[]>(
  ...args: Args
): Column<number, NeedsOf<Args[number]>> {
  return callOn("num_nulls", args);
}

/** How many of the arguments are not null. */
export function numNonnulls<Args extends (AnyColumn | Selection)[]>(
  ...args: Args
): Column<number, NeedsOf<Args[number]>> {
  return callOn("num_nonnulls", args);
}

/** The opposite of a condition. Null stays null. */
export function not<N extends string>(condition: Column<unknown, N>): Column<boolean | null, N> {
  return callOn("not", [condition]);
}
