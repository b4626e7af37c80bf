import type { RecordOptions } from "../../src/formats/objects/options.js";
import { fill, type LookupFill, type LookupOptions } from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills each null from the record of `table` that has the same key. The table is read once, here.
 *
 * @example people.pipe(fillFrom(["zip", "region"], cities, { on: { city: "name" } }))
 */
export function fillFrom<const S extends Selector, G extends string>(
  columns: S,
  table: Iterable<object>,
  options: LookupOptions<G> & Omit<RecordOptions, "lookups">,
): RecordOperator<LookupFill<NamesOf<S>, G>> {
  return repair(fill(columns).from("table", options), { ...options, lookups: { table } });
}
