import { withRoom } from "../../core/arrays.js";
import type { Settings } from "../../types/settings.js";
import { GONE } from "../batch/cell-batch.js";
import { Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { Dictionary } from "./dictionary.js";
import { PairTable } from "./key-table.js";
import type { Target } from "./targets.js";

/** Numbers the groups and the series of one partition. A series is one column of one group, and has state of its own. */
export class SeriesIndex {
  private readonly dictionaries: readonly Dictionary[];
  /** For each key after the first: the numbers of its combinations with those before it. */
  private readonly combinations: readonly PairTable[];
  private part = new Int32Array(0);
  /** How many columns each group has; 0 if each record brings its own keys. */
  private readonly width: number;
  /** Each pass numbers those keys as it meets them, and only their names are the same in all. */
  private readonly otherKeys = new Map<string, number>();
  private readonly pairs = new PairTable();

  constructor(step: FillStep, settings: Settings) {
    this.dictionaries = step.by.map(({ type }) => new Dictionary(type, settings));
    this.combinations = step.by.slice(1).map(() => new PairTable());
    this.width = step.rest ? 0 : step.columns.length;
  }

  /** Every group so far has a number below this, and every series one below the next. */
  get groupCount(): number {
    return (this.combinations.at(-1) ?? this.dictionaries.at(0))?.count ?? 1;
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
      this.dictionaries[key].encode(cells, offsets, places[key], 0, count, numbers);
      if (key === 0) continue;
      const pairs = this.combinations[key - 1];
      for (let item = 0; item < count; item++)
        if (offsets[item] !== GONE) groups[item] = pairs.numberOf(groups[item], numbers[item]);
    }
  }

  /** Turns a range of groups into the series that this column has in them. */
  toSeries(numbers: Int32Array, from: number, to: number, { number, name, isOther }: Target): void {
    const { width, pairs, otherKeys } = this;
    if (width > 0) {
      for (let item = from; item < to; item++) numbers[item] = numbers[item] * width + number;
      return;
    }
    if (isOther && !otherKeys.has(name)) otherKeys.set(name, otherKeys.size);
    const column = isOther ? ~(otherKeys.get(name) as number) : number;
    for (let item = from; item < to; item++) numbers[item] = pairs.numberOf(numbers[item], column);
  }
}
