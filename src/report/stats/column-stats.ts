import { withRoom } from "../../core/arrays.js";
import { GONE } from "../../fills/batch/cell-batch.js";
import { ABSENT, type Cells, missingBit } from "../../fills/batch/cells.js";
import { type ChangeLog, END_OF_TEXT, IN_CELL, NO_TEXT, Word } from "../../fills/batch/change-log.js";
import type { Settings } from "../../types/settings.js";
import { type BatchView, type Grouping, MAX_GROUPS } from "./grouping.js";
import { State } from "./point.js";
import { Series } from "./series.js";
import { Slices } from "./slices.js";
import { loggedText, ValueReader } from "./value-reader.js";
import { Values } from "./values.js";

/** How many groups of a column a page shows at most. */
export const SHOWN_GROUPS = 3;

/** The first columns get more memory than the others, which keeps that of a wide table bounded. */
const DETAILED_COLUMNS = 16;
const DETAILED = { sample: 10_000, groups: 32, buckets: 300 };
const BRIEF = { sample: 500, groups: SHOWN_GROUPS + 1, buckets: 80 };

/** A column's cells in a batch. Item `i` is the cell `place` after `firsts[i]`, unless that is `GONE`. */
export interface Items {
  readonly firsts: ArrayLike<number>;
  readonly place: number;
  /** Each item's record; undefined if they are the same. */
  readonly records?: readonly number[];
  /** Whether a record that lacks the key takes no part. */
  readonly optional: boolean;
}

/** For each record: one more than the places in the log of a column's first change there, and of its last. */
let marks = new Int32Array(0);

const isLoggedNaN = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === 0x4e && bytes[at + 1] === 0x61 && bytes[at + 2] === 0x4e && bytes[at + 3] === END_OF_TEXT;

/** What a run did to one column. Before it, the column had `kept` and `removed`; after it, `kept` and `written`. */
export class ColumnStats {
  readonly kept: Values;
  readonly written: Values;
  readonly removed: Values;
  /** The written cells that were null, and those of them that are in inserted records. */
  filled = 0;
  inserted = 0;
  readonly writtenAt = new Slices();
  readonly missingAt = new Slices();
  /** By statement and source: the written cells that have their value from it. */
  readonly sources: number[][] = [];
  readonly reader: ValueReader;
  /** False for a path such as `items[*].qty`, of which only the changes are seen. */
  hasCells = false;
  /** The places in the current batch's log of its changes. */
  private changes: Int32Array = new Int32Array(0);
  private changeCount = 0;
  private readonly detail: typeof DETAILED;
  /** The first groups by their numbers, and later ones that are followed only while too few have a written cell. */
  private readonly early: (Series | undefined)[];
  private readonly late = new Map<number, Series>();
  private groupsWritten = 0;

  constructor(
    number: number,
    readonly name: string,
    readonly isNew: boolean,
    readonly grouping: Grouping,
    settings: Settings,
  ) {
    this.detail = number < DETAILED_COLUMNS ? DETAILED : BRIEF;
    [this.kept, this.written, this.removed] = [0, 1, 2].map(() => new Values(this.detail.sample));
    this.early = Array<Series | undefined>(this.detail.groups).fill(undefined);
    this.reader = new ValueReader(settings);
  }

  /** The series with the most written cells, the most first. */
  shownSeries(): Series[] {
    return [...this.early, ...this.late.values()]
      .flatMap((series) => (series?.written ? series : []))
      .sort((a, b) => b.written - a.written)
      .slice(0, SHOWN_GROUPS);
  }

  /** Notes one of the current batch's changes, by its place in the log. */
  note(change: number): void {
    if (this.changeCount === this.changes.length) this.changes = withRoom(this.changes, this.changeCount + 1);
    this.changes[this.changeCount++] = change;
  }

  /** Takes the batch's cells, and the changes that were noted. The grouping must have read the batch. */
  addCells(view: BatchView, log: ChangeLog, { firsts, place, records, optional }: Items): void {
    const { cells, offsets } = view.batch;
    const changes = this.takeChanges();
    const { kept, written, early, late } = this;
    const { groups } = this.grouping;
    const { words } = cells;
    const marked = (marks = withRoom(marks, offsets.length * 2));
    const isDrawn = !this.reader.isText;
    this.hasCells = true;
    for (let item = 0; item < changes.length; item++) {
      const change = changes[item];
      const at = log.words[change + Word.Record] * 2;
      marked[at] ||= change + 1;
      marked[at + 1] = change + 1;
    }
    for (let item = 0; item < firsts.length; item++) {
      if (firsts[item] === GONE) continue;
      const record = records === undefined ? item : records[item];
      const cell = firsts[item] + place;
      const isMissing = missingBit(words[cell * 2 + 1]) !== 0;
      let value = NaN;
      let state = isMissing ? State.Missing : State.Kept;
      if (marked[record * 2] !== 0) {
        const last = marked[record * 2 + 1] - 1;
        const after = log.words[last + Word.After];
        // The key has been dropped since.
        if (after === IN_CELL && isMissing) continue;
        this.addChange(view, log, marked[record * 2] - 1, last);
        state = after === NO_TEXT ? State.Missing : State.Written;
        if (after === IN_CELL) value = this.addCell(written, cells, cell);
        else if (after !== NO_TEXT) value = this.addLogged(written, log.bytes, after);
      } else if (!isMissing) value = this.addCell(kept, cells, cell);
      else if (optional && cells.kind(cell) === ABSENT) continue;
      else this.missingAt.add(view.ordinals[record]);
      if (isDrawn && (groups[record] < early.length || state === State.Written || late.size > 0))
        this.addPoint(record, value, state);
    }
    marked.fill(0, 0, offsets.length * 2);
  }

  /** Takes the noted changes that `addCells` has not. */
  addChanges(view: BatchView, log: ChangeLog): void {
    for (const change of this.takeChanges()) {
      const after = log.words[change + Word.After];
      this.addChange(view, log, change, change);
      if (after > NO_TEXT) this.addLogged(this.written, log.bytes, after);
    }
  }

  private takeChanges(): Int32Array {
    const changes = this.changes.subarray(0, this.changeCount);
    this.changeCount = 0;
    return changes;
  }

  /** Takes the first and the last change to a cell, all but for the value that it is left with. */
  private addChange({ batch, ordinals }: BatchView, log: ChangeLog, first: number, last: number): void {
    const { words, bytes } = log;
    const record = words[last + Word.Record];
    const before = words[first + Word.Before];
    const wasNull = before === NO_TEXT || isLoggedNaN(bytes, before);
    if (!wasNull) this.addLogged(this.removed, bytes, before);
    if (words[last + Word.After] === NO_TEXT) return this.missingAt.add(ordinals[record]);
    if (wasNull) this.filled++;
    if (batch.expansion && batch.expansion.records[record] < 0) this.inserted++;
    this.writtenAt.add(ordinals[record]);
    const counts = (this.sources[words[last + Word.Statement]] ??= []);
    counts[words[last + Word.Source]] = (counts[words[last + Word.Source]] ?? 0) + 1;
  }

  private addCell(values: Values, cells: Cells, cell: number): number {
    const value = this.reader.ofCell(cells, cell);
    if (values.add(value)) values.keep(value === value ? value : this.reader.textOfCell(cells, cell));
    return value;
  }

  private addLogged(values: Values, bytes: Uint8Array, place: number): number {
    const value = this.reader.ofLogged(bytes, place);
    if (values.add(value)) values.keep(value === value ? value : loggedText(bytes, place));
    return value;
  }

  private addPoint(record: number, value: number, state: State): void {
    if (value !== value && state !== State.Missing) return;
    const { grouping, early } = this;
    const group = grouping.groups[record];
    const series = (group < early.length ? early[group] : this.late.get(group)) ?? this.follow(record, state);
    const x = series === undefined ? NaN : grouping.positionOf(record);
    if (series === undefined || x !== x) return;
    if (state === State.Written && series.written === 0) this.groupsWritten++;
    series.add(x, state === State.Missing ? x : value, state);
  }

  private follow(record: number, state: State): Series | undefined {
    const { grouping, early, late } = this;
    const group = grouping.groups[record];
    const isLate = group >= early.length;
    const isNeeded = state === State.Written && Math.max(this.groupsWritten, late.size) < SHOWN_GROUPS;
    if (isLate && (!isNeeded || group === MAX_GROUPS)) return undefined;
    const series = new Series(grouping.nameOf(record), isLate, this.detail.buckets);
    if (isLate) late.set(group, series);
    else early[group] = series;
    return series;
  }
}
