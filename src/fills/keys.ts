import type { FillColumn, Row } from "../plan/logical/plan.js";
import { type DataType, isComplex } from "../types/data-type.js";
import type { Decimal } from "../types/decimal/decimal.js";
import { columnReader } from "../types/untyped/declared.js";
import { checkGrowth } from "../core/limits.js";
import type { Settings } from "../types/settings.js";
import { looseTextOf } from "../types/untyped/text.js";
import { carry, Cell, type Untyped } from "../types/untyped/untyped.js";

/** What a `Map` tells values apart by. */
export type Key = string | number | bigint | boolean | null;

/** For values that are not null. Untyped values are the same when their text is, typed ones when their value is. */
export function keyReader(type: DataType, settings: Settings): (value: Untyped) => Key {
  // A date format may leave out what tells two values apart.
  const lossless = { ...settings, dateFormat: undefined, timestampFormat: undefined };
  if (type.kind === "untyped" || type.kind === "void") {
    return (value) =>
      value instanceof Cell ? value.text : looseTextOf(value, value instanceof Date ? lossless : settings);
  }
  const read = columnReader(type, settings);
  if (type.kind === "decimal") return (value) => (read(value) as Decimal).unscaled;
  if (type.kind !== "binary" && !isComplex(type)) return (value) => read(value) as Key;
  return (value) => looseTextOf(carry(read(value), type), lossless);
}

/** The key of a record's group. */
export function groupReader(by: readonly FillColumn[], settings: Settings): (row: Row) => Key {
  const parts = by.map(({ slot, type }) => {
    const read = keyReader(type, settings);
    return (row: Row): Key => (row[slot] === null || row[slot] === undefined ? null : read(row[slot]));
  });
  if (parts.length === 0) return () => null;
  if (parts.length === 1) return parts[0];
  return (row) => {
    let joined = "";
    for (const part of parts) {
      const key = part(row);
      // The length keeps ("a", "bc") apart from ("ab", "c"), whatever the texts hold.
      joined += key === null ? "-" : typeof key === "string" ? `${key.length}:${key}` : `=${key};`;
    }
    return joined;
  };
}

/** State for each group. Records of one group often come in runs, so the last lookup is remembered. */
export class Groups<G> {
  private readonly groups = new Map<Key, G>();
  private lastKey: Key | undefined;
  private last: G | undefined;

  get(key: Key): G | undefined {
    if (key !== this.lastKey) {
      this.last = this.groups.get(key);
      this.lastKey = key;
    }
    return this.last;
  }

  add(key: Key, group: G): G {
    checkGrowth(this.groups);
    this.groups.set(key, group);
    this.lastKey = key;
    return (this.last = group);
  }

  values(): Iterable<G> {
    return this.groups.values();
  }
}
