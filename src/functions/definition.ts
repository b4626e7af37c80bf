import type { Settings } from "../types/settings.js";
import type { Expr } from "./expr.js";

/** What analysis offers a function while it builds its typed expression. */
export interface Context {
  /** The name by which the function was called. */
  readonly name: string;
  readonly settings: Settings;
  /** For each argument, its name if it is written as a plain column or field. */
  readonly argumentNames: readonly (string | undefined)[];
  /** Evaluates `value` once, and lets `body` use it any number of times. */
  once(value: Expr, body: (value: Expr) => Expr): Expr;
  /** The expression as a constant if it depends on no record and does not fail; otherwise as it is. */
  fold(value: Expr): Expr;
}

export interface Example {
  readonly call: string;
  /** What `nullfix eval` prints. */
  readonly result: string;
}

/** All that there is to know about a function or an operator. Help and the reference are made from it. */
export interface Definition {
  /** In lower case, the usual name first. */
  readonly names: readonly string[];
  readonly signature: string;
  readonly summary: string;
  readonly examples: readonly Example[];
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** For a choosing function: whether the argument at `index` can become the result. */
  readonly chooses?: (index: number, count: number) => boolean;
  /** Checks and casts the arguments, or throws a program error; analysis adds the place. */
  build(args: readonly Expr[], context: Context): Expr;
}
