import type { Untyped } from "../../types/untyped/untyped.js";
import { type PackedCells, packCells, unpackCells } from "../batch/cell-batch.js";
import type { CellSyntax } from "../batch/cell-syntax.js";
import { Cells } from "../batch/cells.js";
import type { Spill, SpillHandle } from "../spill.js";

interface Page {
  readonly series: Int32Array;
  readonly doubles: Float64Array;
  readonly cells: PackedCells;
}

const PAGE_SIZE = 1 << 15;

/** The numbers that a double cannot stand for, as they were written. Full pages go to disk, if there is one. */
export class ValueLog {
  private readonly pages: {
    readonly handle: Omit<SpillHandle<Page>, "read">;
    readonly syntax: CellSyntax;
  }[] = [];
  private series = new Int32Array(0);
  private doubles = new Float64Array(0);
  private cells: Cells | undefined = undefined;
  private count = 0;

  constructor(private readonly spill: Spill | undefined) {}

  add(series: number, double: number, from: Cells, cell: number): void {
    if (this.cells === undefined) {
      this.cells = new Cells(from.syntax, new Int32Array(PAGE_SIZE * 2));
      this.series = new Int32Array(PAGE_SIZE);
      this.doubles = new Float64Array(PAGE_SIZE);
    }
    this.cells.copy(this.count, from, cell);
    this.series[this.count] = series;
    this.doubles[this.count] = double;
    if (++this.count === PAGE_SIZE) this.closePage(this.spill);
  }

  /** Hands over the values that are wanted, in the order they came, and empties the log. */
  replay(
    wants: (series: number, double: number) => boolean,
    receive: (series: number, double: number, value: Untyped) => void,
  ): void {
    this.closePage(undefined);
    for (let page; (page = this.pages.shift());) {
      const { series, doubles, cells: packed } = page.handle.take();
      let cells: Cells | undefined;
      for (let at = 0; at < series.length; at++)
        if (wants(series[at], doubles[at]))
          receive(series[at], doubles[at], (cells ??= unpackCells(packed, page.syntax)).get(at));
    }
  }

  discard(): void {
    for (const { handle } of this.pages.splice(0)) handle.discard();
  }

  private closePage(spill: Spill | undefined): void {
    const { cells, count } = this;
    if (cells === undefined) return;
    const page = {
      series: this.series.subarray(0, count),
      doubles: this.doubles.subarray(0, count),
      cells: packCells(cells, true),
    };
    this.pages.push({ handle: spill?.put(page) ?? { take: () => page, discard() {} }, syntax: cells.syntax });
    this.cells = undefined;
    this.count = 0;
  }
}
