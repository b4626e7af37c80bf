import { withRoom } from "../../core/arrays.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { CellRef, Cells } from "../batch/cells.js";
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
