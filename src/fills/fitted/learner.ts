import { reserveHeap } from "../../core/limits.js";
import type { Settings } from "../../types/settings.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { AggregateResults } from "../aggregate/results.js";
import type { FillStep } from "../fill-step.js";
import type { ColumnCells } from "../series/column-cells.js";
import type { StoredStatement, StoredValue } from "./format.js";
import { toStored, toStoredKey, typedAs } from "./stored-values.js";

/** About what a stored value takes of the heap. */
const VALUE_BYTES = 96;

/** What an aggregate found, and what its numbers stand for. */
export interface Learned extends Pick<AggregateResults, "index" | "values"> {
  readonly columns: readonly ColumnCells[];
  /** For each series that has a value, the number of its column plus one. */
  readonly columnNumbers: Int32Array;
  /** The `by` values of each group that has records. */
  readonly keys: ReadonlyMap<number, readonly Untyped[]>;
}

/** Keeps the results of a run's aggregates, in the form in which they are saved. */
export class Learner {
  /** By the statement's place in the program. */
  readonly statements = new Map<number, Omit<StoredStatement, "statement">>();

  learn(step: FillStep, computes: boolean, learned: Learned, settings: Settings): void {
    const { index, values, columns, columnNumbers, keys } = learned;
    const typedKeys = step.by.map(({ type }) => typedAs(type, settings));
    const typedValues = columns.map(({ type }) => typedAs(type, settings));
    const groups = new Map<number, { key: (string | null)[]; values: (StoredValue | null)[] }>();
    for (const [group, key] of keys) {
      reserveHeap(VALUE_BYTES * (key.length + columns.length));
      groups.set(group, {
        key: key.map((value, at) => toStoredKey(typedKeys[at](value))),
        values: columns.map(() => null),
      });
    }
    columnNumbers.forEach((mark, series) => {
      const group = mark > 0 && values.has(series) ? groups.get(index.groupOf(series)) : undefined;
      if (group)
        group.values[mark - 1] = toStored(
          typedValues[mark - 1](values.cells.get(series)),
          computes,
          settings,
        );
    });
    this.statements.set(step.statement, {
      by: step.by.map(({ name }) => name),
      columns: columns.map(({ name }) => name),
      groups: [...groups.values()],
    });
  }
}
