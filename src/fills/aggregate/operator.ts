import { withRoom } from "../../core/arrays.js";
import { reserveHeap } from "../../core/limits.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { Cells, isMissingCell, KIND, NO_SYNTAX } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { ColumnCells } from "../series/column-cells.js";
import { SeriesIndex } from "../series/series-index.js";
import { Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";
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
  let groups = new Int32Array(0);

  function create(number: number, statistic: Statistic): Accumulator {
    reserveHeap(SERIES_BYTES);
    while (accumulators.length < number) accumulators.push(undefined);
    return (accumulators[number] = statistic.accumulator());
  }

  function accumulateColumn(cells: Cells, column: ColumnCells): void {
    const { count, firsts, place } = column;
    const { words } = cells;
    const { numbers, stride, shift } = index.seriesOf(column, groups);
    const statistic = (statistics[column.number] ??= method.statistic(column, settings, log));
    const all = accumulators;
    statistic.prepare?.(cells);
    for (let item = 0; item < count; item++) {
      if (firsts[item] === GONE || isMissingCell(words[(firsts[item] + place) * 2 + 1])) continue;
      const series = numbers[item] * stride + shift;
      (all[series] ?? create(series, statistic)).add(column, item, cells);
    }
  }

  function accumulate(batch: CellBatch): void {
    const { cells, offsets } = batch;
    targets.read(batch);
    sawBadRecords ||= batch.findings.faults.length > 0;
    groups = withRoom(groups, offsets.length);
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
  /** For each missing cell of a column: its item, its record's first cell, and its group. */
  let [missing, starts, groups] = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];

  function fillColumn(
    batch: CellBatch,
    targets: Targets,
    column: ColumnCells,
    { index, values }: AggregateResults,
  ): void {
    const { cells, offsets } = batch;
    const { words } = cells;
    const { firsts, place, skipped } = column;
    let count = 0;
    for (let item = 0; item < column.count; item++) {
      if (firsts[item] === GONE) continue;
      const word = words[(firsts[item] + place) * 2 + 1];
      if (!isMissingCell(word) || (word & KIND) === skipped) continue;
      missing[count] = item;
      starts[count++] = offsets[column.recordOf(item)];
    }
    index.findGroups(cells, starts, count, targets.keyPlaces, groups);
    for (let at = 0; at < count; at++) {
      const cell = column.cellOf(missing[at]);
      const series = index.seriesIn(groups[at], column);
      if (!values.has(series)) {
        targets.leftMissing(batch, cell);
        continue;
      }
      const before = targets.textBefore(batch, cell);
      cells.copy(cell, values.cells, series);
      targets.filled(batch, column.recordOf(missing[at]), column, cell, before);
    }
  }

  function fill(batch: CellBatch): void {
    const results = partitions[partition];
    const targets = results.sawBadRecords ? checking : trusting;
    const size = batch.offsets.length;
    if (size > missing.length)
      [missing, starts, groups] = [missing, starts, groups].map((list) => withRoom(list, size));
    results.values.prepare(results.index.count, batch.cells.syntax);
    targets.read(batch);
    for (const column of targets.current) fillColumn(batch, targets, column, results);
  }

  return streamingOperator(fill, () => partition++);
}
