import type { NamesOf, Selector } from "../src/language/builder/selection.js";
import { dropna, type Dropna, type DropOptions } from "../src/language/builder/statements.js";
import type { RecordOptions } from "../src/formats/objects/options.js";
import { repair, type RecordOperator } from "./repair.js";

/**
 * Drops the records that have a null in the columns, or in any key when none is named.
 *
 * @example orders.pipe(dropNull(["id", "amount"]))
 * @example answers.pipe(dropNull("*", { thresh: 3 }))
 */
export function dropNull<
  const S extends Selector = "*",
  const O extends DropOptions & RecordOptions = object,
>(columns?: S, options?: O): RecordOperator<Dropna<NamesOf<S>, O>> {
  return repair(dropna(columns, options), options);
}
