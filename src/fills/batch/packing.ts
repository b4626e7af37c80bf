import type { DataType } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { Cell, Exact, Json, Typed } from "../../types/untyped/untyped.js";

/**
 * Values in a form that is quick to clone: a structured clone forgets classes, and is slow over many small
 * objects.
 */
export interface Packed {
  /** Tags, lengths and counts, seven bits to a byte. */
  readonly codes: Uint8Array;
  /** Every string, end to end. */
  readonly text: string;
  /** What a structured clone keeps by itself. */
  readonly shared: readonly unknown[];
}

const ABSENT = 0;
const NULL = 1;
const BARE_CELL = 2;
const QUOTED_CELL = 3;
const OTHER_CELL = 4;
const JSON_TEXT = 5;
const STRING = 6;
const COUNT = 7;
const NUMBER = 8;
const BIGINT = 9;
const DECIMAL = 10;
const EXACT = 11;
const TYPED = 12;
const ARRAY = 13;
const MAP = 14;
const SHARED = 15;

const MAX_COUNT_LENGTH = 8;
const SHORTEST_VIEW = 13;

export class Packer {
  private codes = new Uint8Array(1024);
  private length = 0;
  private text = "";
  private readonly places = new Map<unknown, number>();

  /** Writes a whole number that is not negative. */
  count(count: number): void {
    if (this.length + MAX_COUNT_LENGTH > this.codes.length) {
      const larger = new Uint8Array(this.codes.length * 4);
      larger.set(this.codes);
      this.codes = larger;
    }
    for (; count > 127; count = Math.floor(count / 128)) this.codes[this.length++] = (count % 128) + 128;
    this.codes[this.length++] = count;
  }

  /** Writes plain data, only once however often it is given. */
  shared(data: unknown): void {
    let place = this.places.get(data);
    if (place === undefined) this.places.set(data, (place = this.places.size));
    this.count(place);
  }

  value(value: unknown): void {
    if (value === undefined) this.count(ABSENT);
    else if (value === null) this.count(NULL);
    else if (value instanceof Cell) this.cell(value);
    else if (value instanceof Json) this.string(JSON_TEXT, value.source);
    else if (typeof value === "string") this.string(STRING, value);
    else if (typeof value === "number") this.number(value);
    else if (typeof value === "bigint") this.string(BIGINT, String(value));
    else if (value instanceof Exact) this.decimal(EXACT, value.value);
    else if (value instanceof Typed) {
      this.count(TYPED);
      this.shared(value.type);
      this.value(value.value);
    } else if (value instanceof Decimal) this.decimal(DECIMAL, value);
    else if (Array.isArray(value)) {
      this.count(ARRAY);
      this.count(value.length);
      for (const item of value) this.value(item);
    } else if (value instanceof Map) {
      this.count(MAP);
      this.value([...value]);
    } else {
      this.count(SHARED);
      this.shared(value);
    }
  }

  finish(): Packed {
    return { codes: this.codes.slice(0, this.length), text: this.text, shared: [...this.places.keys()] };
  }

  private string(tag: number, text: string): void {
    this.count(tag);
    this.count(text.length);
    this.text += text;
  }

  private cell({ text, spelling, undecodable }: Cell): void {
    if (!undecodable && spelling === text) this.string(BARE_CELL, text);
    else if (!undecodable && spelling.slice(1, -1) === text) this.string(QUOTED_CELL, spelling);
    else {
      this.string(OTHER_CELL, text);
      this.string(Number(undecodable), spelling);
    }
  }

  private number(value: number): void {
    if (Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0))) {
      this.count(COUNT);
      this.count(value);
    } else this.string(NUMBER, Object.is(value, -0) ? "-0" : String(value));
  }

  private decimal(tag: number, value: Decimal): void {
    this.string(tag, String(value.unscaled));
    this.count(value.scale);
  }
}

/** Reads what a `Packer` wrote, by the same calls in the same order. */
export class Unpacker {
  private code = 0;
  private offset = 0;

  constructor(private readonly packed: Packed) {}

  count(): number {
    const { codes } = this.packed;
    let count = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = codes[this.code++];
      if (byte < 128) return count + byte * weight;
      count += (byte - 128) * weight;
    }
  }

  shared(): unknown {
    return this.packed.shared[this.count()];
  }

  value(): unknown {
    switch (this.count()) {
      case ABSENT:
        return undefined;
      case NULL:
        return null;
      case BARE_CELL: {
        const text = this.string();
        return new Cell(text, text, false);
      }
      case QUOTED_CELL: {
        const spelling = this.string();
        return new Cell(spelling.slice(1, -1), spelling, false);
      }
      case OTHER_CELL: {
        const text = this.string();
        const undecodable = this.count() === 1;
        return new Cell(text, this.string(), undecodable);
      }
      case JSON_TEXT:
        return new Json(this.string());
      case STRING:
        return this.string();
      case COUNT:
        return this.count();
      case NUMBER:
        return Number(this.string());
      case BIGINT:
        return BigInt(this.string());
      case DECIMAL:
        return new Decimal(BigInt(this.string()), this.count());
      case EXACT:
        return new Exact(new Decimal(BigInt(this.string()), this.count()));
      case TYPED:
        return new Typed(this.shared() as DataType, this.value());
      case ARRAY: {
        const items: unknown[] = [];
        for (let left = this.count(); left > 0; left--) items.push(this.value());
        return items;
      }
      case MAP:
        return new Map(this.value() as [unknown, unknown][]);
      default: {
        // Bytes that were spilled lie in a block's memory, which is used again while a fill may still hold the value.
        const value = this.shared();
        return value instanceof Uint8Array ? new Uint8Array(value) : value;
      }
    }
  }

  private string(): string {
    const start = this.offset;
    this.offset += this.count();
    const text = this.packed.text.slice(start, this.offset);
    // A long slice keeps the whole text alive, for as long as a later fill holds it. Joining makes a copy.
    return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
  }
}
