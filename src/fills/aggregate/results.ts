import type { SeriesIndex } from "../series/series-index.js";
import type { ValueStore } from "../series/value-store.js";

/** What the series of one partition are filled with. */
export interface AggregateResults {
  readonly index: SeriesIndex;
  readonly values: ValueStore;
  /** Whether any record was bad. The pass that fills must then read every value again, to find those. */
  readonly sawBadRecords: boolean;
}
