import type { CellSyntax } from "../batch/cell-syntax.js";
import { Entries } from "./entries.js";
import { type EntryCursor, MergeCursor, type Run } from "./merge.js";
import { EntrySorter } from "./order.js";
import type { Page, PageStore } from "./pages.js";

/** A merge holds a page of each of its runs, so this many are made into one before more are added. */
const MAX_RUNS = 128;
const PREFETCHED = 128;

/** Goes through a list that has been sorted in memory. */
class OrderCursor implements EntryCursor {
  done = false;
  entry: number;
  private at = 0;
  private readonly fetched = new Int32Array(PREFETCHED);

  constructor(
    readonly entries: Entries,
    private readonly order: Int32Array,
  ) {
    this.entry = order[0];
  }

  advance(): void {
    if (++this.at < this.order.length) this.entry = this.order[this.at];
    else this.done = true;
    if (this.at % PREFETCHED === 0) this.prefetch();
  }

  /** Reads both ends of the next entries. These reads overlap, where the caller's would each wait for the memory. */
  private prefetch(): void {
    const { order, at, fetched } = this;
    const { words } = this.entries;
    const count = Math.min(PREFETCHED, order.length - at);
    for (let next = 0; next < count; next++) fetched[next] = words[order[at + next] * 2 + 1];
    for (let next = 0; next < count; next++)
      fetched[next] = words[(order[at + next] + fetched[next]) * 2 - 1];
  }
}

/** Sorts any number of entries in bounded memory: some at a time into runs, which are then merged. */
export class ExternalSort {
  private readonly pending: Entries;
  private isDrained = false;
  private readonly sorter = new EntrySorter();
  /** The runs, by how many merges they have been through. */
  private readonly levels: Run[][] = [];
  private page: Entries;

  constructor(
    private readonly store: PageStore,
    syntax: CellSyntax,
  ) {
    this.pending = new Entries(syntax);
    this.page = new Entries(syntax);
  }

  /** Takes a list that is not empty. */
  add(entries: Entries): void {
    if (this.isDrained) this.pending.clear();
    this.isDrained = false;
    if (this.pending.size > this.store.sortBytes) this.sortPending();
    this.pending.addRange(entries, 0, entries.end);
  }

  /** The entries that have been added since the last call. The cursor is good until more are. */
  drain(beforeTurn?: () => void): EntryCursor {
    const { pending, levels } = this;
    this.isDrained = true;
    if (levels.length === 0) return new OrderCursor(pending, this.sorter.sort(pending));
    this.sortPending();
    return new MergeCursor(levels.splice(0).flat(), beforeTurn);
  }

  private sortPending(): void {
    const { pending } = this;
    const order = this.sorter.sort(pending);
    const run: Page[] = [];
    for (let at = 0; at < order.length; at++) this.write(run, pending, order[at]);
    pending.clear();
    this.endRun(run, 0);
  }

  private write(run: Page[], from: Entries, entry: number): void {
    if (this.page.size >= this.store.pageBytes) this.page = this.store.put(this.page, run);
    this.page.addCopy(from, entry);
  }

  private endRun(run: Page[], level: number): void {
    this.page = this.store.put(this.page, run);
    const runs = (this.levels[level] ??= []);
    if (runs.push(run) < MAX_RUNS) return;
    const merged: Page[] = [];
    for (const cursor = new MergeCursor(runs.splice(0)); !cursor.done; cursor.advance())
      this.write(merged, cursor.entries, cursor.entry);
    this.endRun(merged, level + 1);
  }
}
