import type { RecordOptions } from "../../src/formats/objects/options.js";
import type { NeedsOf, Operand, ValueOf } from "../../src/language/builder/column.js";
import { isPlainObject } from "../../src/language/builder/constant.js";
import { fill } from "../../src/language/builder/fill.js";
import type { Effect, Known, PresentAt } from "../../src/language/builder/typing.js";
import type { BuiltStatement } from "../../src/language/program.js";
import { type RecordOperator, repair } from "../repair.js";

type ByColumn = Readonly<Record<string, Operand>>;

type Filling<V> = BuiltStatement<
  [V] extends [ByColumn]
    ? Effect<
        Known<keyof V> | NeedsOf<V[keyof V]>,
        { -readonly [K in keyof V]: PresentAt<K> | ValueOf<V[K]> },
        never,
        true
      >
    : Effect<NeedsOf<V>, Record<string, unknown>>
>;

/**
 * Fills nulls with a value or an expression for each column, or with one for every key that a record has.
 *
 * @example orders.pipe(fillNull({ amount: 0, city: col("billing_city") }))
 * @example orders.pipe(fillNull("unknown"))
 */
export function fillNull<V extends ByColumn | Operand>(
  values: V,
  options?: RecordOptions,
): RecordOperator<Filling<V>> {
  const program = isPlainObject(values)
    ? Object.entries(values as ByColumn).map(([name, value]) => fill([name]).with(value))
    : fill("*").with(values as Operand);
  return repair(program as Filling<V>, options);
}
