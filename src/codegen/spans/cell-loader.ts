import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import { NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { Cells, CONSTANT, SPELLED, WRITTEN } from "../../fills/batch/cells.js";
import { SpanMemory } from "../../kernel/span-memory.js";
import type { Rest } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { type Code, js } from "../code.js";
import type { LoopContext } from "./span-parts.js";
import type { SpanTarget } from "./span-target.js";

/** Puts the cells that earlier stages wrote back in their slots, as handles where it can. */
export class CellLoader {
  cells = new Cells(NO_SYNTAX, new Int32Array(0));
  offsets: Int32Array = new Int32Array(0);
  /** What each constant of the batch is held as, by its index. */
  private readonly constants = new Map<number, Untyped>();

  constructor(
    private readonly spans: SpanMemory,
    private readonly target: SpanTarget,
  ) {}

  emit(
    stored: readonly number[],
    rest: number,
    { unit, slots }: LoopContext,
  ): { prologue: Code; isGone: Code; loads: Code } {
    const loader = unit.refer(this);
    const loads = slots.each(
      stored.map((slot, place) => ({ slot, place })),
      ({ held, field }) => js`cell = offsets[index] + ${field("place")};
if ((stored[cell * 2 + 1] & ${WRITTEN}) !== 0) ${held} = ${loader}.load(cell);`,
    );
    return {
      prologue: js`const offsets = ${loader}.offsets, stored = ${loader}.cells.words;`,
      isGone: js`offsets[index] === ${GONE}`,
      loads: js`${loads}\n${rest < 0 ? [] : js`${loader}.loadOthers(${slots.at(rest)}, offsets[index] + ${stored.length});`}`,
    };
  }

  open({ cells, offsets }: CellBatch): void {
    this.cells = cells;
    this.offsets = offsets;
    this.constants.clear();
  }

  load(cell: number): Untyped {
    const { cells } = this;
    const kind = cells.kind(cell);
    if (kind >= SPELLED)
      return this.spans.stashBytes(cells.bytes, cells.start(cell), cells.end(cell), kind) ?? cells.get(cell);
    if (kind !== CONSTANT) return cells.get(cell);
    const index = cells.start(cell);
    if (!this.constants.has(index))
      this.constants.set(index, this.target.handleOf(cells.get(cell)) ?? cells.get(cell));
    return this.constants.get(index);
  }

  loadOthers({ names, values }: Rest, first: number): void {
    for (let other = 0; other < names.length; other++)
      if (this.cells.isWritten(first + other)) values[other] = this.load(first + other);
  }
}
