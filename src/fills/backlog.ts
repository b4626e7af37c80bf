import type { RowBatch } from "../codegen/row-batch.js";
import { GapLedger, type Page } from "./neighbour/gap-ledger.js";
import type { Gap, Wait } from "./neighbour/gap.js";
import type { Packed } from "./packing.js";
import type { SpillHandle } from "./spill.js";
import type { StageContext } from "./stage.js";
import { restoreBatch, storeBatch, type StoredBatch, weigh } from "./stored-batch.js";

/** A batch in memory. Its waits before `settled` are done with. */
export interface Held {
  readonly batch: RowBatch;
  readonly waits: readonly Wait[];
  settled: number;
  /** What it has been charged to the budget. */
  bytes: number;
}

interface Stored extends Page {
  readonly ticket: SpillHandle<{ batch: StoredBatch; waits: Packed }>;
}

const WAIT_BYTES = 80;
const COMPACT_AFTER = 1024;

/**
 * The batches that a stage keeps, oldest first. Past the budget it is the newest that goes to disk: it will
 * be needed last, and memory that is dropped young costs the collector least.
 */
export class Backlog {
  private entries: (Held | Stored | undefined)[] = [];
  private start = 0;
  private bytes = 0;
  private readonly ledger: GapLedger | undefined;

  constructor(private readonly context: StageContext) {
    this.ledger = context.spill && new GapLedger(context.spill, context.budget / 4);
  }

  get empty(): boolean {
    return this.start === this.entries.length;
  }

  add(batch: RowBatch, waits: readonly Wait[]): void {
    this.entries.push({ batch, waits, settled: 0, bytes: 0 });
  }

  /** The oldest batch, brought back into memory if need be. */
  first(): Held | undefined {
    const entry = this.entries[this.start];
    if (entry === undefined || "batch" in entry) return entry;
    const stored = entry.ticket.take();
    const batch = restoreBatch(stored.batch, this.context.plan);
    const waits = (this.ledger as GapLedger).restore(stored.waits, entry);
    return (this.entries[this.start] = { batch, waits, settled: 0, bytes: 0 });
  }

  /** Removes the batch that `first` gave. */
  shift(): RowBatch {
    const { batch, bytes } = this.entries[this.start] as Held;
    this.bytes -= bytes;
    this.entries[this.start++] = undefined;
    if (this.empty || (this.start > COMPACT_AFTER && this.start * 2 > this.entries.length)) {
      this.entries = this.entries.slice(this.start);
      this.start = 0;
    }
    return batch;
  }

  /**
   * Keeps to the budget, once the newest batch is known to have to wait. `settle` does what it can for a
   * batch that is about to leave memory, and gives the cells that still wait.
   */
  relieve(settle: (held: Held) => readonly Wait[]): void {
    const { spill, budget, plan } = this.context;
    const last = this.entries.length - 1;
    const held = this.entries[last];
    if (spill === undefined || held === undefined || !("batch" in held) || held.bytes > 0) return;
    const bytes = weigh(held.batch) + held.waits.length * WAIT_BYTES;
    if (last === this.start || this.bytes + bytes <= budget) {
      this.bytes += held.bytes = bytes;
      return;
    }
    const page: Page = { closed: [], filed: [] };
    const waits = (this.ledger as GapLedger).store(settle(held), page);
    const ticket = spill.put({ batch: storeBatch(held.batch, plan), waits });
    this.entries[last] = Object.assign(page, { ticket });
  }

  closeGap(gap: Gap): void {
    gap.open = false;
    if (gap.stored > 0) this.ledger?.close(gap);
  }

  discard(): void {
    for (const entry of this.entries.splice(0)) {
      if (entry === undefined || "batch" in entry) continue;
      for (const ticket of [entry.ticket, ...entry.filed]) ticket.discard();
    }
    this.start = this.bytes = 0;
  }
}
