import { asBadRecord } from "../core/errors.js";
import { CellBatch, type Fault, Findings, GONE } from "../fills/batch/cell-batch.js";
import { NO_SYNTAX } from "../fills/batch/cell-syntax.js";
import { Cells } from "../fills/batch/cells.js";
import type { Plan, RecordStep, Rest, Row } from "../plan/logical/plan.js";
import type { Loop } from "../plan/physical/physical-plan.js";
import { ChangeCounter } from "./change-counter.js";
import { compileSteps, type RowFunction } from "./steps.js";

const NO_OTHERS: Rest = { names: [], values: [] };

/** The steps of one loop over rows. It takes the cells of the stage before, and leaves those of its own. */
export class RowLoop {
  private readonly run: RowFunction;
  private readonly counter: ChangeCounter | undefined;

  /** Changes are counted only if it `watches`. */
  constructor(
    private readonly plan: Plan,
    private readonly loop: Loop,
    steps: readonly RecordStep[],
    { interpret, watches }: { interpret: boolean; watches: boolean },
  ) {
    const counter = (this.counter = watches && plan.watch !== "off" ? new ChangeCounter(plan) : undefined);
    this.run = compileSteps(steps, plan, {
      interpret,
      counter,
    });
  }

  /** Runs the steps on rows as the source gives them, and gives all that has been found in them so far. */
  apply(rows: (Row | null)[], sourceFaults: Fault[], incoming: CellBatch | undefined): Findings {
    const findings = incoming?.findings ?? new Findings(sourceFaults, [], undefined, undefined, []);
    // A columnar source may have read a column that no earlier loop did.
    if (incoming)
      for (const fault of sourceFaults)
        if (incoming.offsets[fault.index] !== GONE) findings.faults.push(fault);
    return this.applyAfter(findings, rows, incoming);
  }

  /** The same after what has been `found`, which it gives back if it has only added to its lists. */
  applyAfter(found: Findings, rows: (Row | null)[], incoming: CellBatch | undefined): Findings {
    const { counter } = this;
    const { faults, changes, counts } = found;
    if (counter) counter.changes = changes;
    for (let index = 0; index < rows.length; index++) {
      if (incoming?.offsets[index] === GONE) rows[index] = null;
      const row = rows[index];
      if (row === null) continue;
      if (incoming) this.load(row, incoming, index);
      if (counter) counter.index = index;
      try {
        if (!this.run(row)) rows[index] = null;
      } catch (error) {
        rows[index] = null;
        faults.push({ index, error: asBadRecord(error) });
      }
    }
    const raised = this.plan.warnings.takeRaised(found.raised);
    if (counter === undefined && raised === found.raised) return found;
    return new Findings(faults, changes, undefined, counter?.take(counts), raised);
  }

  /** Every cell counts as written, since rows do not remember what was read. */
  store(rows: readonly (Row | null)[], findings: Findings): CellBatch {
    const cells = new Cells(NO_SYNTAX, new Int32Array(rows.length * this.loop.stores.length * 2));
    const batch = new CellBatch(cells, new Int32Array(rows.length), undefined, findings);
    this.storeIn(batch, rows);
    return batch;
  }

  /** The same in a batch that has been used before. */
  storeIn(batch: CellBatch, rows: readonly (Row | null)[]): void {
    const { stores } = this.loop;
    const { rest } = this.plan;
    if (batch.offsets.length !== rows.length) batch.offsets = new Int32Array(rows.length);
    const { cells, offsets } = batch;
    const otherKeys: (readonly string[])[] | undefined = (batch.otherKeys = rest < 0 ? undefined : []);
    cells.clear();
    for (let index = 0, cell = 0; index < rows.length; index++) {
      const row = rows[index];
      offsets[index] = row === null ? GONE : cell;
      const others = row !== null && rest >= 0 ? (row[rest] as Rest) : NO_OTHERS;
      otherKeys?.push(others.names);
      if (row === null) continue;
      cells.reserve(cell + stores.length + others.names.length);
      for (let place = 0; place < stores.length; place++) cells.setObject(cell++, row[stores[place]]);
      for (let other = 0; other < others.names.length; other++) cells.setObject(cell++, others.values[other]);
    }
  }

  private load(row: Row, { cells, offsets }: CellBatch, index: number): void {
    let cell = offsets[index];
    for (const slot of this.loop.loads ?? []) row[slot] = cells.get(cell++);
    if (this.plan.rest < 0) return;
    const { names, values } = row[this.plan.rest] as Rest;
    for (let other = 0; other < names.length; other++) values[other] = cells.get(cell++);
  }
}
