import { withRoom } from "../../core/arrays.js";
import { reserveHeap } from "../../core/limits.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { Cells, NO_SYNTAX } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import { type Target, Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";
import { MISSING } from "../series/vectors.js";
import type { Accumulator, AggregateMethod, Statistic } from "./accumulator.js";
import { ValueLog } from "./value-log.js";

/** About what an accumulator, or the result that replaces it, takes of the heap. */
const SERIES_BYTES = 256;

/** What the series of one partition are filled with. */
export interface AggregateResults {
  readonly index: SeriesIndex;
  readonly values: ValueStore;
  /** Whether any record was bad. The pass that fills must then read every value again, to find those. */
  readonly sawBadRecords: boolean;
}

/** For the first pass: fills nothing, and adds each partition's results to `partitions`. */
export function accumulatingOperator(
  step: FillStep,
  method: AggregateMethod,
  context: OperatorContext,
  partitions: AggregateResults[],
): Operator {
  const log = new ValueLog(context.spill);
  const { settings } = context;
  const targets = new Targets(step, context, method.computes);
  const statistics: Statistic[] = [];
  let index = new SeriesIndex(step, settings);
  let accumulators: (Accumulator | undefined)[] = [];
  let sawBadRecords = false;
  let [groups, series] = [new Int32Array(0), new Int32Array(0)];

  function create(number: number, statistic: Statistic): Accumulator {
    reserveHeap(SERIES_BYTES);
    while (accumulators.length < number) accumulators.push(undefined);
    return (accumulators[number] = statistic.accumulator());
  }

  function accumulateColumn(cells: Cells, column: Target): void {
    const { vectors } = targets;
    const { records, states } = vectors;
    const { from, to } = column;
    const statistic = (statistics[column.number] ??= method.statistic(column, settings, log));
    const [byRecord, byItem, all] = [groups, series, accumulators];
    for (let item = from; item < to; item++) byItem[item] = byRecord[records[item]];
    index.toSeries(byItem, from, to, column);
    statistic.prepare?.(vectors, from, to, cells);
    for (let item = from; item < to; item++)
      if (states[item] !== MISSING)
        (all[byItem[item]] ?? create(byItem[item], statistic)).add(vectors, item, cells);
  }

  function accumulate(batch: CellBatch): void {
    const { cells, offsets } = batch;
    targets.read(batch);
    sawBadRecords ||= batch.findings.faults.length > 0;
    groups = withRoom(groups, offsets.length);
    series = withRoom(series, targets.vectors.count);
    index.findGroups(cells, offsets, offsets.length, targets.keyPlaces, groups);
    for (const column of targets.current) accumulateColumn(cells, column);
  }

  /** Each accumulator gives way to its result, so its memory is free before the next is done. */
  function finish(): void {
    const values = new ValueStore();
    values.prepare(accumulators.length, NO_SYNTAX);
    for (let series = 0; series < accumulators.length; series++) {
      reserveHeap(SERIES_BYTES);
      values.cells.set(series, accumulators[series]?.result());
      accumulators[series] = undefined;
    }
    partitions.push({ index, values, sawBadRecords });
    index = new SeriesIndex(step, settings);
    accumulators = [];
    sawBadRecords = false;
  }

  return streamingOperator(accumulate, finish, () => log.discard());
}

/** For the passes after that. It rejects the records that the first one did. */
export function lookupOperator(
  step: FillStep,
  method: AggregateMethod,
  context: OperatorContext,
  partitions: readonly AggregateResults[],
): Operator {
  const [trusting, checking] = [false, method.computes].map(
    (needsNumbers) => new Targets(step, context, needsNumbers),
  );
  let partition = 0;
  let [missing, firsts, series] = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];

  function fillColumn(
    batch: CellBatch,
    targets: Targets,
    column: Target,
    { index, values }: AggregateResults,
  ): void {
    const { cells, offsets } = batch;
    const { records, states, cells: cellOf } = targets.vectors;
    const [items, starts, numbers] = [missing, firsts, series];
    let count = 0;
    for (let item = column.from; item < column.to; item++) {
      items[count] = item;
      count += states[item] & MISSING;
    }
    for (let at = 0; at < count; at++) starts[at] = offsets[records[items[at]]];
    index.findGroups(cells, starts, count, targets.keyPlaces, numbers);
    index.toSeries(numbers, 0, count, column);
    for (let at = 0; at < count; at++) {
      const cell = cellOf[items[at]];
      if (!values.has(numbers[at])) {
        targets.leftMissing(batch, cell);
        continue;
      }
      const before = targets.textBefore(batch, cell);
      cells.copy(cell, values.cells, numbers[at]);
      targets.filled(batch, records[items[at]], column, cell, before);
    }
  }

  function fill(batch: CellBatch): void {
    const results = partitions[partition];
    const targets = results.sawBadRecords ? checking : trusting;
    const size = batch.offsets.length + 1;
    if (size > missing.length)
      [missing, firsts, series] = [missing, firsts, series].map((list) => withRoom(list, size));
    results.values.prepare(results.index.count, batch.cells.syntax);
    targets.read(batch);
    for (const column of targets.current) fillColumn(batch, targets, column, results);
  }

  return streamingOperator(fill, () => partition++);
}
