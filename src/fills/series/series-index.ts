import { withRoom } from "../../core/arrays.js";
import type { Settings } from "../../types/settings.js";
import { GONE } from "../batch/cell-batch.js";
import { Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { ColumnCells } from "./column-cells.js";
import { Dictionary } from "./dictionary.js";
import { PairTable } from "./key-table.js";

/** The series of a column's item is `numbers[item] * stride + shift`. */
export interface SeriesNumbers {
  readonly numbers: Int32Array;
  readonly stride: number;
  readonly shift: number;
  /** Whether there are no groups, so that it is `shift` for every item. */
  readonly isSingle: boolean;
}

/** Numbers the groups and the series of one partition. A series is one column of one group, and has state of its own. */
export class SeriesIndex {
  /** How many groups there are, if another index finds them. */
  givenGroups: number | undefined = undefined;
  private readonly dictionaries: readonly Dictionary[];
  /** For each key after the first: the numbers of its combinations with those before it. */
  private readonly combinations: readonly PairTable[];
  private series = new Int32Array(0);
  private part = new Int32Array(0);
  /** How many columns each group has; 0 if each record brings its own keys. */
  private readonly width: number;
  private readonly named: number;
  /** Each pass numbers those keys as it meets them, and only their names are the same in all. */
  private readonly otherKeys = new Map<string, number>();
  private readonly pairs = new PairTable();

  constructor(step: Pick<FillStep, "by" | "columns" | "rest">, settings: Settings) {
    this.dictionaries = step.by.map(({ type }) => new Dictionary(type, settings));
    this.combinations = step.by.slice(1).map(() => new PairTable());
    this.named = step.columns.length;
    this.width = step.rest ? 0 : step.columns.length;
  }

  /** Every group so far has a number below this, and every series one below the next. */
  get groupCount(): number {
    return this.givenGroups ?? (this.combinations.at(-1) ?? this.dictionaries.at(0))?.count ?? 1;
  }

  get count(): number {
    return this.width > 0 ? this.groupCount * this.width : this.pairs.count;
  }

  /** Sets `groups` for the records whose cells start at the first `count` of `offsets`, with their keys at `places`. */
  findGroups(
    cells: Cells,
    offsets: Int32Array,
    count: number,
    places: readonly number[],
    groups: Int32Array,
  ): void {
    if (places.length === 0) groups.fill(0, 0, count);
    for (let key = 0; key < places.length; key++) {
      const numbers = key === 0 ? groups : (this.part = withRoom(this.part, count));
      this.dictionaries[key].encode(cells, offsets, places[key], count, numbers);
      if (key === 0) continue;
      const pairs = this.combinations[key - 1];
      for (let item = 0; item < count; item++)
        if (offsets[item] !== GONE) groups[item] = pairs.numberOf(groups[item], numbers[item]);
    }
  }

  /** Takes each record's group. The result is good until the next call. */
  seriesOf(column: ColumnCells, groups: Int32Array): SeriesNumbers {
    if (this.dictionaries.length === 0)
      return { numbers: groups, stride: 1, shift: this.seriesIn(0, column), isSingle: true };
    if (this.width > 0) return { numbers: groups, stride: this.width, shift: column.number, isSingle: false };
    const numbers = (this.series = withRoom(this.series, column.count));
    const key = this.keyOf(column);
    for (let item = 0; item < column.count; item++)
      if (column.firsts[item] !== GONE)
        numbers[item] = this.pairs.numberOf(groups[column.recordOf(item)], key);
    return { numbers, stride: 1, shift: 0, isSingle: false };
  }

  /** The same for one group. */
  seriesIn(group: number, column: Pick<ColumnCells, "number" | "name">): number {
    return this.width > 0
      ? group * this.width + column.number
      : this.pairs.numberOf(group, this.keyOf(column));
  }

  groupOf(series: number): number {
    return this.width > 0 ? Math.floor(series / this.width) : this.pairs.pairs[series * 2];
  }

  private keyOf({ number, name }: Pick<ColumnCells, "number" | "name">): number {
    if (number < this.named) return number;
    if (!this.otherKeys.has(name)) this.otherKeys.set(name, this.otherKeys.size);
    return ~(this.otherKeys.get(name) as number);
  }
}
