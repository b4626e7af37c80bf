import type { RecordOptions } from "../src/formats/objects/options.js";
import { complete, type CompleteOptions, type Completion } from "../src/language/builder/complete.js";
import { type RecordOperator, repair } from "./repair.js";

/**
 * Inserts the records that a series lacks, just before the one that ends each gap. No record waits.
 *
 * @example readings.pipe(completeSeries({ along: "at", every: "10 minutes", by: "station" }))
 */
export function completeSeries<G extends string>(
  options: CompleteOptions<G> & RecordOptions,
): RecordOperator<Completion<G>> {
  return repair(complete(options), options);
}
