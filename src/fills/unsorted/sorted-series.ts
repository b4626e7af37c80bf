import { CellRef, Cells } from "../batch/cells.js";
import type { GapRule } from "../neighbour/gap-rule.js";
import { Gap } from "../neighbour/gap.js";
import type { ColumnCells, Filling } from "../series/column-cells.js";
import type { BucketSort } from "./bucket-sort.js";
import { Entries, HEADER } from "./entries.js";
import type { FilledValues } from "./filled-values.js";
import { LoadedCell } from "./loaded-cell.js";
import type { EntryCursor } from "./merge.js";
import type { Page, PageStore } from "./pages.js";

/** Follows one column through its groups, each of which comes whole and in order. */
class SortedSeries {
  private group = -1;
  private readonly gap = new Gap(0, undefined, 0);
  private readonly before: LoadedCell;
  private readonly after: LoadedCell;
  /** Where the last value is, until `keepLast` has made it the start of the gap. Most values never are that. */
  private last: Entries | undefined = undefined;
  private lastEntry = 0;
  private lastCell = 0;
  /** The cells of the gap that may be filled, which are its first ones. Those of a long gap go to `pages`. */
  private waiting: Entries;
  private readonly pages: Page[] = [];
  private readonly computed: Cells;

  constructor(
    private readonly column: ColumnCells,
    private readonly rule: GapRule,
    private readonly store: PageStore,
    private readonly fills: FilledValues,
  ) {
    const { syntax } = fills;
    this.before = new LoadedCell(syntax);
    this.after = new LoadedCell(syntax);
    this.waiting = new Entries(syntax);
    this.computed = new Cells(syntax, new Int32Array(2));
  }

  add(entries: Entries, entry: number, cell: number): void {
    if (entries.groupOf(entry) !== this.group) {
      this.end();
      this.group = entries.groupOf(entry);
    }
    if (entries.isMissing(cell)) return this.addMissing(entries, entry);
    if (this.gap.length > 0) this.endGap(entries, entry, cell);
    if (this.last !== entries) this.last = entries;
    this.lastEntry = entry;
    this.lastCell = cell;
  }

  /** Copies the last value out of its entries. */
  keepLast(): void {
    const { last, gap } = this;
    if (last === undefined) return;
    gap.before = this.before.load(last, this.lastCell);
    gap.from = last.positionOf(this.lastEntry);
    this.last = undefined;
  }

  /** Ends the current group. */
  end(): void {
    const { gap } = this;
    gap.after = undefined;
    if (gap.length > 0) this.fillGap();
    gap.before = this.last = undefined;
  }

  private addMissing(entries: Entries, entry: number): void {
    const { gap, rule, store, last } = this;
    const record = entries.recordOf(entry);
    if (last !== undefined && rule.copiedEnd === "before")
      return this.fills.addCopy(record, last, this.lastCell);
    const at = entries.positionOf(entry);
    this.keepLast();
    if (!rule.admits(gap, ++gap.length, at)) return;
    if (!rule.looksAhead) return this.give(record, rule.valueOf(gap, gap.length, at, this.column.numbers));
    if (this.waiting.size >= store.pageBytes) this.waiting = store.put(this.waiting, this.pages);
    this.waiting.add(at, record);
  }

  private endGap(entries: Entries, entry: number, cell: number): void {
    const { gap } = this;
    if (this.rule.looksAhead) {
      gap.after = this.after.load(entries, cell);
      gap.to = entries.positionOf(entry);
      this.fillGap();
    } else gap.length = 0;
  }

  private fillGap(): void {
    const { pages, waiting } = this;
    let passed = 0;
    if (pages.length > 0)
      for (const page of pages.splice(0)) {
        passed = this.fillCells(page.read(), passed);
        page.discard();
      }
    this.fillCells(waiting, passed);
    waiting.clear();
    this.gap.length = 0;
  }

  /** Takes the cells of the gap that follow the first `passed`, and says how many have been passed then. */
  private fillCells(cells: Entries, passed: number): number {
    const { column, gap, rule } = this;
    for (let entry = 0; entry < cells.end; entry += HEADER)
      this.give(cells.recordOf(entry), rule.valueOf(gap, ++passed, cells.positionOf(entry), column.numbers));
    return passed;
  }

  private give(record: number, value: Filling): void {
    if (value === undefined) return;
    const { column, computed } = this;
    if (value instanceof CellRef) return this.fills.add(record, column.number, value.cells, value.cell);
    computed.clear();
    column.write(computed, 0, value);
    this.fills.add(record, column.number, computed, 0);
  }
}

/** Fills the gaps among entries as they are sorted along their axis, and adds the new values to `fills`. */
export function fillSorted(
  sort: BucketSort,
  columns: readonly ColumnCells[],
  rule: GapRule,
  store: PageStore,
  fills: FilledValues,
): void {
  const series = columns.map((column) => new SortedSeries(column, rule, store, fills));
  const beforeTurn = (): void => series.forEach((each) => each.keepLast());
  for (const cursor of sort.finish().sorted({ consumes: true, beforeTurn })) {
    follow(cursor, series);
    for (const each of series) each.end();
  }
}

function follow(cursor: EntryCursor, series: readonly SortedSeries[]): void {
  for (; !cursor.done; cursor.advance()) {
    const { entries, entry } = cursor;
    for (let cell = entry + HEADER, end = entries.nextEntry(entry); cell < end; cell = entries.nextCell(cell))
      series[entries.columnOf(cell)].add(entries, entry, cell);
  }
}
