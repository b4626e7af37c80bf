import type { CellSyntax } from "../batch/cell-syntax.js";
import { Entries } from "./entries.js";
import { MergeCursor, type Run } from "./merge.js";
import { EntrySorter } from "./order.js";
import type { Page, PageStore } from "./pages.js";

/** A merge holds a page of each of its runs, so this many are made into one before more are added. */
const MAX_RUNS = 128;

/** Sorts any number of entries in bounded memory: some at a time into runs, which are then merged. */
export class ExternalSort {
  /** The caller adds to these, and then calls `keepToBudget`. */
  readonly pending: Entries;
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

  keepToBudget(): void {
    if (this.pending.size > this.store.sortBytes) this.sortPending();
  }

  /** The runs that hold every entry. */
  finish(): Run[] {
    if (this.pending.end > 0) this.sortPending();
    return this.levels.flat();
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
    for (const cursor = new MergeCursor(runs.splice(0), { consumes: true }); !cursor.done; cursor.advance())
      this.write(merged, cursor.entries, cursor.entry);
    this.endRun(merged, level + 1);
  }
}
