import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { CellRef, Cells, SPELLED } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { ColumnCells, MISSING, PRESENT } from "../series/column-cells.js";
import { SeriesIndex, type SeriesNumbers } from "../series/series-index.js";
import { Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";
import type { AggregateMethod } from "./accumulator.js";
import type { AggregateResults } from "./results.js";
import { ValueLog } from "./value-log.js";

/** About what a result that has no spelling takes of the heap. */
const RESULT_BYTES = 128;
const NO_CELL = -1;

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
  let index = new SeriesIndex(step, settings);
  let accumulator = method.accumulator(settings, log);
  /** For each series that has had a value, the number of its column plus one. */
  let columns = new Int32Array(0);
  /** For a learner: the `by` values of each group. */
  const keys = new Map<number, Untyped[]>();
  let syntax = NO_SYNTAX;
  let sawBadRecords = false;
  let [groups, items, series] = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];

  function accumulateColumn(cells: Cells, column: ColumnCells): void {
    const numbers = index.seriesOf(column, groups);
    items = withRoom(items, column.count);
    series = withRoom(series, column.count);
    columns = withRoom(columns, index.count);
    const count = column.list(cells, PRESENT, items);
    findSeries(numbers, items, count, series, columns, column.number + 1);
    accumulator.update({ cells, column, count, items, series, seriesCount: index.count });
  }

  function accumulate(batch: CellBatch): void {
    const { cells, offsets } = batch;
    syntax = cells.syntax;
    targets.read(batch);
    sawBadRecords ||= batch.findings.faults.length > 0;
    groups = withRoom(groups, offsets.length);
    index.findGroups(cells, offsets, offsets.length, targets.keyPlaces, groups);
    for (const column of targets.current) accumulateColumn(cells, column);
    if (context.learner) keepKeys(batch);
  }

  function keepKeys({ cells, offsets }: CellBatch): void {
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE || keys.has(groups[record])) continue;
      checkGrowth(keys);
      reserveHeap(RESULT_BYTES);
      keys.set(
        groups[record],
        targets.keyPlaces.map((place) => cells.get(offsets[record] + place)),
      );
    }
  }

  function finish(): void {
    const values = new ValueStore();
    values.prepare(index.count, syntax);
    for (let number = 0; number < columns.length; number++) {
      if (columns[number] === 0) continue;
      const column = targets.known[columns[number] - 1];
      column.write(values.cells, number, accumulator.result(number, column));
      if (values.cells.kind(number) < SPELLED) reserveHeap(RESULT_BYTES);
    }
    partitions.push({ index, values, sawBadRecords });
    const learned = { index, values, columns: targets.known, columnNumbers: columns, keys };
    context.learner?.learn(step, method.computes, learned, settings);
    index = new SeriesIndex(step, settings);
    accumulator = method.accumulator(settings, log);
    columns = new Int32Array(0);
    sawBadRecords = false;
  }

  return streamingOperator(accumulate, finish, () => log.discard());
}

/** Sets the series of each item, and marks it as the column's. */
function findSeries(
  { numbers, stride, shift }: SeriesNumbers,
  items: Int32Array,
  count: number,
  series: Int32Array,
  marks: Int32Array,
  mark: number,
): void {
  for (let at = 0; at < count; at++) marks[(series[at] = numbers[items[at]] * stride + shift)] = mark;
}

/** Where an applying operator gets its results. */
export interface ResultSource {
  /** Those for the next batch. */
  current(): AggregateResults;
  endPartition?(): void;
  /** Told of a missing cell that stays so. Its record's cells start at `first`. */
  onNoValue?(cells: Cells, first: number, group: number, column: ColumnCells): void;
}

export function inTurn(partitions: readonly AggregateResults[]): ResultSource {
  let partition = 0;
  return { current: () => partitions[partition], endPartition: () => partition++ };
}

/** For the passes after that. It rejects the records that the first one did. */
export function applyingOperator(
  step: FillStep,
  method: AggregateMethod,
  context: OperatorContext,
  source: ResultSource,
): Operator {
  const [trusting, checking] = [false, method.computes].map(
    (needsNumbers) => new Targets(step, context, needsNumbers),
  );
  const result = new CellRef();
  /** For each missing cell of a column: its item, its record's first cell, and its group. */
  let [missing, starts, groups] = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];
  /** By group, while a column is filled: a cell of the batch that has been given its value, so that it is copied once. */
  let holders = new Int32Array(0);

  function fillColumn(
    batch: CellBatch,
    targets: Targets,
    column: ColumnCells,
    { index, values }: AggregateResults,
  ): void {
    const { cells, offsets } = batch;
    const count = column.list(cells, MISSING, missing);
    for (let at = 0; at < count; at++) starts[at] = offsets[column.recordOf(missing[at])];
    index.findGroups(cells, starts, count, targets.keyPlaces, groups);
    holders = withRoom(holders, index.groupCount, NO_CELL);
    for (let at = 0; at < count; at++) {
      const item = missing[at];
      const group = groups[at];
      if (holders[group] !== NO_CELL) {
        targets.settleLike(batch, column, item, holders[group]);
        continue;
      }
      const series = index.seriesIn(group, column);
      const value = values.has(series) ? result.point(values.cells, series) : undefined;
      if (value === undefined) source.onNoValue?.(cells, starts[at], group, column);
      else holders[group] = column.cellOf(item);
      targets.settle(batch, column, column.recordOf(item), column.cellOf(item), value);
    }
    for (let at = 0; at < count; at++) holders[groups[at]] = NO_CELL;
  }

  function fill(batch: CellBatch): void {
    const results = source.current();
    const targets = results.sawBadRecords ? checking : trusting;
    const size = batch.offsets.length;
    if (size > missing.length)
      [missing, starts, groups] = [missing, starts, groups].map((list) => withRoom(list, size));
    results.values.prepare(results.index.count, batch.cells.syntax);
    targets.read(batch);
    for (const column of targets.current) fillColumn(batch, targets, column, results);
  }

  return streamingOperator(fill, source.endPartition);
}
