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
 * Fills nulls with the column's mean. Every record waits in memory until the source completes.
 *
 * @example people.pipe(fillMean("age", { by: "team" }))
 */
export function fillMean<const S extends Selector, G extends string = never>(
  columns: S,
  options?: GroupOptions<G> & RoundOptions & RecordOptions,
): RecordOperator<ComputingFill<NamesOf<S>, G>> {
  return repair(fill(columns).mean(options), options);
}
