import { withRoom } from "../../core/arrays.js";
import { reserveHeap } from "../../core/limits.js";
import { typeName } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { CellRef, SPELLED } from "../batch/cells.js";
import { forEachSeries } from "../fill-step.js";
import type { Filling } from "../series/column-cells.js";
import { Dictionary } from "../series/dictionary.js";
import { PairTable } from "../series/key-table.js";
import { ValueStore } from "../series/value-store.js";
import type { Accumulator, AggregateMethod, ColumnValues } from "./accumulator.js";

export const mode: AggregateMethod<false> = {
  kind: "aggregate",
  computes: false,
  accumulator: (settings) => new Frequencies(settings),
  holds: (step) => `every distinct value and its count, ${forEachSeries(step)}`,
};

/** About what a value that has no spelling takes of the heap. */
const OBJECT_BYTES = 160;

class Frequencies implements Accumulator {
  /** By the name of a type. Values are compared as keys are. */
  private readonly dictionaries = new Map<string, Dictionary>();
  private keys = new Int32Array(0);
  /** An entry is a series and one of its distinct values. Their order of first appearance breaks a tie. */
  private readonly entries = new PairTable();
  private counts = new Float64Array(0);
  private readonly values = new ValueStore();
  private seriesCount = 0;
  /** For each series, its commonest entry plus one. */
  private winners: Int32Array | undefined = undefined;

  constructor(private readonly settings: Settings) {}

  update({ cells, column, count, items, series, seriesCount }: ColumnValues): void {
    const { entries, values } = this;
    const keys = (this.keys = withRoom(this.keys, column.count));
    const counts = (this.counts = withRoom(this.counts, entries.count + count));
    const type = typeName(column.type);
    const dictionary = this.dictionaries.get(type) ?? new Dictionary(column.type, this.settings);
    this.dictionaries.set(type, dictionary);
    dictionary.encode(cells, column.firsts, column.place, column.count, keys);
    values.prepare(entries.count + count, cells.syntax);
    this.seriesCount = seriesCount;
    for (let at = 0; at < count; at++) {
      const entry = entries.numberOf(series[at], keys[items[at]]);
      if (counts[entry]++ > 0) continue;
      const cell = column.cellOf(items[at]);
      if (cells.kind(cell) < SPELLED) reserveHeap(OBJECT_BYTES);
      values.keep(entry, cells, cell);
    }
  }

  result(series: number): Filling {
    return new CellRef().point(this.values.cells, (this.winners ??= this.findWinners())[series] - 1);
  }

  private findWinners(): Int32Array {
    const { entries, counts } = this;
    const winners = new Int32Array(this.seriesCount);
    for (let entry = 0; entry < entries.count; entry++) {
      const series = entries.pairs[entry * 2];
      if (winners[series] === 0 || counts[entry] > counts[winners[series] - 1]) winners[series] = entry + 1;
    }
    return winners;
  }
}
