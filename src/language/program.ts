import { programError, type ProgramText } from "../core/errors.js";
import { parseProgram } from "./parser/parse.js";
import type { Statement } from "./syntax.js";

declare const EFFECT: unique symbol;

/** A statement from the builder. `Effect` tells the compiler what it does to a record's type. */
export interface BuiltStatement<Effect = unknown> {
  readonly kind: Statement["kind"];
  readonly [EFFECT]?: Effect;
}

/** Program text, a built statement, or an array of these, which run in order. */
export type Program = string | BuiltStatement | readonly Program[];

const KINDS: readonly unknown[] = [
  "assign",
  "fillWith",
  "fillFrom",
  "complete",
  "where",
  "check",
  "dropna",
  "drop",
  "assignEach",
  "flag",
  "select",
] satisfies Statement["kind"][];

/** @internal */
export function statementsOf(program: Program): Statement[] {
  if (typeof program === "string") return parseProgram({ text: program });
  if (Array.isArray(program)) return program.flatMap(statementsOf);
  if (KINDS.includes((program as BuiltStatement | undefined)?.kind)) return [program as Statement];
  throw programError("INVALID_PROGRAM", "A program is text, a built statement, or an array of these.", {
    hint: 'An expression becomes a statement when it is given a column: zeroIfNull(col("a")).alias("a").',
  });
}

/**
 * The parts of a program that are text.
 * @internal
 */
export function textsOf(program: Program): ProgramText[] {
  if (typeof program === "string") return [{ text: program }];
  return Array.isArray(program) ? program.flatMap(textsOf) : [];
}
