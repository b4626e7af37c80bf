import type { RecordOptions } from "../../src/formats/objects/options.js";
import { type CopyingFill, fill, type NeighbourOptions } from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills each null with the last value before it. No record waits, unless `maxgap` is given.
 *
 * @example readings.pipe(fillForward("level", { by: "station", limit: 3 }))
 */
export function fillForward<const S extends Selector, G extends string = never>(
  columns: S,
  options?: NeighbourOptions<G> & RecordOptions,
): RecordOperator<CopyingFill<NamesOf<S>, G>> {
  return repair(fill(columns).forward(options), options);
}
