import { type CellBatch, GONE } from "../batch/cell-batch.js";
import { CellRef, KIND, missingBit } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { GapRule } from "../neighbour/gap-rule.js";
import { Gap } from "../neighbour/gap.js";
import type { NeighbourMethod } from "../neighbour/method.js";
import { Short } from "../numbers/amount.js";
import type { Targets } from "../series/targets.js";

/** Fills the gaps within each record. A cell's position is its column's place among those that are filled. */
export class NeighboursAcross {
  private readonly rule: GapRule;
  private readonly gap = new Gap(0, undefined, 0);
  private readonly ends = [new CellRef(), new CellRef()];
  private readonly shorts = [new Short(0, 0, true), new Short(0, 0, true)];
  /** By column: its cell's place in the record, and the kind of cell that takes no part. */
  private readonly places: Int32Array;
  private readonly skipped: Int32Array;
  /** The columns of the current record's missing cells. */
  private readonly missing: Int32Array;

  constructor(
    step: FillStep,
    method: NeighbourMethod,
    private readonly targets: Targets,
  ) {
    this.rule = new GapRule(step, method);
    this.gap.open = false;
    this.places = Int32Array.from(targets.known, ({ place }) => place);
    this.skipped = Int32Array.from(targets.known, ({ skipped }) => skipped);
    this.missing = new Int32Array(targets.known.length);
  }

  fill(batch: CellBatch): void {
    const { offsets } = batch;
    const { missing } = this;
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      const count = this.listMissing(batch.cells.words, offsets[record]);
      for (let start = 0, end = 1; start < count; start = end++) {
        while (end < count && missing[end] === missing[end - 1] + 1) end++;
        this.fillGap(batch, record, missing[start], missing[end - 1] + 1);
      }
    }
  }

  /** Nulls fall at random, so a branch on them would often be mispredicted. */
  private listMissing(words: Int32Array, first: number): number {
    const { places, missing } = this;
    let count = 0;
    for (let column = 0; column < places.length; column++) {
      missing[count] = column;
      count += missingBit(words[(first + places[column]) * 2 + 1]);
    }
    return count;
  }

  /** The gap runs from column `start` up to `end`. A key that stays absent still counts as one of its cells. */
  private fillGap(batch: CellBatch, record: number, start: number, end: number): void {
    const { gap, rule, targets, places, skipped } = this;
    const first = batch.offsets[record];
    gap.before = start > 0 && rule.usesBefore ? this.endAt(0, batch, record, start - 1) : undefined;
    gap.after = end < places.length && rule.looksAhead ? this.endAt(1, batch, record, end) : undefined;
    gap.length = end - start;
    gap.to = gap.length + Number(end < places.length);
    for (let at = start; at < end; at++) {
      const cell = first + places[at];
      if ((batch.cells.words[cell * 2 + 1] & KIND) === skipped[at]) continue;
      const column = targets.known[at];
      const ordinal = at - start + 1;
      const value = rule.admits(gap, ordinal, ordinal)
        ? rule.valueOf(gap, ordinal, ordinal, column.numbers)
        : undefined;
      targets.settle(batch, column, record, cell, value);
    }
  }

  private endAt(side: number, { cells }: CellBatch, record: number, at: number): CellRef {
    return this.targets.known[at].pointAt(this.ends[side], cells, record, this.shorts[side]);
  }
}
