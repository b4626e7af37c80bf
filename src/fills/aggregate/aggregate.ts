import { type RowBatch, reject } from "../../codegen/row-batch.js";
import type { FillStep, Row } from "../../plan/logical/plan.js";
import { asBadRecord } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { numbersOf } from "../arithmetic.js";
import { Backlog } from "../backlog.js";
import { Cells } from "../cells.js";
import { groupReader, Groups, type Key } from "../keys.js";
import { meanOf } from "./mean.js";
import { medianOf } from "./median.js";
import { modeOf } from "./mode.js";
import { passingStage, type Stage, type StageContext } from "../stage.js";
import type { Accumulator, Statistic } from "./accumulator.js";
import { ValueLog } from "./value-log.js";

/** A result can take more of the heap than the sample that it replaces. */
const RESULT_BYTES = 128;

/** What one partition's groups are filled with, by column name. */
export interface Results {
  readonly names: ReadonlyMap<string, number>;
  readonly groups: Groups<Untyped[]>;
}

/** `mean`, `median` and `mode`: records are first gathered, and later filled. Both reject the same ones. */
class Aggregate {
  private readonly cells: Cells<Statistic>;
  private readonly keyOf: (row: Row) => Key;
  private readonly log: ValueLog;
  private groups = new Groups<(Accumulator | undefined)[]>();

  constructor(step: FillStep, context: StageContext) {
    const { settings } = context.plan;
    this.log = new ValueLog(context.spill);
    this.keyOf = groupReader(step.by, settings);
    this.cells = new Cells<Statistic>(step, context, (type) => {
      if (step.method === "mode") return modeOf(type, settings);
      const numbers = numbersOf(type, settings);
      return step.method === "mean" ? meanOf(numbers) : medianOf(numbers, this.log);
    });
  }

  gather(batch: RowBatch): void {
    const { cells } = this;
    for (let index = 0; index < batch.rows.length; index++) {
      const key = this.read(batch, index);
      if (key === undefined) continue;
      const row = batch.rows[index] as Row;
      const accumulators = this.groups.get(key) ?? this.groups.add(key, new Array(cells.count));
      for (let cell = 0; cell < cells.count; cell++) {
        if (cells.values[cell] === null) continue;
        const { number, reading } = cells.columns[cell];
        (accumulators[number] ??= reading.accumulator()).add(
          cells.values[cell],
          cells.get(row, cells.places[cell]),
        );
      }
    }
  }

  /** Ends the partition. Each sample gives way to its result, so its memory is free before the next is done. */
  finish(): Results {
    const groups: Groups<unknown[]> = this.groups;
    for (const accumulators of groups.values()) {
      reserveHeap(accumulators.length * RESULT_BYTES);
      accumulators.forEach(
        (accumulator, number) => (accumulators[number] = (accumulator as Accumulator).result()),
      );
    }
    this.groups = new Groups();
    return { names: new Map(this.cells.known.map(({ name, number }) => [name, number])), groups };
  }

  fill(batch: RowBatch, results: Results | undefined, named: number): void {
    const { cells } = this;
    for (let index = 0; index < batch.rows.length; index++) {
      const key = this.read(batch, index);
      if (key === undefined) continue;
      for (let cell = 0; cell < cells.count; cell++) {
        const column = cells.columns[cell];
        let value: Untyped;
        if (cells.values[cell] === null && results !== undefined) {
          const number = column.number < named ? column.number : results.names.get(column.name);
          if (number !== undefined) value = results.groups.get(key)?.[number];
        }
        cells.settle(batch, index, column, cells.places[cell], value);
      }
    }
  }

  close(): void {
    this.log.discard();
    this.groups = new Groups();
  }

  /** Reads a record into `cells` and gives its group's key; undefined for one that takes no part. */
  private read(batch: RowBatch, index: number): Key | undefined {
    const row = batch.rows[index];
    if (row === null) return undefined;
    try {
      this.cells.read(row);
      return this.keyOf(row);
    } catch (error) {
      reject(batch, index, asBadRecord(error));
      return undefined;
    }
  }
}

/** For a rehearsal: fills nothing, and adds each partition's results to `partitions`. */
export function gatheringStage(step: FillStep, context: StageContext, partitions: Results[]): Stage {
  const aggregate = new Aggregate(step, context);
  const stage = passingStage(
    (batch) => aggregate.gather(batch),
    () => partitions.push(aggregate.finish()),
  );
  return { ...stage, close: () => aggregate.close() };
}

/** For the passes after the rehearsal. */
export function fillingStage(step: FillStep, context: StageContext, partitions: readonly Results[]): Stage {
  const aggregate = new Aggregate(step, context);
  let partition = 0;
  return passingStage(
    (batch) => aggregate.fill(batch, partitions[partition], step.columns.length),
    () => partition++,
  );
}

/** For input that cannot be read twice: keeps every batch until the partition ends. */
export function holdingStage(step: FillStep, context: StageContext): Stage {
  const aggregate = new Aggregate(step, context);
  const backlog = new Backlog(context);
  let results: Results | undefined;
  return {
    accept(batch) {
      aggregate.gather(batch);
      backlog.add(batch, []);
      backlog.relieve(() => []);
      return false;
    },
    release() {
      if (results === undefined || backlog.first() === undefined) return (results = undefined);
      const batch = backlog.shift();
      aggregate.fill(batch, results, step.columns.length);
      return batch;
    },
    end() {
      results = aggregate.finish();
    },
    close() {
      aggregate.close();
      backlog.discard();
    },
  };
}
