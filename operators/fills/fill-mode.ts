import type { RecordOptions } from "../../src/formats/objects/options.js";
import { type CopyingFill, fill, type GroupOptions } from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills nulls with the column's commonest value. Every record waits in memory until the source completes.
 *
 * @example people.pipe(fillMode("city", { by: "team" }))
 */
export function fillMode<const S extends Selector, G extends string = never>(
  columns: S,
  options?: GroupOptions<G> & RecordOptions,
): RecordOperator<CopyingFill<NamesOf<S>, G>> {
  return repair(fill(columns).mode(options), options);
}
