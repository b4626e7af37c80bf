import { RowLoop } from "../../codegen/row-loop.js";
import { asBadRecord, type NullfixError } from "../../core/errors.js";
import {
  type BatchOrigin,
  CellBatch,
  type Change,
  Findings,
  inRecordOrder,
} from "../../fills/batch/cell-batch.js";
import { NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { Cells } from "../../fills/batch/cells.js";
import { blockIndexOf, inInsertedRecord, ordinalsOf } from "../../fills/batch/expansion.js";
import type { CompleteStep } from "../../fills/complete/complete-step.js";
import { CompleteOperator } from "../../fills/complete/operator.js";
import type { FillStep } from "../../fills/fill-step.js";
import { type FillsContext, OperatorChain, streamingOperator } from "../../fills/operator.js";
import { type FillMethod, needsWholeInput, singlePassOperator } from "../../fills/registry.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Plan, Row } from "../../plan/logical/plan.js";
import { stepsOf } from "../../plan/physical/inline-fills.js";
import type { Stage } from "../../plan/physical/physical-plan.js";
import { stagesOf } from "../../plan/physical/stages.js";
import { BatchQueue } from "./batch-queue.js";
import { type MappedRecords, withBlankRecords } from "./blank-records.js";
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
  /** Whether records wait because the consumer `isFull`, and the call that goes on with them. */
  readonly isPaused?: () => boolean;
  readonly resume?: () => void;
}

export interface Outlets {
  emit(record: AnyRecord): void;
  /** Asked between the records that one `push` or `end` gives. While it is true, the rest wait for `resume`. */
  isFull?: (() => boolean) | undefined;
  reject(error: NullfixError, record: unknown, line: number): void;
  change?: ((change: CellChange, record: AnyRecord) => void) | undefined;
}

/** Where no record can come out before the end, this many share a batch. */
const HELD_BATCH = 256;
/** A long gap is completed this many records at a time. */
const MAX_INSERTED = 256;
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

  /** The pieces of a batch can share its records, which stay until the last is done. */
  copy(): this {
    return this;
  }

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

/** What the runs of a plan share, since it keeps nothing from one record to the next. */
export interface CompiledStages {
  readonly plan: Plan;
  readonly mapper: ReturnType<typeof generateMapper>;
  readonly stages: readonly Stage[];
  readonly loops: readonly RowLoop[];
}

export function compileStages(plan: Plan, interpret: boolean): CompiledStages {
  const general = new RowMapper(plan);
  const mapper = !interpret && canGenerateKeys(plan) ? generateMapper(plan, general) : general;
  const stages = stagesOf(plan, {
    end: plan.steps.length,
    operatorFor: (_, step) => ({ kind: "fill", step }),
    maxInserted: MAX_INSERTED,
    sink: "rows",
  });
  const loops = stages.map(
    ({ loop }) => new RowLoop(plan, loop, stepsOf(plan, loop).steps, { interpret, watches: true }),
  );
  return { plan, mapper, stages, loops };
}

/** Each record is a batch of its own where it can be settled before the end, so that it comes out that moment. */
export function startBatched(
  { plan, mapper, stages, loops }: CompiledStages,
  outlets: Outlets,
  fills: FillsContext,
): RecordRun {
  const audits = outlets.change !== undefined;
  const expanded = new WeakMap<CellBatch, MappedRecords>();
  const runLoop = (loop: RowLoop, batch: CellBatch): void => {
    const pending = batch.origin as PendingRecords;
    const mapped = batch.expansion ? withBlankRecords(pending, batch.expansion, mapper) : pending;
    const { rows } = mapped;
    if (mapped !== pending) expanded.set(batch, mapped);
    batch.findings = loop.applyAfter(batch.findings, rows, loop === loops[0] ? undefined : batch);
    if (loop !== loops[loops.length - 1]) loop.storeIn(batch, rows);
  };
  const chain = new OperatorChain(
    stages.flatMap(({ loop, operators }, index) => [
      ...(index === 0 ? [] : [streamingOperator((batch) => runLoop(loops[index], batch))]),
      ...operators.flatMap((operator) => {
        if (operator.kind === "infer") return [];
        const context = { settings: plan.settings, slots: loop.stores, audits, budget: 0, ...fills };
        return operator.kind === "complete"
          ? new CompleteOperator(plan.steps[operator.step] as CompleteStep, context, operator)
          : singlePassOperator(plan.steps[operator.step] as FillStep<FillMethod>, context);
      }),
    ]),
  );
  const holdsAll = plan.steps.some((step) => step.kind === "fill" && needsWholeInput(step));
  const batchSize = holdsAll && plan.deterministic ? HELD_BATCH : 1;
  const spare: PendingRecords[] = [];
  const settled = new BatchQueue(finish, outlets.isFull);
  let filling: PendingRecords | undefined;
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
    settled.makeAll();
    runLoop(loops[0], batch);
    settled.add(chain.push(batch));
  }

  function finish(batch: CellBatch): void {
    const { expansion } = batch;
    const { faults, changes, raised } = batch.findings;
    const pending = batch.origin as PendingRecords;
    const { records, firstLine } = pending;
    const { copies, rows } = expansion ? (expanded.get(batch) as MappedRecords) : pending;
    const ordinals = expansion && ordinalsOf(expansion);
    // The loops took these from the plan, where the run looks for them.
    for (const index of raised) plan.warnings.raise(index);
    if (faults.length > 1) faults.sort((a, b) => a.index - b.index);
    const ordered = changes.length > 1 ? inRecordOrder(changes) : changes;
    for (let index = 0, fault = 0, change = 0; index < rows.length && !closed; index++) {
      const row = rows[index];
      const own = expansion ? blockIndexOf(expansion.records[index]) : index;
      const line = firstLine + own;
      const ordinal = ordinals ? ordinals[index] : 0;
      if (fault < faults.length && faults[fault].index === index)
        outlets.reject(
          inInsertedRecord(faults[fault++].error, ordinal),
          ordinal > 0 ? copies[index] : records[own],
          line,
        );
      const repaired = row && mapper.write(row, copies[index]);
      for (; change < ordered.length && ordered[change].index === index; change++)
        if (repaired) outlets.change?.(cellChange(plan, ordered[change], line, ordinal), repaired);
      if (repaired) outlets.emit(repaired);
    }
    if (expansion?.isLast === false) return;
    pending.clear();
    if (spare.length < MAX_SPARE) spare.push(pending);
  }

  return {
    push,
    end() {
      if (filling) submit(filling);
      settled.makeAll();
      settled.add(chain.end());
    },
    isPaused: () => settled.isPaused,
    resume: () => settled.deliver(),
    close() {
      closed = true;
      settled.clear();
      filling = undefined;
      chain.close();
    },
  };
}

function cellChange(
  plan: Plan,
  { statement, source, column, before, after }: Change,
  line: number,
  inserted: number,
): CellChange {
  const { text, sources } = plan.statements[statement];
  return {
    line,
    column,
    before,
    after,
    statement: text,
    source: sources[source],
    ...(inserted > 0 && { inserted }),
  };
}
