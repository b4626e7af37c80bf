// The public shape of a user function, after Spark's `ScalarFunction`.
import type { Decimal } from "../../types/decimal/decimal.js";

/** Null never reaches `invoke` as one of these, as it cannot reach a primitive parameter in Spark. */
interface Primitives {
  boolean: boolean;
  tinyint: number;
  byte: number;
  smallint: number;
  short: number;
  int: number;
  integer: number;
  bigint: bigint;
  long: bigint;
  float: number;
  real: number;
  double: number;
  date: number;
  timestamp: bigint;
  timestamp_ltz: bigint;
  timestamp_ntz: bigint;
}

type Trim<Text extends string> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trim<Rest> : Text;

type Count<Text extends string, Mark extends string> = Text extends `${string}${Mark}${infer Rest}`
  ? [Mark, ...Count<Rest, Mark>]
  : [];

type Closed<Text extends string> = [Count<Text, "<">["length"], Count<Text, "(">["length"]] extends [
  Count<Text, ">">["length"],
  Count<Text, ")">["length"],
]
  ? true
  : false;

/** Splits at the commas that lie outside all brackets. */
type Split<Text extends string, Held extends string = ""> = Text extends `${infer Head},${infer Rest}`
  ? Closed<`${Held}${Head}`> extends true
    ? [`${Held}${Head}`, ...Split<Rest>]
    : Split<Rest, `${Held}${Head},`>
  : [`${Held}${Text}`];

type FieldOf<Text extends string> = Text extends `${infer Name}:${infer Type}`
  ? Trim<Name> extends `${string} ${string}<${string}`
    ? SpacedField<Text>
    : [Trim<Name>, Type]
  : SpacedField<Text>;

type SpacedField<Text extends string> = Text extends `${infer Name} ${infer Type}` ? [Name, Type] : never;

type Nested<Kind extends string, Inner extends string> = Kind extends "array"
  ? (JavaScriptType<Inner> | null)[]
  : Kind extends "struct"
    ? { [Field in FieldOf<Trim<Split<Inner>[number]>> as Field[0]]: JavaScriptType<Field[1]> | null }
    : Split<Inner> extends [infer Key extends string, infer Item extends string]
      ? Map<JavaScriptType<Key>, JavaScriptType<Item> | null>
      : unknown;

type Plain<Name extends string> = Name extends keyof Primitives
  ? Primitives[Name]
  : Name extends "string"
    ? string
    : Name extends "binary"
      ? Uint8Array
      : Name extends `${"dec" | "numeric"}${string}`
        ? Decimal
        : unknown;

/** The JavaScript type of the values, other than null, of a SQL type such as `"array<int>"`. */
export type JavaScriptType<Type extends string> =
  Trim<Type> extends `${infer Kind}<${infer Inner}>`
    ? Nested<Lowercase<Trim<Kind>>, Inner>
    : Plain<Lowercase<Trim<Type>>>;

type Parameter<Type extends string> =
  JavaScriptType<Type> | (Lowercase<Trim<Type>> extends keyof Primitives ? never : null);

/** The arguments of one call, as `produceResult` gets them. */
export interface ArgumentRow<Inputs extends readonly string[] = readonly string[]> {
  readonly numFields: number;
  isNullAt(index: number): boolean;
  get<Index extends number>(index: Index): JavaScriptType<Inputs[Index]> | null;
  /** Each of these throws for an argument of another type. As in Spark, a null is read as false or 0. */
  getBoolean(index: number): boolean;
  getByte(index: number): number;
  getShort(index: number): number;
  /** Also a date. */
  getInt(index: number): number;
  /** Also a timestamp. */
  getLong(index: number): bigint;
  getFloat(index: number): number;
  getDouble(index: number): number;
  getDecimal(index: number): Decimal | null;
  getString(index: number): string | null;
  getBinary(index: number): Uint8Array | null;
  getArray(index: number): unknown[] | null;
  getMap(index: number): Map<unknown, unknown> | null;
  getStruct(index: number): Record<string, unknown> | null;
}

/** One signature and its implementation. `invoke` wins over `produceResult`. */
export interface BoundFunction<
  Inputs extends readonly string[] = readonly string[],
  Result extends string = string,
> {
  readonly name?: string;
  /** SQL types, to which the arguments are cast. */
  readonly inputTypes: Inputs;
  readonly resultType: Result;
  /** When false, a null result is an error. */
  readonly resultNullable?: boolean;
  /** When false, every call is made, in record order, on one thread. */
  readonly deterministic?: boolean;
  /** Skipped, for a null result, when an argument of a primitive type is null. */
  readonly invoke?: (
    ...args: { -readonly [Index in keyof Inputs]: Parameter<Inputs[Index]> }
  ) => JavaScriptType<Result> | null | undefined;
  /** Always called, whatever is null. */
  readonly produceResult?: (row: ArgumentRow<Inputs>) => JavaScriptType<Result> | null | undefined;
}

/** A bound function of any signature. */
export interface AnyBoundFunction extends Omit<BoundFunction, "invoke" | "produceResult"> {
  invoke?(...args: never[]): unknown;
  produceResult?(row: ArgumentRow): unknown;
}

/** A function that chooses its signature for each call. An argument's type may be `"untyped"`. */
export interface UnboundFunction {
  readonly name: string;
  readonly deterministic?: boolean;
  bind(argumentTypes: readonly string[]): AnyBoundFunction;
}

type Fact<T> = T | (() => T);

/** An instance of a class as Spark has them, whose facts may be methods. Its `invoke` may be static. */
export interface FunctionInstance {
  readonly name?: Fact<string>;
  readonly inputTypes: Fact<readonly string[]>;
  readonly resultType: Fact<string>;
  invoke?(...args: never[]): unknown;
  produceResult?(row: ArgumentRow): unknown;
}

interface UnboundInstance {
  readonly name?: Fact<string>;
  bind(argumentTypes: readonly string[]): FunctionInstance | (new () => FunctionInstance);
}

export type UserFunction = (AnyBoundFunction & { readonly name: string }) | UnboundFunction;

/** A user function in any of its forms: a plain definition, a class, or an instance of one. */
export type UserDefinition =
  UserFunction | FunctionInstance | UnboundInstance | (new () => FunctionInstance | UnboundInstance);

/**
 * Gives back the definition, with its parameter and result types inferred from the SQL types.
 *
 * @example
 * scalarFunction({ name: "int_add", inputTypes: ["int", "int"], resultType: "int", invoke: (a, b) => a + b });
 */
export function scalarFunction<const Inputs extends readonly string[], const Result extends string>(
  definition: BoundFunction<Inputs, Result> & { readonly name: string },
): BoundFunction<Inputs, Result> & { readonly name: string };
export function scalarFunction(definition: UnboundFunction): UnboundFunction;
export function scalarFunction(definition: object): object {
  return definition;
}
