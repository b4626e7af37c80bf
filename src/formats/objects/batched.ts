import { createBatch, reject, type RowBatch } from "../../codegen/row-batch.js";
import { ChangeCounter } from "../../codegen/change-counter.js";
import { createPasses } from "../../fills/pipeline.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Plan } from "../../plan/logical/plan.js";
import { asBadRecord, type NullfixError } from "../../core/errors.js";
import type { CellChange } from "./options.js";
import { RowMapper } from "./rows.js";

/** One pass of a program over a sequence of records. */
export interface RecordRun {
  /** Emits whatever this record settles: none, itself, or many that waited for it. */
  readonly push: (record: unknown) => void;
  /** Emits the records that still wait. */
  readonly end: () => void;
  /** Forgets them instead. Nothing is emitted afterwards. */
  readonly close: () => void;
}

export interface Outlets {
  emit(record: AnyRecord): void;
  reject(error: NullfixError, record: unknown, line: number): void;
  change?: ((change: CellChange, record: AnyRecord) => void) | undefined;
}

interface Origin {
  readonly record: unknown;
  /** Taken at once, since a source may use one object again for its next record. */
  readonly copy: AnyRecord;
  readonly line: number;
}

/** Each record is a batch of its own, so that it comes out the moment it is settled. */
export function startBatched(plan: Plan, interpret: boolean, outlets: Outlets): RecordRun {
  const mapper = new RowMapper(plan);
  const counter = outlets.change && new ChangeCounter(plan);
  const pipeline = createPasses(plan, { interpret, counter, reread: false }).final();
  let settled: RowBatch[] = [];
  let delivering = false;
  let line = 0;

  function batchOf(record: unknown): RowBatch<Origin> {
    line++;
    try {
      const copy = mapper.copy(record);
      return createBatch([mapper.read(copy)], { record, copy, line });
    } catch (error) {
      const batch = createBatch([null], { record, copy: {}, line });
      reject(batch, 0, asBadRecord(error));
      return batch;
    }
  }

  function finish({ rows: [row], faults, changes, origin }: RowBatch<Origin>): void {
    if (faults.length > 0) outlets.reject(faults[0].error, origin.record, origin.line);
    if (row === null) return;
    const repaired = mapper.write(row, origin.copy);
    for (const { statement, source, column, before, after } of changes) {
      const { text, sources } = plan.statements[statement];
      const change = { line: origin.line, column, before, after, statement: text, source: sources[source] };
      outlets.change?.(change, repaired);
    }
    outlets.emit(repaired);
  }

  // A subscriber may push another record from inside `emit`. That one queues behind those already settled.
  function deliver(batches: Iterable<RowBatch>): void {
    for (const batch of batches) settled.push(batch);
    if (delivering) return;
    delivering = true;
    try {
      for (let next = 0; next < settled.length; next++) finish(settled[next] as RowBatch<Origin>);
    } finally {
      settled = [];
      delivering = false;
    }
  }

  return {
    push: (record) => deliver(pipeline.push(batchOf(record))),
    end: () => deliver(pipeline.end()),
    close() {
      settled = [];
      pipeline.close();
    },
  };
}
