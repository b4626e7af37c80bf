import { withRoom } from "../../core/arrays.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { CellRef, Cells, SPELLED } from "../batch/cells.js";
import type { AxisGap } from "../axis/axis-cursor.js";
import { Positions } from "../axis/position.js";
import type { Grid } from "./grid.js";

/** The gaps that the records of one batch end, in order. They outlast the cursor's memory of their starts. */
export class GapList {
  length = 0;
  /** How many positions they have in all. */
  total = 0;
  /** By gap: the record that ends it, and how many positions it has. */
  records = new Int32Array(0);
  counts = new Float64Array(0);
  private readonly kinds: AxisGap["kind"][] = [];
  /** Two for each gap. */
  private readonly ends = new Positions();
  /** The axis of the record before each gap is a cell of the batch; or if that is -1, the gap's own among `axes`. */
  private cellsBefore = new Int32Array(0);
  private cells = new Cells(NO_SYNTAX, new Int32Array(0));
  private axes = new Cells(NO_SYNTAX, new Int32Array(0));
  private readonly previous = new CellRef();

  /** Starts on the batch that has these cells. */
  clear(cells: Cells): void {
    const { syntax } = (this.cells = cells);
    this.length = this.total = 0;
    if (syntax === this.axes.syntax) this.axes.clear();
    else this.axes = new Cells(syntax, this.axes.words);
  }

  add(record: number, { kind, from, to }: AxisGap, previous: CellRef, count: number): void {
    const gap = this.length++;
    if (gap === this.records.length) this.grow();
    this.records[gap] = record;
    this.total += this.counts[gap] = count;
    this.kinds[gap] = kind;
    this.ends.set(gap * 2, from);
    this.ends.set(gap * 2 + 1, to);
    this.cellsBefore[gap] = previous.cells === this.cells ? previous.cell : -1;
    if (previous.cells !== this.cells) this.axes.copy(gap, previous.cells, previous.cell);
  }

  /** Whether two of them have the same positions, which are spelled alike. */
  areAlike(gap: number, other: number): boolean {
    const { kinds, cellsBefore, counts } = this;
    const { numbers } = this.ends;
    const isSameStretch =
      numbers[gap * 2] === numbers[other * 2] && counts[gap] === counts[other] && kinds[gap] === kinds[other];
    if (!isSameStretch || (cellsBefore[gap] | cellsBefore[other]) < 0) return false;
    return haveSameBytes(this.cells, cellsBefore[gap], cellsBefore[other]);
  }

  /** Turns the grid to one of them. */
  open(gap: number, grid: Grid): void {
    const { kinds, ends } = this;
    const own = { kind: kinds[gap], from: ends.get(gap * 2), to: ends.get(gap * 2 + 1) };
    const cell = this.cellsBefore[gap];
    grid.open(own, cell < 0 ? this.previous.point(this.axes, gap) : this.previous.point(this.cells, cell));
  }

  private grow(): void {
    this.records = withRoom(this.records, this.length);
    const { length } = this.records;
    this.counts = withRoom(this.counts, length);
    this.cellsBefore = withRoom(this.cellsBefore, length);
    this.ends.reserve(length * 2);
    this.axes.reserve(length);
  }
}

function haveSameBytes(cells: Cells, cell: number, other: number): boolean {
  const { words } = cells;
  if (cells.kind(cell) < SPELLED || words[cell * 2 + 1] !== words[other * 2 + 1]) return false;
  const view = cells.view();
  const shift = cells.start(other) - cells.start(cell);
  const last = cells.end(cell) - 4;
  if (last < cells.start(cell)) return false;
  for (let at = cells.start(cell); at < last; at += 4)
    if (view.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
  return view.getInt32(last, true) === view.getInt32(last + shift, true);
}
