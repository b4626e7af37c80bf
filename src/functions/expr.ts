import { BOOLEAN, type DataType, INT, type Value } from "../types/data-type.js";

interface Node {
  readonly type: DataType;
  readonly nullable: boolean;
}

export interface Constant extends Node {
  readonly kind: "constant";
  readonly value: Value;
}

/** A variable of the running program: a column, or a value bound by `let`. */
export interface Slot extends Node {
  readonly kind: "slot";
  readonly slot: number;
}

export interface Binding {
  readonly slot: number;
  readonly value: Expr;
}

/** Evaluates every binding in order, then the body. */
export interface Let extends Node {
  readonly kind: "let";
  readonly bindings: readonly Binding[];
  readonly body: Expr;
}

/** Evaluates arguments in order until one decides the result. Only the first always runs. */
export interface Chain extends Node {
  readonly kind: "coalesce" | "and" | "or";
  readonly args: readonly Expr[];
}

export interface Branch {
  readonly when: Expr;
  readonly then: Expr;
}

/** Only the first condition always runs. */
export interface Case extends Node {
  readonly kind: "case";
  readonly branches: readonly Branch[];
  readonly otherwise: Expr;
}

export interface IsNull extends Node {
  readonly kind: "isnull";
  readonly arg: Expr;
}

/** Any parameters will do, since analysis has already checked the arguments' types. */
export type Implementation = (...args: never[]) => Value;

/**
 * An ordinary function. `name` is the Spark function or operator that means the same on these arguments,
 * which is how a plan turns back into SQL. A few names are our own:
 *
 * - `cast` and `try_cast` convert their argument to `type`. A cast to `untyped` is `toUntyped`.
 * - `read` gives the value of a typed column from the untyped form in which its slot holds it.
 * - `.` (target, name) reads a field, `[]` (target, key) an item, and `with_field` (target, name, value) sets a field.
 */
export interface Apply extends Node {
  readonly kind: "apply";
  readonly name: string;
  readonly args: readonly Expr[];
  /** Gives null as `null`, never `undefined`. */
  readonly run: Implementation;
  /** Whether the first null argument makes the result null, without the later ones or `run` being evaluated. */
  readonly strict: boolean;
  readonly deterministic: boolean;
  /** Whether `run` is a user's JavaScript. */
  readonly user: boolean;
}

/** A typed expression. Every function is a rewrite to these few primitives. */
export type Expr = Constant | Slot | Let | Chain | Case | IsNull | Apply;

export const constant = (value: Value, type: DataType): Constant => ({
  kind: "constant",
  value,
  type,
  nullable: value === null,
});

export const isNull = (arg: Expr): Expr => ({ kind: "isnull", arg, type: BOOLEAN, nullable: false });

/** The arguments must already have one type. */
export const firstValue = (args: readonly Expr[]): Expr => ({
  kind: "coalesce",
  args,
  type: args[0].type,
  nullable: args.every((arg) => arg.nullable),
});

export const connect = (kind: "and" | "or", args: readonly Expr[]): Expr => ({
  kind,
  args,
  type: BOOLEAN,
  nullable: args.some((arg) => arg.nullable),
});

/** The results must already have one type. */
export const choose = (branches: readonly Branch[], otherwise: Expr): Expr => ({
  kind: "case",
  branches,
  otherwise,
  type: otherwise.type,
  nullable: otherwise.nullable || branches.some((branch) => branch.then.nullable),
});

export const bind = (bindings: readonly Binding[], body: Expr): Expr => ({
  kind: "let",
  bindings,
  body,
  type: body.type,
  nullable: body.nullable,
});

export type Traits = Partial<Pick<Apply, "strict" | "nullable" | "deterministic" | "user">>;

/** Unless `traits` say otherwise, the function is strict, deterministic, and null only for a null argument. */
export function apply(
  name: string,
  args: readonly Expr[],
  type: DataType,
  run: Implementation,
  traits: Traits = {},
): Apply {
  const {
    strict = true,
    deterministic = true,
    user = false,
    nullable = args.some((arg) => arg.nullable),
  } = traits;
  return { kind: "apply", name, args, type, run, strict, deterministic, user, nullable };
}

export const not = (arg: Expr): Expr => apply("not", [arg], BOOLEAN, (value: boolean) => !value);

/** How many of the tests hold. None may be null. */
export const countTrue = (tests: readonly Expr[]): Expr =>
  apply("count_true", tests, INT, (...results: boolean[]) => results.filter(Boolean).length);

export const isCountTrue = (expr: Apply): boolean => expr.name === "count_true" && !expr.user;

export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "constant":
    case "slot":
      return [];
    case "let":
      return [...expr.bindings.map((binding) => binding.value), expr.body];
    case "case":
      return [...expr.branches.flatMap((branch) => [branch.when, branch.then]), expr.otherwise];
    case "isnull":
      return [expr.arg];
    default:
      return expr.args;
  }
}

export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  switch (expr.kind) {
    case "constant":
    case "slot":
      return expr;
    case "let": {
      const bindings = expr.bindings.map(({ slot, value }) => ({ slot, value: change(value) }));
      return { ...expr, bindings, body: change(expr.body) };
    }
    case "case": {
      const branches = expr.branches.map(({ when, then }) => ({ when: change(when), then: change(then) }));
      return { ...expr, branches, otherwise: change(expr.otherwise) };
    }
    case "isnull":
      return { ...expr, arg: change(expr.arg) };
    default:
      return { ...expr, args: expr.args.map((arg) => change(arg)) };
  }
}

export const contains = (expr: Expr, test: (node: Expr) => boolean): boolean =>
  test(expr) || childrenOf(expr).some((child) => contains(child, test));
