import type { CellSyntax } from "../batch/cell-syntax.js";
import { CellRef, Cells } from "../batch/cells.js";
import type { Entries } from "./entries.js";

/** A copy of one cell of some entries, in the form in which fills take a value. */
export class LoadedCell {
  private readonly cells: Cells;
  private readonly ref = new CellRef();

  constructor(syntax: CellSyntax) {
    this.cells = new Cells(syntax, new Int32Array(2));
  }

  /** The result is good until the next call. */
  load(entries: Entries, cell: number): CellRef {
    entries.loadCell(cell, this.cells);
    return this.ref.point(this.cells, 0);
  }
}
