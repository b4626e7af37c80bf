import type { Decimal } from "../../types/decimal/decimal.js";
import type { BuiltStatement } from "../program.js";
import type { Edited, PartEdit } from "./nested-typing.js";

// An expression is built before the record's type is known. Its type therefore holds references to keys,
// which are looked up when an operator or a compiled program meets its records.

declare const KEY: unique symbol;
declare const NAME: unique symbol;

/** Marks an expression that is just a column, and so has its name in a `select`. */
export interface Named<K extends string> {
  readonly [NAME]: K;
}

/** The value under key `K`, or null. */
export interface ValueAt<K> {
  readonly [KEY]: ["value", K];
}

/** The value under key `K`, where it is not null. */
export interface PresentAt<K> {
  readonly [KEY]: ["present", K];
}

export type Present<V> = unknown extends V ? V : V extends ValueAt<infer K> ? PresentAt<K> : NonNullable<V>;

/** What arithmetic gives: a `number` whenever that loses nothing. */
export type Numeric = number | bigint | Decimal;

/** A record of which the compiler knows nothing. */
export type AnyRecord = Record<string, unknown>;

/** A name that is not known until the program runs cannot be checked. */
export type Known<K> = string extends K ? never : K;

/** What a statement does to a record's type. */
export interface Effect<Needs, Writes = object, Removes = never, Fills = false> {
  readonly needs: Needs;
  readonly writes: Writes;
  readonly removes: Removes;
  /** Whether an absent key stays absent when there is nothing to give it. */
  readonly fills: Fills;
}

/** What a `select` does: its `Writes` are all that is left. */
export interface Projection<Needs, Writes> {
  readonly needs: Needs;
  readonly keeps: Writes;
}

/** What a `complete` does: any column but those that it `Needs` may become null. */
export interface Insertion<Needs> {
  readonly needs: Needs;
  readonly inserts: true;
}

/** What a statement does to the parts that a nested path leads to. `Steps` starts with the column. */
export interface NestedEffect<Needs, Steps, Edit extends PartEdit, Value = never> {
  readonly needs: Needs | (Steps extends readonly [infer Column, ...unknown[]] ? Column : never);
  readonly steps: Steps;
  readonly edit: Edit;
  readonly value: Value;
}

type At<R, K> = K extends keyof R ? R[K] : unknown;
type NullFor<T> = unknown extends T ? T : T extends undefined ? null : T;

/** The type of an expression's value for records of type `R`. */
export type Resolved<V, R> =
  V extends ValueAt<infer K> ? NullFor<At<R, K>> : V extends PresentAt<infer K> ? Present<At<R, K>> : V;

type Filled<T, Old> = null extends T ? T | Extract<Old, undefined> : T;
type Flat<T> = { [K in keyof T]: T[K] } & {};

type Applied<R, E> =
  E extends Effect<unknown, infer Writes, infer Removes, infer Fills>
    ? string extends keyof Writes | Removes
      ? AnyRecord
      : Flat<
          { [K in keyof R as K extends keyof Writes | Removes ? never : K]: R[K] } & {
            [K in keyof Writes]: Fills extends true
              ? Filled<Resolved<Writes[K], R>, At<R, K>>
              : Resolved<Writes[K], R>;
          }
        >
    : E extends Projection<unknown, infer Keeps>
      ? string extends keyof Keeps
        ? AnyRecord
        : Flat<{ [K in keyof Keeps]: Resolved<Keeps[K], R> }>
      : E extends Insertion<infer Kept>
        ? Flat<{ [K in keyof R]: K extends Kept ? R[K] : R[K] | null }>
        : E extends NestedEffect<unknown, infer Steps, infer Edit, unknown>
          ? Edited<R, Steps, Edit, Resolved<E["value"], R>>
          : AnyRecord;

/** The type of the records that program `P` makes of records of type `R`. Text gives `AnyRecord`. */
export type Repaired<R, P> = P extends readonly []
  ? R
  : P extends readonly [infer First, ...infer Later]
    ? Repaired<Repaired<R, First>, Later>
    : P extends BuiltStatement<infer E>
      ? Applied<R, E>
      : AnyRecord;

type KeysOf<R> = R extends unknown ? (keyof R extends never ? string : keyof R) : never;

type Lacking<R, P> = P extends readonly [infer First, ...infer Later]
  ? Lacking<R, First> | Lacking<Repaired<R, First>, Later>
  : P extends BuiltStatement<{ readonly needs: infer Needs }>
    ? unknown extends Needs
      ? never
      : Exclude<Needs, KeysOf<R>>
    : never;

/** Nothing can be assigned to this when program `P` reads a column that `R` lacks. The error names it. */
export type Fits<R, P> = [Lacking<R, P>] extends [never] ? unknown : { unknownColumn: Lacking<R, P> };
