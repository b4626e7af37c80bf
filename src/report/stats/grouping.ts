import { withRoom } from "../../core/arrays.js";
import { shortened } from "../../core/wording.js";
import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import { ABSENT, type Cells } from "../../fills/batch/cells.js";
import { Dictionary } from "../../fills/series/dictionary.js";
import { PairTable } from "../../fills/series/key-table.js";
import type { SeriesColumns } from "../../plan/physical/reported-columns.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { ValueReader } from "./value-reader.js";

/** The groups after this many all have this number, and are not drawn. */
export const MAX_GROUPS = 1 << 16;
const MAX_KEY_LENGTH = 40;

/** The batch that is being looked at. */
export interface BatchView {
  readonly batch: CellBatch;
  /** Where each slot stands among a record's cells. */
  readonly places: ReadonlyMap<number, number>;
  /** For each record that is written: how many are before it in the whole output. */
  readonly ordinals: Float64Array;
  /** Given if each input has series of its own. */
  readonly input?: { readonly number: number; readonly name: string };
}

/** Finds the group of each record, and its place on the axis. The columns that have the same series share one. */
export class Grouping {
  /** By record. Groups are numbered in order of first appearance. */
  groups: Int32Array = new Int32Array(0);
  readonly by: readonly string[];
  readonly along: string | undefined;
  readonly axis: ValueReader;
  private readonly keys: readonly { readonly values: Dictionary; readonly combinations: PairTable }[];
  private part = new Int32Array(0);
  private view?: BatchView;
  private keyPlaces: readonly number[] = [];
  private axisPlace = -1;

  constructor(
    { by, along }: SeriesColumns,
    private readonly settings: Settings,
  ) {
    this.by = by.map(({ name }) => name);
    this.along = along?.name;
    this.axis = new ValueReader(settings, true);
    this.keys = by.map(({ type }) => ({
      values: Object.assign(new Dictionary(type, settings, true), { limit: MAX_GROUPS }),
      combinations: Object.assign(new PairTable(), { limit: MAX_GROUPS }),
    }));
  }

  read(view: BatchView, { by, along }: SeriesColumns): void {
    if (view === this.view) return;
    this.view = view;
    this.keyPlaces = by.map(({ slot }) => view.places.get(slot) as number);
    this.axisPlace = along ? (view.places.get(along.slot) as number) : -1;
    const { cells, offsets } = view.batch;
    const count = offsets.length;
    const groups = (this.groups = withRoom(this.groups, count));
    groups.fill(Math.min(view.input?.number ?? 0, MAX_GROUPS), 0, count);
    for (const [key, { values, combinations }] of this.keys.entries()) {
      const isFirst = key === 0 && !view.input;
      const numbers = isFirst ? groups : (this.part = withRoom(this.part, count));
      values.encode(cells, offsets, this.keyPlaces[key], count, numbers);
      for (let record = 0; !isFirst && record < count; record++) {
        if (offsets[record] === GONE) continue;
        const isBeyond = groups[record] === MAX_GROUPS || numbers[record] === MAX_GROUPS;
        groups[record] = isBeyond ? MAX_GROUPS : combinations.numberOf(groups[record], numbers[record]);
      }
    }
  }

  /** NaN if the record has no place on the axis. Without an axis, it is the record's number in the output. */
  positionOf(record: number): number {
    const { batch, ordinals } = this.view as BatchView;
    if (this.axisPlace < 0) return ordinals[record] + 1;
    const cell = batch.offsets[record] + this.axisPlace;
    return batch.cells.kind(cell) > ABSENT ? this.axis.ofCell(batch.cells, cell) : NaN;
  }

  nameOf(record: number): string {
    const { batch, input } = this.view as BatchView;
    const keys = this.keyPlaces.map((place) => this.textOf(batch.cells, batch.offsets[record] + place));
    return [...(input ? [input.name] : []), ...keys].join(", ");
  }

  private textOf(cells: Cells, cell: number): string {
    return shortened(looseTextOf(cells.get(cell) ?? "null", this.settings), MAX_KEY_LENGTH);
  }
}
