import type { CellSyntax } from "../batch/cell-syntax.js";
import { CellRef, Cells } from "../batch/cells.js";
import type { GapRule } from "../neighbour/gap-rule.js";
import { Gap } from "../neighbour/gap.js";
import type { Position } from "../axis/position.js";
import type { ColumnCells, Filling } from "../series/column-cells.js";
import { Entries, HEADER } from "./entries.js";
import { ExternalSort } from "./external-sort.js";
import { LoadedCell } from "./loaded-cell.js";
import { MergeCursor, type Run } from "./merge.js";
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

  /** Each value goes to `fills`, with its record's number as its position. */
  constructor(
    private readonly column: ColumnCells,
    private readonly rule: GapRule,
    private readonly store: PageStore,
    private readonly fills: ExternalSort,
  ) {
    const { syntax } = fills.pending;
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
    if (entries.isMissing(cell)) return this.addMissing(entries.positionOf(entry), entries.recordOf(entry));
    if (this.gap.length > 0) this.endGap(entries, entry, cell);
    this.last = entries;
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

  private addMissing(at: Position, record: number): void {
    const { gap, rule, store } = this;
    this.keepLast();
    if (!rule.admits(gap, ++gap.length, at)) return;
    if (!rule.looksAhead) return this.give(record, rule.valueOf(gap, gap.length, at, this.column.numbers));
    if (this.waiting.size >= store.pageBytes) this.waiting = store.put(this.waiting, this.pages);
    this.waiting.add(0, at, record, 0);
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
    const { column, computed, fills } = this;
    const { pending } = fills;
    const isCopy = value instanceof CellRef;
    if (!isCopy) {
      computed.clear();
      column.write(computed, 0, value);
    }
    const cells = isCopy ? value.cells : computed;
    const source = isCopy ? value.cell : 0;
    pending.setCell(
      pending.add(0, record, record, pending.unitsFor(cells, source)),
      column.number,
      cells,
      source,
    );
    fills.keepToBudget();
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
  const beforeTurn = (): void => series.forEach((each) => each.keepLast());
  for (const cursor = new MergeCursor(runs, { consumes: true, beforeTurn }); !cursor.done; cursor.advance()) {
    const { entries, entry } = cursor;
    for (let cell = entry + HEADER, end = entries.nextEntry(entry); cell < end; cell = entries.nextCell(cell))
      series[entries.columnOf(cell)].add(entries, entry, cell);
  }
  for (const each of series) each.end();
  return fills.finish();
}
