import type { OperatorFunction } from "rxjs";
import { Column, nodeOf, type NeedsOf, type Operand, type ValueOf } from "../src/language/builder/column.js";
import { expr } from "../src/language/builder/functions.js";
import type { Effect } from "../src/language/builder/typing.js";
import type { BuiltStatement } from "../src/language/program.js";
import type { RecordOptions } from "../src/formats/objects/options.js";
import { repair, type RecordOperator } from "./repair.js";

type Assignment<K extends string, A> = BuiltStatement<
  Effect<NeedsOf<A>, Record<K, A extends string ? unknown : ValueOf<A>>>
>;

/**
 * Replaces a column, or appends it. A string is parsed as an expression.
 *
 * @example staff.pipe(withColumn("pay", nvl2(col("salary"), col("bonus"), lit(0))))
 * @example staff.pipe(withColumn("pay", "nvl2(salary, bonus, 0)"))
 */
export function withColumn<K extends string, A extends Operand>(
  name: K,
  value: A,
  options?: RecordOptions,
): RecordOperator<Assignment<K, A>>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function withColumn<In extends object, Out extends object = In>(
  name: keyof Out & string,
  value: string,
  options?: RecordOptions,
): OperatorFunction<In, Out>;
export function withColumn(name: string, value: Operand, options?: RecordOptions): unknown {
  const column = typeof value === "string" ? expr(value) : new Column(nodeOf(value));
  return repair(column.alias(name), options);
}
