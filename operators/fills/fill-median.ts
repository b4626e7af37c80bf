import type { RecordOptions } from "../../src/formats/objects/options.js";
import {
  type ComputingFill,
  fill,
  type GroupOptions,
  type RoundOptions,
} from "../../src/language/builder/fill.js";
import type { NamesOf, Selector } from "../../src/language/builder/selection.js";
import { type RecordOperator, repair } from "../repair.js";

/**
 * Fills nulls with the column's median. Every record waits in memory until the source completes.
 *
 * @example people.pipe(fillMedian("age", { by: "team" }))
 */
export function fillMedian<const S extends Selector, G extends string = never>(
  columns: S,
  options?: GroupOptions<G> & RoundOptions & RecordOptions,
): RecordOperator<ComputingFill<NamesOf<S>, G>> {
  return repair(fill(columns).median(options), options);
}
