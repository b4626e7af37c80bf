import { RowLoop } from "../../codegen/row-loop.js";
import { asBadRecord, type NullfixError } from "../../core/errors.js";
import { type BatchOrigin, type CellBatch, type Fault, inRecordOrder } from "../../fills/batch/cell-batch.js";
import type { FillStep } from "../../fills/fill-step.js";
import { OperatorChain, streamingOperator } from "../../fills/operator.js";
import { type FillMethod, singlePassOperator } from "../../fills/registry.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Plan, Row } from "../../plan/logical/plan.js";
import { stepsOf } from "../../plan/physical/inline-fills.js";
import { stagesOf } from "../../plan/physical/stages.js";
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

/** A record on its way through the stages. It stays in memory, however long it waits. */
class PendingRecord implements BatchOrigin {
  readonly size = 0;

  constructor(
    readonly record: unknown,
    /** Taken at once, since a source may use one object again for its next record. */
    readonly copy: AnyRecord,
    readonly rows: (Row | null)[],
    readonly line: number,
  ) {}

  spill(): void {}
}

/** Each record is a batch of its own, so that it comes out the moment it is settled. */
export function startBatched(plan: Plan, interpret: boolean, outlets: Outlets): RecordRun {
  const mapper = new RowMapper(plan);
  const audits = outlets.change !== undefined;
  const stages = stagesOf(plan, {
    end: plan.steps.length,
    operatorFor: (_, step) => ({ kind: "fill", step }),
    sink: "rows",
  });
  const loops = stages.map(
    ({ loop }) => new RowLoop(plan, loop, stepsOf(plan, loop).steps, { interpret, watches: audits }),
  );
  const runLoop = (loop: RowLoop, batch: CellBatch): void => {
    const { origin } = batch;
    const { rows } = origin as PendingRecord;
    const findings = loop.apply(rows, [], batch);
    if (loop === loops.at(-1)) batch.findings = findings;
    else Object.assign(batch, loop.store(rows, findings), { origin });
  };
  const chain = new OperatorChain(
    stages.flatMap(({ loop, operators }, index) => [
      ...(index === 0 ? [] : [streamingOperator((batch) => runLoop(loops[index], batch))]),
      ...operators.flatMap((operator) =>
        operator.kind === "infer"
          ? []
          : singlePassOperator(plan.steps[operator.step] as FillStep<FillMethod>, {
              settings: plan.settings,
              slots: loop.stores,
              audits,
              budget: 0,
            }),
      ),
    ]),
  );
  let settled: CellBatch[] = [];
  let delivering = false;
  let line = 0;

  function batchOf(record: unknown): CellBatch {
    const faults: Fault[] = [];
    let copy: AnyRecord = {};
    let row: Row | null = null;
    try {
      copy = mapper.copy(record);
      row = mapper.read(copy);
    } catch (error) {
      faults.push({ index: 0, error: asBadRecord(error) });
    }
    const origin = new PendingRecord(record, copy, [row], ++line);
    const batch = loops[0].store(origin.rows, loops[0].apply(origin.rows, faults, undefined));
    batch.origin = origin;
    return batch;
  }

  function finish({ findings: { faults, changes, raised }, origin }: CellBatch): void {
    const { record, copy, rows, line } = origin as PendingRecord;
    // The loops took these from the plan, where the run looks for them.
    for (const index of raised) plan.warnings.raise(index);
    if (faults.length > 0) outlets.reject(faults[0].error, record, line);
    if (rows[0] === null) return;
    const repaired = mapper.write(rows[0], copy);
    for (const { statement, source, column, before, after } of audits ? inRecordOrder(changes) : []) {
      const { text, sources } = plan.statements[statement];
      outlets.change?.({ line, column, before, after, statement: text, source: sources[source] }, repaired);
    }
    outlets.emit(repaired);
  }

  // A subscriber may push another record from inside `emit`. That one queues behind those already settled.
  function deliver(batches: Iterable<CellBatch>): void {
    for (const batch of batches) settled.push(batch);
    if (delivering) return;
    delivering = true;
    try {
      for (let next = 0; next < settled.length; next++) finish(settled[next]);
    } finally {
      settled = [];
      delivering = false;
    }
  }

  return {
    push: (record) => deliver(chain.push(batchOf(record))),
    end: () => deliver(chain.end()),
    close() {
      settled = [];
      chain.close();
    },
  };
}
