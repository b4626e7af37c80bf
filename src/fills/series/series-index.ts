import type { FillStep } from "../fill-step.js";
import type { OperatorContext } from "../operator.js";
import { Groups } from "./groups.js";
import { KeyTable } from "./key-table.js";
import type { Target } from "./targets.js";

/** Numbers the series of one partition. A series is one column of one group, and has state of its own. */
export class SeriesIndex {
  readonly groups: Groups;
  /** How many columns each group has; 0 if each record brings its own keys. */
  private readonly width: number;
  private readonly keyNumbers = new Map<string, number>();
  private readonly pairs = new KeyTable();
  private paired = 0;

  constructor(step: FillStep, { slots, settings }: OperatorContext) {
    this.groups = new Groups(
      step.by.map(({ slot, type }) => ({ place: slots.indexOf(slot), type })),
      settings,
    );
    this.width = step.rest ? 0 : step.columns.length;
  }

  /** Every series so far has a number below this. */
  get count(): number {
    return this.width > 0 ? this.groups.count * this.width : this.paired;
  }

  seriesOf(group: number, column: Target<unknown>): number {
    if (this.width > 0) return group * this.width + column.number;
    // Each pass numbers the keys as it meets them, and only their names are the same in all.
    const { pairs, keyNumbers } = this;
    if (column.isOther && !keyNumbers.has(column.name)) keyNumbers.set(column.name, keyNumbers.size);
    pairs.clear();
    pairs.addWord(group);
    pairs.addWord(column.isOther ? ~(keyNumbers.get(column.name) as number) : column.number);
    const known = pairs.find();
    return known >= 0 ? known : pairs.insert(this.paired++);
  }
}
