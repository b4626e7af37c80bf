import { withRoom } from "../../core/arrays.js";
import { GONE } from "../../fills/batch/cell-batch.js";
import { ABSENT, missingBit } from "../../fills/batch/cells.js";
import { type ChangeLog, END_OF_TEXT, NO_TEXT, Word } from "../../fills/batch/change-log.js";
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
  readonly changes: number[] = [];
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

  /** Takes the batch's cells, and the `changes` to them. The grouping must have read the batch. */
  addCells(view: BatchView, log: ChangeLog, { firsts, place, records, optional }: Items): void {
    const { cells, offsets } = view.batch;
    const { changes, kept, reader, early, late } = this;
    const { groups } = this.grouping;
    const { words } = cells;
    const marked = (marks = withRoom(marks, offsets.length * 2));
    this.hasCells = true;
    for (const change of changes) {
      const at = log.words[change + Word.Record] * 2;
      marked[at] ||= change + 1;
      marked[at + 1] = change + 1;
    }
    for (let item = 0; item < firsts.length; item++) {
      if (firsts[item] === GONE) continue;
      const record = records === undefined ? item : records[item];
      const cell = firsts[item] + place;
      let value = NaN;
      let state = State.Missing;
      if (marked[record * 2] !== 0) {
        const last = marked[record * 2 + 1] - 1;
        value = this.addChange(view, log, marked[record * 2] - 1, last);
        if (log.words[last + Word.After] !== NO_TEXT) state = State.Written;
      } else if (missingBit(words[cell * 2 + 1]) === 0) {
        state = State.Kept;
        value = reader.ofCell(cells, cell);
        if (kept.add(value)) kept.keep(value === value ? value : reader.textOfCell(cells, cell));
      } else if (optional && cells.kind(cell) === ABSENT) continue;
      else this.missingAt.add(view.ordinals[record]);
      if (groups[record] < early.length || state === State.Written || late.size > 0)
        this.addPoint(record, value, state);
    }
    for (const change of changes) marked[log.words[change + Word.Record] * 2] = 0;
    changes.length = 0;
  }

  /** Takes the `changes` that `addCells` has not. */
  addChanges(view: BatchView, log: ChangeLog): void {
    for (const change of this.changes) this.addChange(view, log, change, change);
    this.changes.length = 0;
  }

  /** Takes the first and the last change to a cell, and gives the value that it is left with. */
  private addChange({ batch, ordinals }: BatchView, log: ChangeLog, first: number, last: number): number {
    const { words, bytes } = log;
    const record = words[last + Word.Record];
    const before = words[first + Word.Before];
    const wasNull = before === NO_TEXT || isLoggedNaN(bytes, before);
    if (!wasNull) this.addLogged(this.removed, bytes, before);
    if (words[last + Word.After] === NO_TEXT) {
      this.missingAt.add(ordinals[record]);
      return NaN;
    }
    if (wasNull) this.filled++;
    if (batch.expansion && batch.expansion.records[record] < 0) this.inserted++;
    this.writtenAt.add(ordinals[record]);
    const counts = (this.sources[words[last + Word.Statement]] ??= []);
    counts[words[last + Word.Source]] = (counts[words[last + Word.Source]] ?? 0) + 1;
    return this.addLogged(this.written, bytes, words[last + Word.After]);
  }

  private addLogged(values: Values, bytes: Uint8Array, place: number): number {
    const value = this.reader.ofLogged(bytes, place);
    if (values.add(value)) values.keep(value === value ? value : loggedText(bytes, place));
    return value;
  }

  private addPoint(record: number, value: number, state: State): void {
    if (this.reader.scale === "text" || (value !== value && state !== State.Missing)) return;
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
