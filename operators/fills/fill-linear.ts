import type { RecordOptions } from "../../src/formats/objects/options.js";
import {
  type ComputingFill,
  fill,
  type NeighbourOptions,
  type RoundOptions,
} from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills each gap along the line between the values on its two sides. Records wait in memory until it closes.
 *
 * @example readings.pipe(fillLinear("level", { along: "at", within: "2 hours" }))
 */
export function fillLinear<const S extends Selector, G extends string = never>(
  columns: S,
  options?: NeighbourOptions<G> & RoundOptions & RecordOptions,
): RecordOperator<ComputingFill<NamesOf<S>, G>> {
  return repair(fill(columns).linear(options), options);
}
