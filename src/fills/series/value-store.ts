import { ABSENT, CellRef, Cells, type CellSyntax, NO_SYNTAX } from "../batch/cells.js";

/** About what an object takes, in the units in which bytes are counted. */
const OBJECT_BYTES = 32;
const MIN_GARBAGE = 1 << 16;

/** One value for each series, which outlives the batch that it came from. */
export class ValueStore {
  cells = new Cells(NO_SYNTAX, new Int32Array(0));
  private count = 0;
  /** Values that are replaced stay behind as garbage, until there is this much in all. */
  private limit = MIN_GARBAGE;

  /** Makes room for `count` series, with values that copy quickly to and from cells of this syntax. */
  prepare(count: number, syntax: CellSyntax): void {
    this.cells.reserve((this.count = count));
    if (syntax === this.cells.syntax && weigh(this.cells) <= this.limit) return;
    const old = this.cells;
    this.cells = new Cells(syntax, new Int32Array(old.words.length));
    for (let series = 0; series < count; series++) this.cells.copy(series, old, series);
    this.limit = weigh(this.cells) * 2 + count * 8 + MIN_GARBAGE;
  }

  has(series: number): boolean {
    return series < this.count && this.cells.kind(series) > ABSENT;
  }
}

const weigh = ({ size, objects }: Cells): number => size + objects.length * OBJECT_BYTES;

/** The latest value of each series. While it lies in the current batch, only its place is noted. */
export class LastValues {
  private readonly store = new ValueStore();
  private current = this.store.cells;
  /** For each series, its cell in the current batch, or -1. */
  private latest = new Int32Array(0);
  private touched = new Int32Array(0);
  private touchedCount = 0;
  private count = 0;

  begin(cells: Cells): void {
    this.current = cells;
    this.store.prepare(this.count, cells.syntax);
  }

  /** Makes room for the series below `count`. */
  reserve(count: number): void {
    this.count = count;
    if (count <= this.latest.length) return;
    const [latest, touched] = [new Int32Array(count * 2).fill(-1), new Int32Array(count * 2)];
    latest.set(this.latest);
    touched.set(this.touched);
    this.latest = latest;
    this.touched = touched;
  }

  set(series: number, cell: number): void {
    if (this.latest[series] < 0) this.touched[this.touchedCount++] = series;
    this.latest[series] = cell;
  }

  has(series: number): boolean {
    return this.latest[series] >= 0 || this.store.has(series);
  }

  /** Good until `end`. */
  ref(series: number): CellRef {
    const cell = this.latest[series];
    return cell < 0 ? new CellRef(this.store.cells, series) : new CellRef(this.current, cell);
  }

  /** Copies the value to a cell of the current batch. */
  copyTo(cell: number, series: number): void {
    const source = this.latest[series];
    if (source < 0) this.current.copy(cell, this.store.cells, series);
    else this.current.copy(cell, this.current, source);
  }

  /** Saves the values that lie in the current batch, before its memory is used again. */
  end(): void {
    const { store, current, latest, touched } = this;
    store.prepare(this.count, current.syntax);
    for (let at = 0; at < this.touchedCount; at++) {
      store.cells.copy(touched[at], current, latest[touched[at]]);
      latest[touched[at]] = -1;
    }
    this.touchedCount = 0;
    this.current = store.cells;
  }
}
