import { withRoom } from "../../core/arrays.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import type { Cells } from "../batch/cells.js";
import { Dictionary } from "../series/dictionary.js";
import { PairTable } from "../series/key-table.js";

/** The number of a key that is null, or has a null part. */
export const NULL_KEY = 0;

/** Numbers keys of one or more columns from 1, in order of first appearance. */
export class KeyNumbers {
  private readonly dictionaries: readonly Dictionary[];
  /** For each column after the first: the numbers of its combinations with those before it. */
  private readonly combinations: readonly PairTable[];
  private part = new Int32Array(0);

  constructor(types: readonly DataType[], settings: Settings) {
    this.dictionaries = types.map((type) => new Dictionary(type, settings, true));
    this.combinations = types.slice(1).map(() => new PairTable());
  }

  /** Every key so far has a number below this, but for those that came once there was no more room. */
  get count(): number {
    const pairs = this.combinations.at(-1);
    return pairs ? pairs.count + 1 : this.dictionaries[0].count;
  }

  /** Leaves room for so many more keys. Any beyond those share the number `count`, so memory stops growing. */
  limitGrowth(room: number): void {
    for (const table of [...this.dictionaries, ...this.combinations]) table.limit = table.count + room;
  }

  /** Sets `numbers` for the records whose cells start at the first `count` of `firsts`, with their keys at `places`. */
  encode(
    cells: Cells,
    firsts: Int32Array,
    count: number,
    places: readonly number[],
    numbers: Int32Array,
  ): void {
    this.dictionaries[0].encode(cells, firsts, places[0], count, numbers);
    for (let key = 1; key < places.length; key++) {
      const part = (this.part = withRoom(this.part, count));
      const pairs = this.combinations[key - 1];
      this.dictionaries[key].encode(cells, firsts, places[key], count, part);
      for (let item = 0; item < count; item++) {
        const isNull = numbers[item] === NULL_KEY || part[item] === NULL_KEY;
        numbers[item] = isNull ? NULL_KEY : pairs.numberOf(numbers[item], part[item]) + 1;
      }
    }
  }
}
