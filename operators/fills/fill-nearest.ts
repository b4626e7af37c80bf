import type { RecordOptions } from "../../src/formats/objects/options.js";
import { type CopyingFill, fill, type NeighbourOptions } from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills each null with the nearer of its neighbours. Records wait in memory until it is known which that is.
 *
 * @example readings.pipe(fillNearest("level", { along: "at", within: "10 minutes" }))
 */
export function fillNearest<const S extends Selector, G extends string = never>(
  columns: S,
  options?: NeighbourOptions<G> & RecordOptions,
): RecordOperator<CopyingFill<NamesOf<S>, G>> {
  return repair(fill(columns).nearest(options), options);
}
