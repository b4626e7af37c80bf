// Values as ../assembly/pages/layout.ts has them lie in memory, and their stored form in JavaScript: a boolean, a
// number, a bigint for 64 bits, and otherwise bytes, or a string for text that is UTF-8.
import { isUtf8 } from "node:buffer";
import { copyBytes } from "../../../kernel/byte-list.js";
import type { SchemaElement } from "../footer/schema-element.js";

const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };

/** The size of each value; 0 for byte arrays, which start with their length. */
export const widthOf = ({ type, type_length: length = 0 }: SchemaElement): number =>
  type === undefined || type === "FIXED_LEN_BYTE_ARRAY" ? length : WIDTHS[type];

/** Below this, a loop copies bytes sooner than a view of them is made. */
const SHORT = 64;

function copy(bytes: Buffer, start: number, size: number): Uint8Array {
  if (size > SHORT) return new Uint8Array(bytes.subarray(start, start + size));
  const own = new Uint8Array(size);
  for (let at = 0; at < size; at++) own[at] = bytes[start + at];
  return own;
}

export type StoredReader = (bytes: Buffer, at: number) => unknown;

export function storedReader(element: SchemaElement, isText: boolean): StoredReader {
  const width = widthOf(element);

  switch (element.type) {
    case "BOOLEAN":
      return (bytes, at) => bytes[at] !== 0;
    case "INT32":
      return (bytes, at) => bytes.readInt32LE(at);
    case "INT64":
      return (bytes, at) => bytes.readBigInt64LE(at);
    case "FLOAT":
      return (bytes, at) => bytes.readFloatLE(at);
    case "DOUBLE":
      return (bytes, at) => bytes.readDoubleLE(at);
    case "BYTE_ARRAY":
      if (!isText) return (bytes, at) => copy(bytes, at + 4, bytes.readInt32LE(at));
      // Bytes that are not UTF-8 stay bytes, so that the record that holds them can be named.
      return (bytes, at) => {
        const size = bytes.readInt32LE(at);
        const text = bytes.toString("utf8", at + 4, at + 4 + size);
        if (!text.includes("\ufffd")) return text;
        const own = copy(bytes, at + 4, size);
        return isUtf8(own) ? text : own;
      };
    default:
      return (bytes, at) => copy(bytes, at, width);
  }
}

/** Some records of one leaf, before they are cut into pages. A list of levels that are all 0 may be empty. */
export interface PlainColumn {
  /** How many values, nulls and empty lists it has. */
  readonly entries: number;
  readonly definitions: Uint8Array;
  readonly repetitions: Uint8Array;
  readonly values: Uint8Array;
}

class Bytes {
  memory = Buffer.alloc(0);
  /** The same memory. It writes a bigint much sooner than a Buffer does. */
  numbers = new DataView(this.memory.buffer);
  length = 0;

  /** Adds `size` bytes that are still to be written, and says where they start. It may replace `memory`. */
  extend(size: number): number {
    const start = this.length;
    if ((this.length += size) > this.memory.length) {
      const larger = Buffer.allocUnsafeSlow(this.length * 2);
      this.memory.copy(larger, 0, 0, start);
      this.memory = larger;
      this.numbers = new DataView(larger.buffer);
    }
    return start;
  }

  push(byte: number): void {
    const at = this.extend(1);
    this.memory[at] = byte;
  }

  append(bytes: Uint8Array): void {
    const at = this.extend(bytes.length);
    copyBytes(bytes, this.memory, at);
  }

  view(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }
}

/** Collects a `PlainColumn`. Its memory is used again after `clear`. */
export class PlainBuilder {
  readonly definitions = new Bytes();
  readonly repetitions = new Bytes();
  readonly values = new Bytes();
  private markedEntries = 0;
  private markedValues = 0;

  constructor(
    private readonly element: SchemaElement,
    private readonly repeats: boolean,
  ) {}

  get size(): number {
    return this.definitions.length + this.values.length;
  }

  addLevels(definition: number, repetition: number): void {
    this.definitions.push(definition);
    if (this.repeats) this.repetitions.push(repetition);
  }

  addValue(stored: unknown): void {
    const { values, element } = this;
    if (typeof stored === "boolean") return values.push(Number(stored));
    if (typeof stored === "string") {
      const size = Buffer.byteLength(stored);
      const at = values.extend(4 + size);
      values.memory.write(stored, values.memory.writeInt32LE(size, at));
    } else if (stored instanceof Uint8Array) {
      const at = element.type === "BYTE_ARRAY" ? values.extend(4) : -1;
      if (at >= 0) values.memory.writeInt32LE(stored.length, at);
      values.append(stored);
    } else {
      const at = values.extend(widthOf(element));
      if (element.type === "INT32") values.memory.writeInt32LE(Number(stored) | 0, at);
      else if (element.type === "INT64") values.numbers.setBigInt64(at, stored as bigint, true);
      else if (element.type === "FLOAT") values.memory.writeFloatLE(stored as number, at);
      else values.memory.writeDoubleLE(stored as number, at);
    }
  }

  append({ definitions, repetitions, values }: PlainColumn): void {
    this.definitions.append(definitions);
    this.repetitions.append(repetitions);
    this.values.append(values);
  }

  /** Notes where a record starts, so that `rollBack` can take it out again. */
  mark(): void {
    this.markedEntries = this.definitions.length;
    this.markedValues = this.values.length;
  }

  rollBack(): void {
    this.definitions.length = this.markedEntries;
    if (this.repeats) this.repetitions.length = this.markedEntries;
    this.values.length = this.markedValues;
  }

  /** It is good until something is added. */
  view(): PlainColumn {
    const { definitions, repetitions, values } = this;
    return {
      entries: definitions.length,
      definitions: definitions.view(),
      repetitions: repetitions.view(),
      values: values.view(),
    };
  }

  clear(): void {
    this.definitions.length = this.repetitions.length = this.values.length = 0;
  }
}
