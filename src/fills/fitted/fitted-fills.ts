import { NullfixError, quoteForMessage } from "../../core/errors.js";
import { printName, savedNameFinder } from "../../core/names.js";
import { type DataType, typeName, UNTYPED } from "../../types/data-type.js";
import { DEFAULT_SETTINGS, type Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { AggregateResults } from "../aggregate/results.js";
import { NO_SYNTAX } from "../batch/cell-syntax.js";
import { Cells } from "../batch/cells.js";
import type { FillColumn, FillStep } from "../fill-step.js";
import { SeriesIndex } from "../series/series-index.js";
import { ValueStore } from "../series/value-store.js";
import { damagedFills, mismatchedFills, type StoredStatement, type StoredValue } from "./format.js";
import { fromStored, fromStoredKey, typedAs } from "./stored-values.js";

/** The index also numbers the groups that the fills lack. Past this many it is made anew, which bounds its memory. */
const MAX_UNSEEN = 1 << 16;

interface Loaded extends AggregateResults {
  /** The numbers of the groups that the fills have. */
  readonly groups: ReadonlySet<number>;
}

export interface FittedContext {
  readonly file?: string;
  parseType(text: string): DataType;
  note?(message: string): void;
}

/** Stored fills, as the results that a first pass would have given. */
export class FittedFills {
  private readonly loaded = new WeakMap<FillStep, Loaded>();
  private readonly noted = new Set<string>();

  /** `statements` are by their place in the program. */
  constructor(
    private readonly statements: ReadonlyMap<number, StoredStatement>,
    private readonly context: FittedContext,
  ) {}

  resultsFor(step: FillStep, settings: Settings): Loaded {
    let loaded = this.loaded.get(step);
    if (!loaded || loaded.index.groupCount > loaded.groups.size * 2 + MAX_UNSEEN)
      this.loaded.set(step, (loaded = this.load(step, settings)));
    return loaded;
  }

  /** Tells of the first group of a statement that the fills lack. */
  noteUnseenGroup(step: FillStep, keyAt: (place: number) => Untyped): void {
    this.noteOnce(`group ${step.statement}`, () => {
      const parts = step.by.map(({ name }, at) => {
        const value = keyAt(at) ?? null;
        return `${printName(name)} = ${value === null ? "null" : quoteForMessage(looseTextOf(value, DEFAULT_SETTINGS))}`;
      });
      const what =
        parts.length > 0
          ? `the group ${parts.join(", ")}. Its nulls, and those of other new groups,`
          : "it, so its nulls";
      return `\`${this.storedFor(step).statement}\`: the fills have nothing for ${what} stay null.`;
    });
  }

  /** The same for the first column. */
  noteIfUnseen(step: FillStep, name: string): void {
    const { statement, columns } = this.storedFor(step);
    if (this.noted.has(`column ${step.statement}`) || columns.includes(name)) return;
    this.noteOnce(
      `column ${step.statement}`,
      () =>
        `\`${statement}\`: the fills have nothing for the column ${printName(name)}. Its nulls, and those of other new columns, stay null.`,
    );
  }

  private noteOnce(subject: string, message: () => string): void {
    if (this.noted.size < this.noted.add(subject).size) this.context.note?.(message());
  }

  private storedFor({ statement }: FillStep): StoredStatement {
    return this.statements.get(statement) as StoredStatement;
  }

  private load(step: FillStep, settings: Settings): Loaded {
    const stored = this.storedFor(step);
    const index = new SeriesIndex(step, settings);
    const numbers = this.numberGroups(step, index);
    const values = new ValueStore();
    const unmatched = new Set(step.columns);
    const savedName = savedNameFinder(
      stored.columns,
      step.columns.map(({ name }) => name),
    );
    stored.columns.forEach((name, at) => {
      // An optional column is a record's key, and a key in another case is another key.
      const column = [...unmatched].find(
        (each) => (each.optional ? each.name : savedName(each.name)) === name,
      );
      if (column) unmatched.delete(column);
      else if (!step.rest?.(name)) return;
      const target = { name, number: column ? step.columns.indexOf(column) : Infinity };
      const convert = this.converter(column ?? { name, type: UNTYPED });
      stored.groups.forEach((group, place) => {
        const value = group.values[at];
        if (value === null) return;
        const series = index.seriesIn(numbers[place], target);
        values.cells.reserve(series + 1);
        values.cells.set(series, convert(this.read(value)));
      });
    });
    values.prepare(index.count, NO_SYNTAX);
    for (const { name, optional } of unmatched) if (!optional) this.noteIfUnseen(step, name);
    return { index, values, sawBadRecords: false, groups: new Set(numbers) };
  }

  private numberGroups(step: FillStep, index: SeriesIndex): Int32Array {
    const { statement, by, groups } = this.storedFor(step);
    const width = step.by.length;
    const names = (list: readonly string[]): string => list.map(printName).join(", ");
    const own = step.by.map(({ name }) => name);
    if (names(own).toLowerCase() !== names(by).toLowerCase())
      throw mismatchedFills(
        `\`${statement}\` was fitted by ${names(by)}, and is now by ${names(own)}.`,
        this.context.file,
      );
    const cells = new Cells(NO_SYNTAX, new Int32Array(groups.length * width * 2));
    step.by.forEach((column, at) => {
      const convert = this.converter(column);
      groups.forEach(({ key }, group) => cells.set(group * width + at, convert(fromStoredKey(key[at]))));
    });
    const offsets = Int32Array.from(groups, (_, group) => group * width);
    const numbers = new Int32Array(groups.length);
    index.findGroups(cells, offsets, groups.length, [...step.by.keys()], numbers);
    if (new Set(numbers).size === groups.length) return numbers;
    throw mismatchedFills(
      `Two of the groups that \`${statement}\` has in the fills are one here.`,
      this.context.file,
    );
  }

  private read(stored: StoredValue): Untyped {
    try {
      const value = fromStored(stored, this.context.parseType);
      if (value !== undefined) return value;
    } catch (error) {
      if (!(error instanceof NullfixError)) throw error;
    }
    throw damagedFills(`${quoteForMessage(JSON.stringify(stored))} is no value`, this.context.file);
  }

  private converter({ name, type }: Pick<FillColumn, "name" | "type">): (value: Untyped) => Untyped {
    const convert = typedAs(type, DEFAULT_SETTINGS);
    return (value) => {
      try {
        return convert(value);
      } catch (error) {
        if (!(error instanceof NullfixError)) throw error;
        const text = quoteForMessage(looseTextOf(value, DEFAULT_SETTINGS));
        throw mismatchedFills(
          `The fills have ${text} for ${printName(name)}, which is ${typeName(type)} here.`,
          this.context.file,
        );
      }
    };
  }
}
