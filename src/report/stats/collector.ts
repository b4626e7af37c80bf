import { withRoom } from "../../core/arrays.js";
import { type CellBatch, type Findings, GONE } from "../../fills/batch/cell-batch.js";
import { ChangeLog, Word } from "../../fills/batch/change-log.js";
import type { Plan } from "../../plan/logical/plan.js";
import {
  isReported,
  type ReportedColumns,
  reportedColumns,
  type ReportedWrite,
  type SeriesColumns,
} from "../../plan/physical/reported-columns.js";
import { ColumnStats } from "./column-stats.js";
import { type BatchView, Grouping } from "./grouping.js";

export const MAX_COLUMNS = 1000;

/** A plan's columns, and what is known of each. */
interface Binding extends ReportedColumns {
  readonly plan: Plan;
  /** The last write of each. */
  readonly columns: ReadonlyMap<ColumnStats, ReportedWrite>;
  /** By statement and name. One that is past `MAX_COLUMNS` is undefined. */
  readonly targets: readonly ReadonlyMap<string, ColumnStats | undefined>[];
}

interface KeyItems {
  readonly firsts: number[];
  readonly records: number[];
}

/** Sees each batch after its last step, in order, and gathers what the report shows. */
export class Collector {
  /** How many records it has seen that are written. */
  records = 0;
  /** Whether it has met more than `MAX_COLUMNS`. */
  hasOtherColumns = false;
  private readonly stats = new Map<string, ColumnStats>();
  private readonly groupings = new Map<string, Grouping>();
  private readonly bindings = new WeakMap<Plan, Binding>();
  private readonly ownLog = new ChangeLog();
  private ordinals: Float64Array = new Float64Array(0);
  private input: BatchView["input"];

  get columns(): ColumnStats[] {
    return [...this.stats.values()];
  }

  /** Starts the series afresh. */
  beginPartition(name: string): void {
    this.input = { name, number: (this.input?.number ?? -1) + 1 };
  }

  /** `slots` are those whose cells the batch holds for each record. */
  add(plan: Plan, slots: readonly number[], batch: CellBatch): void {
    const binding = this.bindings.get(plan) ?? this.bind(plan);
    const { offsets } = batch;
    const ordinals = (this.ordinals = withRoom(this.ordinals, offsets.length));
    for (let record = 0; record < offsets.length; record++)
      if (offsets[record] !== GONE) ordinals[record] = this.records++;
    const places = new Map(slots.map((slot, place) => [slot, place]));
    const view = { batch, places, ordinals, input: this.input };
    const log = this.logOf(batch.findings);
    const keys = this.findKeys(binding, batch, slots.length);
    const changed = this.distribute(binding, log, offsets);
    for (const [column, { slot, optional, series }] of binding.columns) {
      column.grouping.read(view, series);
      column.addCells(view, log, { firsts: offsets, place: places.get(slot) as number, optional });
    }
    for (const [column, items] of keys) {
      column.grouping.read(view, seriesOfKey(binding, column.name) as SeriesColumns);
      column.addCells(view, log, { ...items, place: 0, optional: true });
    }
    for (const column of changed) column.addChanges(view, log);
  }

  private bind(plan: Plan): Binding {
    const reported = reportedColumns(plan);
    const inputs = new Set(plan.inputs.map(({ slot }) => slot));
    // A nested field is not among the inputs either, but no statement lists it as a column that it writes.
    const isNew = ({ statement, name, slot }: ReportedWrite): boolean =>
      !inputs.has(slot) && plan.statements[statement].writes.some((column) => column.name === name);
    // A column has the series of its first statement that has its own, and keeps its first name through a select.
    const ownSeries = new Map<number, SeriesColumns>();
    for (const { slot, series } of reported.writes)
      if (series !== reported.series && !ownSeries.has(slot)) ownSeries.set(slot, series);
    const bySlot = new Map<number, ColumnStats | undefined>();
    const columns = new Map<ColumnStats, ReportedWrite>();
    const targets = plan.statements.map(() => new Map<string, ColumnStats | undefined>());
    for (const write of reported.writes) {
      const { statement, name, slot } = write;
      const series = ownSeries.get(slot) ?? reported.series;
      const column = bySlot.get(slot) ?? this.statsOf(plan, name, isNew(write), series);
      bySlot.set(slot, column);
      targets[statement].set(name, column);
      if (column) columns.set(column, { ...write, series: columns.get(column)?.series ?? series });
    }
    const binding = { ...reported, plan, columns, targets };
    this.bindings.set(plan, binding);
    return binding;
  }

  private statsOf(plan: Plan, name: string, isNew: boolean, series: SeriesColumns): ColumnStats | undefined {
    const key = `${Number(isNew)}${name}`;
    const known = this.stats.get(key);
    if (known) return known;
    if (this.stats.size === MAX_COLUMNS) {
      this.hasOtherColumns = true;
      return undefined;
    }
    const seriesKey = JSON.stringify([series.along?.name, ...series.by.map(({ name }) => name)]);
    const grouping = this.groupings.get(seriesKey) ?? new Grouping(series, plan.settings);
    this.groupings.set(seriesKey, grouping);
    const column = new ColumnStats(this.stats.size, name, isNew, grouping, plan.settings);
    this.stats.set(key, column);
    return column;
  }

  /** A pass over rows lists its changes as objects. */
  private logOf({ log, changes }: Findings): ChangeLog {
    if (log) return log;
    const own = this.ownLog.clear();
    for (const { index, statement, source, column, before, after } of changes)
      own.add(index, statement, source, column, 0, own.text(before), own.text(after));
    return own;
  }

  /** The cells of the keys that only a glob reaches. They follow a record's `named` cells. */
  private findKeys(binding: Binding, batch: CellBatch, named: number): Map<ColumnStats, KeyItems> {
    const { offsets, otherKeys = [] } = batch;
    const found = new Map<ColumnStats, KeyItems>();
    const itemsOf = (name: string): KeyItems | undefined => {
      const series = seriesOfKey(binding, name);
      const column = series && this.statsOf(binding.plan, name, false, series);
      if (column && !found.has(column)) found.set(column, { firsts: [], records: [] });
      return column && found.get(column);
    };
    let [names, lists]: [readonly string[], (KeyItems | undefined)[]] = [[], []];
    for (let record = 0; record < otherKeys.length && record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      // Most records share their list of keys with the one before.
      if (otherKeys[record] !== names) lists = (names = otherKeys[record]).map(itemsOf);
      for (let at = 0; at < lists.length; at++) {
        lists[at]?.firsts.push(offsets[record] + named + at);
        lists[at]?.records.push(record);
      }
    }
    return found;
  }

  /** Gives each column its changes in the records that are written, and returns those that have any. */
  private distribute(binding: Binding, log: ChangeLog, offsets: Int32Array): Set<ColumnStats> {
    const { plan, targets, series } = binding;
    const { words, used } = log;
    const names = [...log.columns.keys()];
    const changed = new Set<ColumnStats>();
    const find = (statement: number, name: string): ColumnStats | null => {
      if (!isReported(plan, statement)) return null;
      const column = targets[statement].has(name)
        ? targets[statement].get(name)
        : (this.stats.get(`0${name}`) ?? this.statsOf(plan, name.replace(/\[\d+\]/g, "[*]"), false, series));
      if (column) changed.add(column);
      return column ?? null;
    };
    // By the number of a name: the statement that last changed it, and the column that it meant there.
    const statements = new Int32Array(names.length).fill(-1);
    const columns = names.map((): ColumnStats | null => null);
    for (let change = 0; change < used; change += Word.Count) {
      if (offsets[words[change + Word.Record]] === GONE) continue;
      const name = words[change + Word.Column];
      const statement = words[change + Word.Statement];
      if (statements[name] !== statement) columns[name] = find((statements[name] = statement), names[name]);
      columns[name]?.note(change);
    }
    return changed;
  }
}

const seriesOfKey = ({ globs }: Binding, name: string): SeriesColumns | undefined =>
  globs.find(({ matches }) => matches(name))?.series;
