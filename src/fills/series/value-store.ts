import { type CellSyntax, NO_SYNTAX } from "../batch/cell-syntax.js";
import { ABSENT, CELL_SLACK, Cells } from "../batch/cells.js";

/** About what an object takes, in the units in which bytes are counted. */
const OBJECT_BYTES = 32;
const MIN_GARBAGE = 1 << 16;
/** With more series than this, bytes of their own for each would take too much of what a list of cells may hold. */
const MAX_SLOTS = 1 << 22;

/** One value for each series, which outlives the batch that it came from. */
export class ValueStore {
  cells = new Cells(NO_SYNTAX, new Int32Array(0));
  private count = 0;
  /** How many series have bytes of their own. */
  private slots = 0;
  /** Other values that are replaced stay behind as garbage, until there is this much in all. */
  private limit = MIN_GARBAGE;

  /** Where values are often replaced, those of up to `slotBytes`, a multiple of 16, are overwritten in place. */
  constructor(private readonly slotBytes = 0) {}

  /** Makes room for `count` series, with values that copy quickly to and from cells of this syntax. */
  prepare(count: number, syntax: CellSyntax): void {
    const old = this.cells;
    old.reserve((this.count = count));
    const wanted = this.slotBytes > 0 && syntax !== NO_SYNTAX ? Math.min(count, MAX_SLOTS) : 0;
    if (syntax === old.syntax && wanted <= this.slots && weigh(old) <= this.limit) return;
    this.slots = Math.min(wanted * 2, MAX_SLOTS);
    const size = this.slots * this.slotBytes;
    this.cells = new Cells(syntax, new Int32Array(old.words.length), new Uint8Array(size + CELL_SLACK), size);
    for (let series = 0; series < count; series++) this.keep(series, old, series);
    this.limit = weigh(this.cells) * 2 + count * 8 + MIN_GARBAGE;
  }

  keep(series: number, from: Cells, cell: number): void {
    if (
      series >= this.slots ||
      !this.cells.copyOver(series, series * this.slotBytes, this.slotBytes, from, cell)
    )
      this.cells.copy(series, from, cell);
  }

  has(series: number): boolean {
    return series < this.count && this.cells.kind(series) > ABSENT;
  }
}

const weigh = ({ size, objects }: Cells): number => size + objects.length * OBJECT_BYTES;
