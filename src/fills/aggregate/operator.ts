import { asBadRecord } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { isFloating } from "../../types/data-type.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { NO_SYNTAX } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { numbersOf } from "../numbers/arithmetic.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import { Targets, type ValueReader } from "../series/targets.js";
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
  const targets = new Targets(step, context, (type) => method.statistic(type, context.settings, log));
  let index = new SeriesIndex(step, context);
  let accumulators: (Accumulator | undefined)[] = [];
  let sawBadRecords = false;

  function create(series: number, statistic: Statistic): Accumulator {
    reserveHeap(SERIES_BYTES);
    while (accumulators.length < series) accumulators.push(undefined);
    return (accumulators[series] = statistic.accumulator());
  }

  function accumulate(batch: CellBatch): void {
    const { cells, offsets } = batch;
    for (let record = 0; record < offsets.length; record++) {
      if (!readRecord(targets, batch, record)) continue;
      const group = index.groups.find(cells, offsets[record]);
      for (let target = 0; target < targets.count; target++) {
        if (targets.values[target] === null) continue;
        const column = targets.columns[target];
        const series = index.seriesOf(group, column);
        (accumulators[series] ?? create(series, column.reader)).add(
          targets.values[target],
          cells,
          targets.cells[target],
        );
      }
    }
    sawBadRecords ||= batch.findings.faults.length > 0;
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
    index = new SeriesIndex(step, context);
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
  const { settings } = context;
  const checking = new Targets(step, context, (type) =>
    method.computes || isFloating(type) ? numbersOf(type, settings) : undefined,
  );
  const trusting = new Targets(step, context, (type) =>
    isFloating(type) ? numbersOf(type, settings) : undefined,
  );
  const keyPlaces = step.by.map(({ slot }) => context.slots.indexOf(slot));
  let partition = 0;

  function fill(batch: CellBatch): void {
    const { cells, offsets } = batch;
    const { index, values, sawBadRecords } = partitions[partition];
    const targets = sawBadRecords ? checking : trusting;
    // The batches of this pass may hold other slots than those of the first did.
    index.groups.moveTo(keyPlaces);
    values.prepare(index.count, cells.syntax);
    for (let record = 0; record < offsets.length; record++) {
      if (!readRecord(targets, batch, record)) continue;
      for (let target = 0, group = -1; target < targets.count; target++) {
        if (targets.values[target] !== null) continue;
        if (group < 0) group = index.groups.find(cells, offsets[record]);
        const column = targets.columns[target];
        const cell = targets.cells[target];
        const series = index.seriesOf(group, column);
        if (!values.has(series)) {
          targets.leftMissing(batch, cell);
          continue;
        }
        const before = targets.textBefore(batch, cell);
        cells.copy(cell, values.cells, series);
        targets.filled(batch, record, column, cell, before);
      }
    }
  }

  return streamingOperator(fill, () => partition++);
}

/** Reads a record into `targets`, and says whether it takes part. */
function readRecord(targets: Targets<ValueReader | undefined>, batch: CellBatch, record: number): boolean {
  if (batch.offsets[record] === GONE) return false;
  try {
    targets.read(batch, record, batch.offsets[record]);
    return true;
  } catch (error) {
    rejectRecord(batch, record, asBadRecord(error));
    return false;
  }
}
