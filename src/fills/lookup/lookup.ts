import { withRoom } from "../../core/arrays.js";
import { printName } from "../../core/names.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { CellBatch } from "../batch/cell-batch.js";
import type { FillStep, LookupColumns } from "../fill-step.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { MISSING } from "../series/column-cells.js";
import { PREFETCHED } from "../series/key-table.js";
import { Targets } from "../series/targets.js";
import { NULL_KEY } from "./key-numbers.js";
import type { Lookups } from "./lookups.js";

/** The method that takes its values from another table. */
export interface LookupMethod {
  readonly kind: "lookup";
  readonly computes: false;
  /** What it keeps in memory, as a phrase that follows "holds". */
  holds(step: FillStep): string;
}

export const from: LookupMethod = {
  kind: "lookup",
  computes: false,
  holds(step) {
    const { table, keys, columns } = step.lookup as LookupColumns;
    return `${[...keys, ...columns].map(printName).join(", ")} of every record of ${printName(table)}`;
  },
};

/** Only a record with a null to fill has its key looked for, and that once. */
export function joinOperator(step: FillStep, context: OperatorContext): Operator {
  const { index, values } = (context.lookups as Lookups).lookupFor(step, context.settings, context.holdsText);
  const targets = new Targets(step, context, false);
  /** For each column, the records in which it is missing. */
  const nulls = step.columns.map(() => ({ count: 0, records: new Int32Array(0) }));
  /** By record: 1 if it has a null, and then the number of its key, or `NULL_KEY` if the table lacks that. */
  let keys = new Int32Array(0);
  /** For each record with a null: its place in the batch, its first cell, and the number of its key. */
  let [wanted, firsts, numbers] = [keys, keys, keys];

  function listNulls({ cells, offsets }: CellBatch): number {
    keys.fill(0, 0, offsets.length);
    for (const column of targets.current) {
      const own = nulls[column.number];
      const records = (own.records = withRoom(own.records, offsets.length));
      own.count = column.list(cells, MISSING, records);
      for (let at = 0; at < own.count; at++) keys[records[at]] = 1;
    }
    let count = 0;
    for (let record = 0; record < offsets.length; record++) {
      wanted[count] = record;
      firsts[count] = offsets[record];
      count += keys[record];
    }
    return count;
  }

  function findKeys(batch: CellBatch, count: number): void {
    index.keys.encode(batch.cells, firsts, count, targets.keyPlaces, numbers);
    let found = 0;
    for (let at = 0; at < count; at++) {
      const isKnown = numbers[at] < index.keyCount;
      found |= keys[wanted[at]] = isKnown ? numbers[at] : NULL_KEY;
      if (!isKnown) noteMissing(batch, firsts[at], numbers[at]);
    }
    index.hasMatched ||= found !== NULL_KEY;
  }

  function noteMissing({ cells, findings }: CellBatch, first: number, number: number): void {
    const { missing, keyCount } = index;
    // Only one pass of a run has counts.
    if (findings.counts) missing.records++;
    if (missing.add(number - keyCount))
      missing.show(targets.keyPlaces.map((place) => looseTextOf(cells.get(first + place), context.settings)));
  }

  return streamingOperator((batch) => {
    const size = batch.offsets.length;
    if (size > keys.length)
      [keys, wanted, firsts, numbers] = [keys, wanted, firsts, numbers].map((list) => withRoom(list, size));
    targets.read(batch);
    values.prepare(batch.cells.syntax);
    findKeys(batch, listNulls(batch));
    for (const column of targets.current) {
      const { count, records } = nulls[column.number];
      for (let at = 0; at < count; at++) {
        if (at % PREFETCHED === 0)
          values.prefetch(keys, records, at, Math.min(at + PREFETCHED, count), column.number);
        const record = records[at];
        targets.settle(batch, column, record, column.cellOf(record), values.get(keys[record], column.number));
      }
    }
  });
}
