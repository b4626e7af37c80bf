import type { OperatorFunction } from "rxjs";
import type { RecordOptions } from "../src/formats/objects/options.js";
import type { Column, Operand } from "../src/language/builder/column.js";
import { expr } from "../src/language/builder/functions.js";
import type { NamesOf, Selector } from "../src/language/builder/selection.js";
import { assign, type AssignEach, flag, type Flag } from "../src/language/builder/statements.js";
import { repair, type RecordOperator } from "./repair.js";

/**
 * Replaces each of several columns. A string is parsed as an expression, in which `_` is the column.
 *
 * @example answers.pipe(withColumns(columns("q*"), "if(_ < 0, null, _)"))
 * @example answers.pipe(withColumns(["q1", "q2"], (answer) => nullIf(answer, -1)))
 */
export function withColumns<const S extends Selector, A extends Operand = Column>(
  selector: S,
  value: string | ((column: Column) => A),
  options?: RecordOptions,
): RecordOperator<AssignEach<S, A>>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function withColumns<In extends object, Out extends object = In>(
  selector: Selector,
  value: string,
  options?: RecordOptions,
): OperatorFunction<In, Out>;
export function withColumns(
  selector: Selector,
  value: string | ((column: Column) => Operand),
  options?: RecordOptions,
): unknown {
  return repair(assign(selector, typeof value === "string" ? () => expr(value) : value), options);
}

/**
 * Adds a boolean `NAME_missing` for each column.
 *
 * @example staff.pipe(flagNull("salary"), fillNull({ salary: 0 }))
 */
export function flagNull<const S extends Selector>(
  selector: S,
  options?: RecordOptions,
): RecordOperator<Flag<NamesOf<S>>> {
  return repair(flag(selector), options);
}
