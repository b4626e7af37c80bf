import { checkNesting } from "../nesting.js";
import type { BuiltStatement } from "../program.js";
import type { Statement } from "../syntax.js";
import { Column, type NeedsOf, nodeOf, type Operand, type ValueOf } from "./column.js";
import { invalidArgument } from "./constant.js";
import { columnsOf, type NamesOf, type Selector, type StepsOf, type WildStepsOf } from "./selection.js";
import type { Effect, Known, NestedEffect, PresentAt } from "./typing.js";

export interface DropOptions {
  /** Drop a record for `"any"` null, which is the default, or only when `"all"` its values are null. */
  readonly how?: "any" | "all";
  /** Drop a record that has fewer values than this. */
  readonly thresh?: number;
}

/** What is left has no null in the named columns, unless a rule lets some through. */
export type Dropna<K extends string, O> = BuiltStatement<
  Effect<
    Known<K>,
    (
      "thresh" extends keyof O ? never : "all" extends O[keyof O & "how"] ? never : Known<K>
    ) extends infer Sure extends string
      ? { [Name in Sure]: PresentAt<Name> }
      : never
  >
>;

function tested(kind: "where" | "check", condition: unknown): Statement {
  if (condition instanceof Column) return { kind, condition: checkNesting(condition.node) };
  throw invalidArgument(
    `The condition of ${kind} is not an expression.`,
    'Build it, as in col("a").gt(0), or parse it with expr("a > 0").',
  );
}

/** Keeps the records for which the condition is true. */
export function where<N extends string>(condition: Column<unknown, N>): BuiltStatement<Effect<N>> {
  return tested("where", condition);
}

/** Makes a record for which the condition is not true a bad record. */
export function check<N extends string>(condition: Column<unknown, N>): BuiltStatement<Effect<N>> {
  return tested("check", condition);
}

/** Removes columns, or nested fields. */
export function drop<const S extends Selector>(
  selector: S,
): BuiltStatement<
  [StepsOf<S>] extends [never]
    ? Effect<Known<NamesOf<S>>, object, NamesOf<S>>
    : NestedEffect<never, StepsOf<S>, "drop">
> {
  const statement: Statement = { kind: "drop", columns: columnsOf(selector) };
  return statement;
}

export type AssignEach<S, A> = BuiltStatement<
  [WildStepsOf<S>] extends [never]
    ? Effect<Known<NamesOf<S>> | NeedsOf<A>, Record<NamesOf<S>, ValueOf<A>>>
    : NestedEffect<NeedsOf<A>, WildStepsOf<S>, "assign", ValueOf<A>>
>;

/**
 * One assignment for each column. The function is called once, with an expression that stands for any of them.
 *
 * @example assign(columns("q*"), (answer) => nullIf(answer, -1))
 */
export function assign<const S extends Selector, A extends Operand>(
  selector: S,
  value: (column: Column) => A,
): AssignEach<S, A> {
  if (typeof value !== "function") {
    throw invalidArgument(
      "The value of assign is not a function.",
      "Write it as in (column) => zeroIfNull(column).",
    );
  }
  const result = nodeOf(value(new Column({ kind: "column", name: "_" })));
  const statement: Statement = {
    kind: "assignEach",
    columns: columnsOf(selector),
    value: checkNesting(result),
  };
  return statement;
}

export type Flag<K extends string> = BuiltStatement<
  Effect<Known<K>, Record<string extends K ? string : `${K}_missing`, boolean>>
>;

/** Appends a boolean `NAME_missing` for each column. */
export function flag<const S extends Selector>(selector: S): Flag<NamesOf<S>> {
  const statement: Statement = { kind: "flag", columns: columnsOf(selector) };
  return statement;
}

function ruleOf({ how, thresh }: DropOptions): "any" | "all" | number {
  if (thresh === undefined && (how === undefined || how === "any" || how === "all")) return how ?? "any";
  if (how === undefined && thresh !== undefined && Number.isSafeInteger(thresh) && thresh >= 0) return thresh;
  throw invalidArgument(
    "The rule for dropping records is not valid.",
    'Give either how, as "any" or "all", or thresh, as a whole number.',
  );
}

/** Drops records by their nulls, in every column unless some are named. */
export function dropna<const S extends Selector = "*", const O extends DropOptions = object>(
  selector?: S,
  options?: O,
): Dropna<NamesOf<S>, O> {
  const statement: Statement = {
    kind: "dropna",
    columns: columnsOf(selector ?? "*"),
    rule: ruleOf(options ?? {}),
  };
  return statement;
}
