import { ABSENT, Cells, type CellSyntax, NO_SYNTAX } from "../batch/cells.js";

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
