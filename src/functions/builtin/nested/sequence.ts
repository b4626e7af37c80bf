// Strings and binary values are both sequences, so each function on them is written once.
import type { DataType } from "../../../types/data-type.js";
import { checkLength } from "../../../core/limits.js";
import { countCharacters, sliceCharacters } from "../strings/characters.js";

export type Sequence = string | Uint8Array;

export interface Sequences<T extends Sequence = Sequence> {
  count(value: T): number;
  slice(value: T, start: number, end: number): T;
  join(values: readonly T[]): T;
  /** `value` over and over, cut off at `count` items. */
  cycle(value: T, count: number): T;
  startsWith(value: T, part: T): boolean;
  endsWith(value: T, part: T): boolean;
  includes(value: T, part: T): boolean;
}

const TEXT: Sequences<string> = {
  count: countCharacters,
  slice: sliceCharacters,
  join: (values) => values.join(""),
  cycle(value, count) {
    const size = countCharacters(value);
    return value.repeat(Math.floor(count / size)) + sliceCharacters(value, 0, count % size);
  },
  startsWith: (value, part) => value.startsWith(part),
  endsWith: (value, part) => value.endsWith(part),
  includes: (value, part) => value.includes(part),
};

const holdsAt = (value: Uint8Array, part: Uint8Array, at: number): boolean =>
  part.every((byte, index) => value[at + index] === byte);

const BYTES: Sequences<Uint8Array> = {
  count: (value) => value.length,
  slice: (value, start, end) => value.subarray(start, end),
  join(values) {
    const length = values.reduce((size, value) => size + value.length, 0);
    checkLength(length);
    const joined = new Uint8Array(length);
    let at = 0;
    for (const value of values) {
      joined.set(value, at);
      at += value.length;
    }
    return joined;
  },
  cycle: (value, count) => new Uint8Array(count).map((_, index) => value[index % value.length]),
  startsWith: (value, part) => holdsAt(value, part, 0),
  endsWith: (value, part) => holdsAt(value, part, value.length - part.length),
  includes: (value, part) => part.length === 0 || value.some((_, at) => holdsAt(value, part, at)),
};

export const sequencesOf = (type: DataType): Sequences => (type.kind === "binary" ? BYTES : TEXT);
