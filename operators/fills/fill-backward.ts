import type { RecordOptions } from "../../src/formats/objects/options.js";
import { type CopyingFill, fill, type NeighbourOptions } from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills each null with the next value after it. Records wait in memory until that value comes.
 *
 * @example readings.pipe(fillBackward(["low", "high"], { maxgap: 10 }))
 */
export function fillBackward<const S extends Selector, G extends string = never>(
  columns: S,
  options?: NeighbourOptions<G> & RecordOptions,
): RecordOperator<CopyingFill<NamesOf<S>, G>> {
  return repair(fill(columns).backward(options), options);
}
