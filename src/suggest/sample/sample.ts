import { asBadRecord } from "../../core/errors.js";
import { memoize } from "../../core/memo.js";
import { Axis } from "../../fills/axis/axis.js";
import type { Cells } from "../../fills/batch/cells.js";
import { Dictionary } from "../../fills/series/dictionary.js";
import { PairTable } from "../../fills/series/key-table.js";
import type { Settings } from "../../types/settings.js";
import { shortNumberOf, tryNumberOf } from "../../types/untyped/number.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { ColumnFacts } from "../columns.js";

/** Each record's group, as a number below `count`. */
export interface Groups {
  readonly codes: Int32Array;
  readonly count: number;
}

/** A column of a sample. Its `codes` number its distinct values from 1, and null is 0. */
export interface SampleColumn extends Groups {
  readonly facts: ColumnFacts;
  /** Where its cell stands among each record's. */
  readonly place: number;
  readonly dictionary: Dictionary;
  /** A category is a time if it reads as one on an axis, as `2024-01` does. */
  readonly kind: ColumnFacts["kind"];
  /** Each record's number or time. It is NaN where there is none, and empty for a category. */
  readonly numbers: Float64Array;
}

const MAX_GROUPINGS = 48;

/** How many runs of consecutive records of one group there are. */
export function countRuns({ codes }: Groups): number {
  let runs = 0;
  for (let record = 0; record < codes.length; record++) if (codes[record] !== codes[record - 1]) runs++;
  return runs;
}

export function numberIn(value: Untyped, settings: Settings): number {
  if (value === null || value === undefined) return NaN;
  const short = shortNumberOf(value, settings);
  return Number.isNaN(short) ? Number(tryNumberOf(value, settings)?.toString()) : short;
}

/** Some records of the input, or all, in their order and with their cells as the engine reads them. */
export class Sample {
  readonly columns: readonly SampleColumn[];
  readonly size: number;
  /** The numbers of its records, from 0. */
  readonly all: Int32Array;
  private readonly combined = memoize(
    (places: string) => this.combine(places.split(",").map(Number)),
    MAX_GROUPINGS,
  );

  constructor(
    facts: readonly ColumnFacts[],
    /** One record after another. */
    readonly cells: Cells,
    /** For each record, whether the input's neighbours of it are in the sample too, as far as a fill may look. */
    readonly isInterior: readonly boolean[],
    readonly settings: Settings,
    readonly isWholeInput: boolean,
    /** The key whose groups it has whole, if that is how it was drawn. */
    readonly drawnBy?: ColumnFacts,
  ) {
    this.size = isInterior.length;
    this.all = new Int32Array(this.size).map((_, record) => record);
    const firsts = this.all.map((record) => record * facts.length);
    this.columns = facts.map((column, place) => this.read(column, firsts, place));
  }

  columnOf(facts: ColumnFacts): SampleColumn {
    return this.columns.find((column) => column.facts === facts) as SampleColumn;
  }

  /** The text of a cell that has a value. */
  textAt(record: number, { place }: SampleColumn): string {
    return looseTextOf(this.cells.get(record * this.columns.length + place), this.settings);
  }

  groupsBy(keys: readonly SampleColumn[]): Groups {
    if (keys.length === 1) return keys[0];
    if (keys.length === 0) return { codes: new Int32Array(this.size), count: 1 };
    return this.combined(keys.map(({ place }) => place).join());
  }

  private combine(places: readonly number[]): Groups {
    const keys = places.map((place) => this.columns[place]);
    const [first, second] = [this.groupsBy(keys.slice(0, -1)), keys[keys.length - 1]];
    const codes = new Int32Array(this.size);
    const count = first.count * second.count;
    // Where the possible pairs are few, each can have its number without a table.
    const pairs = count > this.size * 2 ? new PairTable() : undefined;
    for (let record = 0; record < codes.length; record++) {
      const [a, b] = [first.codes[record], second.codes[record]];
      codes[record] = pairs ? pairs.numberOf(a, b) : a * second.count + b;
    }
    return { codes, count: pairs?.count ?? count };
  }

  private read(facts: ColumnFacts, firsts: Int32Array, place: number): SampleColumn {
    const { cells, size, settings } = this;
    const dictionary = new Dictionary(facts.type, settings);
    const codes = new Int32Array(size);
    dictionary.encode(cells, firsts, place, size, codes);
    const column = { facts, place, dictionary, codes, count: dictionary.count };
    const eachValue = (read: (value: Untyped) => number): Float64Array => {
      const byCode = [NaN];
      return new Float64Array(size).map(
        (_, record) => (byCode[codes[record]] ??= read(cells.get(firsts[record] + place))),
      );
    };
    if (facts.kind === "number")
      return { ...column, kind: "number", numbers: eachValue((value) => numberIn(value, settings)) };
    const axis = new Axis(facts, { amount: "1", unit: "day" }, settings);
    try {
      return {
        ...column,
        kind: "time",
        numbers: eachValue((value) => Number(axis.follow(value, undefined).at.toString())),
      };
    } catch (error) {
      asBadRecord(error);
      return { ...column, kind: "category", numbers: new Float64Array(0) };
    }
  }
}
