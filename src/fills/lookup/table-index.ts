import { dataError, type NullfixError, quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { type DataType, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { ABSENT } from "../batch/cells.js";
import type { FillStep, LookupColumns } from "../fill-step.js";
import { KeyNumbers, NULL_KEY } from "./key-numbers.js";
import { MAX_MISSING_KEYS, MissingKeys, printKey } from "./missing-keys.js";
import type { LookupTable } from "./table.js";

/** In place of a record of the table. */
export const NO_RECORD = -1;

/** Keys match by value where either side has a type, and otherwise by text. */
export const keyType = (own: DataType, inTable: DataType): DataType =>
  (isUntyped(own) || own.kind === "void") && inTable.kind !== "string" ? inTable : own;

/** A table by the key of one statement. It lasts for all of a run's passes, and counts what they do not find. */
export class TableIndex {
  readonly keys: KeyNumbers;
  /** The table's own keys have the numbers below this. */
  readonly keyCount: number;
  /** For each key, and each column of the statement: the record that has its value, or `NO_RECORD`. */
  readonly records: Int32Array;
  /** Where the statement's columns stand among the table's. */
  readonly places: readonly number[];
  readonly missing = new MissingKeys();
  hasMatched = false;
  private readonly keyPlaces: readonly number[];

  /** It throws if the table gives one key two values. */
  constructor(
    readonly table: LookupTable,
    step: FillStep,
    private readonly settings: Settings,
  ) {
    const { keys, columns } = step.lookup as LookupColumns;
    const placeOf = (name: string): number => table.columns.findIndex((column) => column.name === name);
    this.keyPlaces = keys.map(placeOf);
    this.places = columns.map(placeOf);
    this.keys = new KeyNumbers(
      step.by.map(({ type }, key) => keyType(type, table.columns[this.keyPlaces[key]]?.type ?? type)),
      settings,
    );
    const firsts = new Int32Array(table.count).map((_, record) => record * table.columns.length);
    const numbers = new Int32Array(table.count);
    this.keys.encode(table.cells, firsts, table.count, this.keyPlaces, numbers);
    this.keyCount = this.keys.count;
    this.keys.limitGrowth(MAX_MISSING_KEYS);
    this.records = new Int32Array(this.keyCount * columns.length).fill(NO_RECORD);
    for (let column = 0; column < columns.length; column++) this.addColumn(column, firsts, numbers);
  }

  /** What to tell the user if keys were looked for and none was found, which is seldom what was meant. */
  note(): string | undefined {
    const [first] = this.missing.summary().examples;
    if (this.hasMatched || first === undefined) return undefined;
    const record = this.records.find((record) => record !== NO_RECORD);
    const own = record === undefined ? "" : `, and the table has keys such as ${this.keyOf(record)}`;
    return `No key was found in the lookup table ${printName(this.table.name)}. The first was ${printKey(first)}${own}.`;
  }

  /** An error about one of the table's records. `describe` is given its key. */
  fault(
    code: string,
    record: number,
    describe: (key: string) => string,
    hint: string | undefined,
  ): NullfixError {
    const { file, line } = this.table.placeOf(record);
    const message = describe(this.keyOf(record));
    return dataError(code, message, file === undefined ? { hint } : { file, line, hint });
  }

  /** A record as a message about `other` names it. */
  locate(record: number, other = record): string {
    const { file, line } = this.table.placeOf(record);
    if (file === undefined) return `in record ${line}`;
    return `on line ${line}${file === this.table.placeOf(other).file ? "" : ` of ${file}`}`;
  }

  private addColumn(column: number, firsts: Int32Array, numbers: Int32Array): void {
    const { records, table } = this;
    const place = this.places[column];
    for (let record = 0; record < table.count; record++) {
      if (numbers[record] === NULL_KEY || table.cells.kind(firsts[record] + place) <= ABSENT) continue;
      const at = numbers[record] * this.places.length + column;
      if (records[at] === NO_RECORD) records[at] = record;
      else if (this.textAt(records[at], place) !== this.textAt(record, place))
        throw this.conflict(records[at], record, place);
    }
  }

  private conflict(first: number, second: number, place: number): NullfixError {
    const { name, columns } = this.table;
    const [one, other] = [first, second].map(
      (record) => `${quoteForMessage(this.textAt(record, place))} ${this.locate(record, second)}`,
    );
    return this.fault(
      "LOOKUP_CONFLICT",
      second,
      (key) =>
        `In the lookup table ${printName(name)}, the key ${key} has two values of ${printName(columns[place].name)}: ${one}, and ${other}.`,
      "Remove one of the records, or add the column that tells them apart after `on`.",
    );
  }

  private keyOf(record: number): string {
    return printKey(this.keyPlaces.map((place) => this.textAt(record, place)));
  }

  private textAt(record: number, place: number): string {
    const { cells, columns } = this.table;
    return looseTextOf(cells.get(record * columns.length + place), this.settings);
  }
}
