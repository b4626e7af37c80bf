import { ABSENT, CellRef, type CellSyntax } from "../batch/cells.js";
import type { GapRule } from "../neighbour/gap-rule.js";
import { Gap } from "../neighbour/gap.js";
import type { Position } from "../neighbour/position.js";
import type { ColumnCells } from "../series/column-cells.js";
import { Entries } from "./entries.js";
import { ExternalSort } from "./external-sort.js";
import { MergeCursor, type Run } from "./merge.js";
import type { Page, PageStore } from "./pages.js";

/** Follows one column through its groups, each of which comes whole and in order. */
class SortedSeries {
  private group = -1;
  private readonly gap = new Gap(0, undefined, 0);
  private readonly before = new CellRef();
  private readonly after = new CellRef();
  /** The cells of the gap that may be filled, which are its first ones. Those of a long gap go to `pages`. */
  private waiting: Entries;
  private readonly pages: Page[] = [];

  /** Each value goes to `fills`, with its record's number as its position. */
  constructor(
    private readonly column: ColumnCells,
    private readonly rule: GapRule,
    private readonly store: PageStore,
    private readonly fills: ExternalSort,
  ) {
    this.waiting = new Entries(fills.pending.cells.syntax);
  }

  add(entries: Entries, entry: number, cell: number): void {
    const { gap } = this;
    const at = entries.positions.get(entry);
    if (entries.groups[entry] !== this.group) {
      this.end();
      this.group = entries.groups[entry];
    }
    if (entries.cells.kind(cell) <= ABSENT) {
      if (this.rule.admits(gap, ++gap.length, at)) this.wait(at, entries.records[entry]);
      return;
    }
    if (gap.length > 0) {
      gap.after = this.after.point(entries.cells, cell);
      gap.to = at;
      this.fillGap();
    }
    gap.before = this.before.point(entries.cells, cell);
    gap.from = at;
  }

  /** Ends the current group. */
  end(): void {
    const { gap } = this;
    gap.after = undefined;
    if (gap.length > 0) this.fillGap();
    gap.before = undefined;
  }

  private wait(at: Position, record: number): void {
    if (this.waiting.size >= this.store.pageBytes) this.waiting = this.store.put(this.waiting, this.pages);
    this.waiting.add(0, at, record, 0);
  }

  private fillGap(): void {
    const { pages, waiting } = this;
    let passed = 0;
    if (pages.length > 0)
      for (const page of pages.splice(0)) {
        passed += this.fillCells(page.read(), passed);
        page.discard();
      }
    this.fillCells(waiting, passed);
    waiting.clear();
    this.gap.length = 0;
  }

  /** Takes the cells of the gap that follow the first `passed`, and says how many they are. */
  private fillCells({ count, positions, records }: Entries, passed: number): number {
    const { column, gap, rule, fills } = this;
    const { pending } = fills;
    for (let entry = 0; entry < count; entry++) {
      const value = rule.valueOf(gap, passed + entry + 1, positions.get(entry), column.numbers);
      if (value === undefined) continue;
      const cell = pending.add(0, records[entry], records[entry], 1);
      pending.columns[cell] = column.number;
      column.write(pending.cells, cell, value);
    }
    fills.keepToBudget();
    return count;
  }
}

/** Fills the gaps among entries that are sorted along their axis, and gives the values sorted by their records. */
export function fillSorted(
  runs: readonly Run[],
  columns: readonly ColumnCells[],
  rule: GapRule,
  store: PageStore,
  syntax: CellSyntax,
): Run[] {
  const fills = new ExternalSort(store, syntax);
  const series = columns.map((column) => new SortedSeries(column, rule, store, fills));
  for (const cursor = new MergeCursor(runs, true); !cursor.done; cursor.advance()) {
    const { entries, entry } = cursor;
    for (let cell = entries.starts[entry]; cell < entries.starts[entry + 1]; cell++)
      series[entries.columns[cell]].add(entries, entry, cell);
  }
  for (const each of series) each.end();
  return fills.finish();
}
