import { type RowBatch, reject } from "../../codegen/row-batch.js";
import type { FillStep, Row } from "../../plan/logical/plan.js";
import { isFloating } from "../../types/data-type.js";
import { asBadRecord } from "../../core/errors.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { type Numbers, numbersOf } from "../arithmetic.js";
import { Axis, type Point } from "./axis.js";
import { Backlog, type Held } from "../backlog.js";
import { Cells, type Reading } from "../cells.js";
import { Gap, GapRule, type Wait } from "./gap.js";
import { groupReader, Groups, type Key } from "../keys.js";
import type { Position } from "./position.js";
import type { Stage, StageContext } from "../stage.js";

/** One column of one group. */
interface Track {
  /** The last value, and where it lay. */
  value: Untyped;
  at: Position;
  /** How many cells have been missing since. */
  missing: number;
  /** The gap that they make, if any of them waits. */
  gap: Gap | undefined;
}

interface Group {
  point: Point | undefined;
  readonly tracks: (Track | undefined)[];
}

const ANY_VALUE: Reading = { read: () => true };

/** `forward`, `backward` and `linear`. */
export class NeighbourStage implements Stage {
  private readonly rule: GapRule;
  private readonly cells: Cells<Reading>;
  private readonly keyOf: (row: Row) => Key;
  private readonly axis: Axis | undefined;
  private readonly backlog: Backlog;
  private groups = new Groups<Group>();
  private waits: Wait[] = [];

  constructor(step: FillStep, context: StageContext) {
    const { settings } = context.plan;
    this.rule = new GapRule(step);
    this.cells = new Cells(step, context, (type) =>
      step.method === "linear" || isFloating(type) ? numbersOf(type, settings) : ANY_VALUE,
    );
    this.keyOf = groupReader(step.by, settings);
    this.axis = step.along && new Axis(step.along, step.within, settings);
    this.backlog = new Backlog(context);
  }

  accept(batch: RowBatch): boolean {
    const { rows } = batch;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (row === null) continue;
      let group: Group | undefined;
      try {
        group = this.enter(row);
      } catch (error) {
        reject(batch, index, asBadRecord(error));
      }
      if (group !== undefined) this.visit(batch, index, row, group);
    }
    if (this.waits.length === 0 && this.backlog.empty) return true;
    this.backlog.add(batch, this.waits);
    this.waits = [];
    return false;
  }

  release(): RowBatch | undefined {
    const held = this.backlog.first();
    if (held === undefined) return undefined;
    while (held.settled < held.waits.length && this.trySettle(held.batch, held.waits[held.settled])) {
      held.settled++;
    }
    if (held.settled === held.waits.length) return this.backlog.shift();
    this.backlog.relieve(this.stillWaiting);
    return undefined;
  }

  end(): void {
    for (const { tracks } of this.groups.values()) {
      for (const track of tracks) if (track?.gap !== undefined) this.backlog.closeGap(track.gap);
    }
    this.groups = new Groups();
  }

  close(): void {
    this.backlog.discard();
    this.groups = new Groups();
  }

  /** Reads a record and finds its group. Everything that can make it bad comes before any change of state. */
  private enter(row: Row): Group | undefined {
    this.cells.read(row);
    if (this.cells.count === 0) return undefined;
    const key = this.keyOf(row);
    const group = this.groups.get(key);
    const point = this.axis?.follow(row, group?.point);
    if (group === undefined) return this.groups.add(key, { point, tracks: new Array(this.cells.count) });
    group.point = point;
    return group;
  }

  private visit(batch: RowBatch, index: number, row: Row, { point, tracks }: Group): void {
    const { cells, rule } = this;
    for (let cell = 0; cell < cells.count; cell++) {
      const column = cells.columns[cell];
      const place = cells.places[cell];
      const track = (tracks[column.number] ??= { value: undefined, at: 0, missing: 0, gap: undefined });
      const ordinal = track.missing + 1;
      const at = point === undefined ? ordinal : point.at;
      if (track.gap !== undefined) track.gap.to = at;

      if (cells.values[cell] !== null) {
        track.value = cells.get(row, place);
        track.at = point === undefined ? 0 : at;
        track.missing = 0;
        if (track.gap !== undefined) this.closeGap(track, track.gap, track.value);
        cells.settle(batch, index, column, place, undefined);
        continue;
      }

      track.missing = ordinal;
      const admitted = rule.admits(track.value, track.at, ordinal, at);
      if (admitted && rule.looksAhead) {
        const gap = (track.gap ??= new Gap(column.number, track.value, track.at));
        gap.to = at;
        this.waits.push({ index, place, gap, ordinal, at });
      } else cells.settle(batch, index, column, place, admitted ? track.value : undefined);
      if (track.gap === undefined) continue;
      track.gap.length = ordinal;
      if (ordinal > rule.maxgap) {
        track.gap.before = undefined;
        this.closeGap(track, track.gap, undefined);
      }
    }
  }

  private closeGap(track: Track, gap: Gap, after: Untyped): void {
    gap.after = after;
    track.gap = undefined;
    this.backlog.closeGap(gap);
  }

  private trySettle(batch: RowBatch, wait: Wait): boolean {
    if (!this.rule.isDecided(wait)) return false;
    const column = this.cells.known[wait.gap.column];
    const value = this.rule.valueOf(wait, column.reading as Numbers);
    this.cells.settle(batch, wait.index, column, wait.place, value);
    return true;
  }

  private readonly stillWaiting = ({ batch, waits }: Held): Wait[] =>
    waits.filter((wait) => !this.trySettle(batch, wait));
}
