import { GapLedger, type Page, type StoredWaits } from "../neighbour/gap-ledger.js";
import { Gap } from "../neighbour/gap.js";
import { Waits } from "../neighbour/waits.js";
import type { OperatorContext } from "../operator.js";
import type { SpillHandle } from "../spill.js";
import { type BatchOrigin, type CellBatch, packBatch, type PackedBatch, unpackBatch } from "./cell-batch.js";
import type { CellSyntax } from "./cell-syntax.js";
import { CELL_SLACK, type Cells } from "./cells.js";

/** A batch in memory. */
export interface Held {
  readonly batch: CellBatch;
  readonly waits: Waits;
  /** What it has been charged to the budget. */
  bytes: number;
}

interface Spilled extends Page {
  readonly handle: SpillHandle<{ batch: PackedBatch; waits: StoredWaits }>;
  readonly syntax: CellSyntax;
  readonly origin?: BatchOrigin;
}

/** Roughly what these take of the heap. */
const OBJECT_BYTES = 96;
const FAULT_BYTES = 1024;
const COMPACT_AFTER = 1024;

/**
 * The batches that an operator keeps, oldest first. Past the budget it is the newest that goes to disk: it will
 * be needed last, and memory that is dropped young costs the collector least.
 */
export class Backlog {
  private entries: (Held | Spilled | undefined)[] = [];
  private start = 0;
  private bytes = 0;
  private readonly ledger: GapLedger | undefined;

  constructor(private readonly context: OperatorContext) {
    this.ledger = context.spill && new GapLedger(context.spill, context.budget / 4);
  }

  get empty(): boolean {
    return this.start === this.entries.length;
  }

  add(batch: CellBatch, waits: Waits): void {
    this.entries.push({ batch, waits, bytes: 0 });
  }

  /** The oldest batch, brought back into memory if need be. */
  first(): Held | undefined {
    const entry = this.entries[this.start];
    if (entry === undefined || "batch" in entry) return entry;
    const room = entry.origin?.restore?.();
    // The cells' bytes get the last quarter of the room, where they can grow without a copy that becomes garbage.
    const split = room ? (room.length >> 5) * 24 : 0;
    const stored = entry.handle.take(room?.subarray(0, split));
    const batch = unpackBatch(stored.batch, entry.syntax);
    if (room) moveBytes(batch.cells, room.subarray(split));
    batch.origin = entry.origin;
    const waits = (this.ledger as GapLedger).restore(stored.waits, entry);
    return (this.entries[this.start] = { batch, waits, bytes: 0 });
  }

  /** Removes the batch that `first` gave. */
  shift(): CellBatch {
    const { batch, bytes } = this.entries[this.start] as Held;
    this.bytes -= bytes;
    this.entries[this.start++] = undefined;
    if (this.empty || (this.start > COMPACT_AFTER && this.start * 2 > this.entries.length)) {
      this.entries = this.entries.slice(this.start);
      this.start = 0;
    }
    return batch;
  }

  /** Moves the newest batch to disk if it does not fit, once it is known to have to wait. */
  keepToBudget(): void {
    const { spill, budget } = this.context;
    const last = this.entries.length - 1;
    const held = this.entries[last];
    if (spill === undefined || held === undefined || !("batch" in held) || held.bytes > 0) return;
    const bytes = sizeOf(held);
    if (last === this.start || this.bytes + bytes <= budget) {
      this.bytes += held.bytes = bytes;
      return;
    }
    const { cells, origin } = held.batch;
    const page: Page = { closed: [], filed: [] };
    const waits = (this.ledger as GapLedger).store(held.waits, page);
    const handle = spill.put({ batch: packBatch(held.batch, true), waits });
    // The batch may lie in its origin's memory, so that goes second.
    origin?.spill(spill);
    this.entries[last] = Object.assign(page, { handle, syntax: cells.syntax, origin });
  }

  closeGap(gap: Gap): void {
    gap.open = false;
    if (gap.stored > 0) this.ledger?.close(gap);
  }

  discard(): void {
    for (const entry of this.entries.splice(0)) {
      if (entry === undefined || "batch" in entry) continue;
      for (const handle of [entry.handle, ...entry.filed]) handle.discard();
    }
    this.start = this.bytes = 0;
  }
}

function moveBytes(cells: Cells, room: Uint8Array): void {
  if (cells.size + CELL_SLACK > room.length) return;
  room.set(cells.bytes.subarray(0, cells.size));
  cells.bytes = room;
}

function sizeOf({ batch: { cells, findings, origin }, waits }: Held): number {
  const objects = cells.objects.length + findings.changes.length;
  const onHeap = objects * OBJECT_BYTES + findings.faults.length * FAULT_BYTES + waits.size;
  const logged = findings.log ? findings.log.words.byteLength + findings.log.bytes.length : 0;
  const parsed = cells.parsed ? cells.parsed.values.byteLength + cells.parsed.forms.length : 0;
  return (origin?.size ?? 0) + logged + cells.words.byteLength + parsed + cells.size + onHeap;
}
