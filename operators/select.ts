import type { OperatorFunction } from "rxjs";
import {
  type Item,
  select as selectStatement,
  selectExpr as selectText,
  type Select,
} from "../src/language/builder/select.js";
import type { BuiltStatement } from "../src/language/program.js";
import { repair, type RecordOperator } from "./repair.js";

/**
 * Makes its items the only keys of each record. For options, give the builder's `select` to `repair`.
 *
 * @example staff.pipe(select("name", nvl(col("salary"), 0).alias("pay")))
 */
export function select<const Items extends readonly Item[]>(...items: Items): RecordOperator<Select<Items>> {
  return repair(selectStatement(...items));
}

/**
 * The same with each item as text.
 *
 * @example staff.pipe(selectExpr("name", "nvl(salary, 0) AS pay"))
 */
export function selectExpr(...items: string[]): RecordOperator<BuiltStatement>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function selectExpr<In extends object, Out extends object = In>(
  ...items: string[]
): OperatorFunction<In, Out>;
export function selectExpr(...items: string[]): unknown {
  return repair(selectText(...items));
}
