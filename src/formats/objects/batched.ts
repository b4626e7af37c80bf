import { RowLoop } from "../../codegen/row-loop.js";
import { asBadRecord, type NullfixError } from "../../core/errors.js";
import {
  type BatchOrigin,
  CellBatch,
  type Change,
  Findings,
  inRecordOrder,
} from "../../fills/batch/cell-batch.js";
import { Cells, NO_SYNTAX } from "../../fills/batch/cells.js";
import type { FillStep } from "../../fills/fill-step.js";
import { type FillsContext, OperatorChain, streamingOperator } from "../../fills/operator.js";
import { type FillMethod, needsWholeInput, singlePassOperator } from "../../fills/registry.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Plan, Row } from "../../plan/logical/plan.js";
import { stepsOf } from "../../plan/physical/inline-fills.js";
import { stagesOf } from "../../plan/physical/stages.js";
import { canGenerateKeys, generateMapper } from "./key-code.js";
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

/** Where no record can come out before the end, this many share a batch. */
const HELD_BATCH = 256;
/** Batches are used again, since it costs the collector much to make one for each record that waits. */
const MAX_SPARE = 1 << 14;

/** Consecutive records on their way through the stages. They stay in memory, however long they wait. */
class PendingRecords implements BatchOrigin {
  readonly size = 0;
  readonly batch = new CellBatch(
    new Cells(NO_SYNTAX, new Int32Array(0)),
    new Int32Array(1),
    undefined,
    noFindings(),
  );
  firstLine = 0;
  readonly records: unknown[] = [];
  /** Taken at once, since a source may use one object again for its next record. */
  readonly copies: AnyRecord[] = [];
  readonly rows: (Row | null)[] = [];

  constructor() {
    this.batch.origin = this;
  }

  spill(): void {}

  clear(): void {
    const { batch, records, copies, rows } = this;
    while (records.length > 0) {
      records.pop();
      copies.pop();
      rows.pop();
    }
    batch.cells.clear();
    const { faults, changes, raised, counts } = batch.findings;
    if (faults.length + changes.length + raised.length > 0 || counts) batch.findings = noFindings();
  }
}

const NO_RECORD: AnyRecord = {};

const noFindings = (): Findings => new Findings([], [], undefined, undefined, []);

/** Each record is a batch of its own where it can be settled before the end, so that it comes out that moment. */
export function startBatched(
  plan: Plan,
  interpret: boolean,
  outlets: Outlets,
  fills: FillsContext,
): RecordRun {
  const general = new RowMapper(plan);
  const mapper = !interpret && canGenerateKeys(plan) ? generateMapper(plan, general) : general;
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
    const { rows } = batch.origin as PendingRecords;
    batch.findings = loop.applyAfter(batch.findings, rows, loop === loops[0] ? undefined : batch);
    if (loop !== loops[loops.length - 1]) loop.storeIn(batch, rows);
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
              ...fills,
            }),
      ),
    ]),
  );
  const holdsAll = plan.steps.some((step) => step.kind === "fill" && needsWholeInput(step));
  const batchSize = holdsAll && plan.deterministic ? HELD_BATCH : 1;
  const spare: PendingRecords[] = [];
  let filling: PendingRecords | undefined;
  let settled: CellBatch[] = [];
  let delivering = false;
  let closed = false;
  let line = 0;

  function push(record: unknown): void {
    const pending = (filling ??= spare.pop() ?? new PendingRecords());
    const index = pending.records.push(record) - 1;
    pending.firstLine = ++line - index;
    let copy = NO_RECORD;
    let row: Row | null = null;
    try {
      copy = mapper.copy(record);
      row = mapper.read(copy);
    } catch (error) {
      pending.batch.findings.faults.push({ index, error: asBadRecord(error) });
    }
    pending.copies.push(copy);
    pending.rows.push(row);
    if (index + 1 === batchSize) submit(pending);
  }

  function submit({ batch }: PendingRecords): void {
    filling = undefined;
    runLoop(loops[0], batch);
    deliver(chain.push(batch));
  }

  function finish({ findings: { faults, changes, raised }, origin }: CellBatch): void {
    const pending = origin as PendingRecords;
    const { records, copies, rows, firstLine } = pending;
    // The loops took these from the plan, where the run looks for them.
    for (const index of raised) plan.warnings.raise(index);
    if (faults.length > 1) faults.sort((a, b) => a.index - b.index);
    const ordered = changes.length > 1 ? inRecordOrder(changes) : changes;
    for (let index = 0, fault = 0, change = 0; index < rows.length && !closed; index++) {
      const [row, line] = [rows[index], firstLine + index];
      if (fault < faults.length && faults[fault].index === index)
        outlets.reject(faults[fault++].error, records[index], line);
      const repaired = row && mapper.write(row, copies[index]);
      for (; change < ordered.length && ordered[change].index === index; change++)
        if (repaired) outlets.change?.(cellChange(plan, ordered[change], line), repaired);
      if (repaired) outlets.emit(repaired);
    }
    pending.clear();
    if (spare.length < MAX_SPARE) spare.push(pending);
  }

  // A subscriber may push another record from inside `emit`. That one queues behind those already settled.
  function deliver(batches: Iterable<CellBatch>): void {
    for (const batch of batches) settled.push(batch);
    if (delivering || settled.length === 0) return;
    delivering = true;
    try {
      for (let next = 0; next < settled.length; next++) finish(settled[next]);
    } finally {
      while (settled.length > 0) settled.pop();
      delivering = false;
    }
  }

  return {
    push,
    end() {
      if (filling) submit(filling);
      deliver(chain.end());
    },
    close() {
      closed = true;
      settled = [];
      filling = undefined;
      chain.close();
    },
  };
}

function cellChange(
  plan: Plan,
  { statement, source, column, before, after }: Change,
  line: number,
): CellChange {
  const { text, sources } = plan.statements[statement];
  return { line, column, before, after, statement: text, source: sources[source] };
}
