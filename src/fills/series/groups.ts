import { type DataType, isComplex, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { CellText } from "../batch/cell-text.js";
import { ABSENT, Cells, type CellSyntax, SPELLED } from "../batch/cells.js";
import { KeyTable } from "./key-table.js";

/** Untyped values are the same when their text is, and typed ones when their value is. */
function keyReader(type: DataType, settings: Settings): (value: Untyped) => string {
  // A date format may leave out what tells two values apart.
  const lossless = { ...settings, dateFormat: undefined, timestampFormat: undefined };
  if (type.kind === "untyped" || type.kind === "void")
    return (value) => looseTextOf(value, value instanceof Date ? lossless : settings);
  const read = columnReader(type, settings);
  if (type.kind !== "binary" && !isComplex(type)) return (value) => String(read(value));
  return (value) => looseTextOf(toUntyped(read(value), type), lossless);
}

/** The text as UTF-8, in which a stray byte stands for itself again, as it does in the input. */
function bytesOf(text: string): Uint8Array {
  if (text.isWellFormed()) return new TextEncoder().encode(text);
  return Uint8Array.from(
    [...text].flatMap((char) => {
      const code = char.charCodeAt(0);
      if (char.isWellFormed()) return [...bytesOf(char)];
      return code >= 0xdc80 && code <= 0xdcff ? code & 0xff : [0xff, 0xff, code >> 8, code & 0xff];
    }),
  );
}

const NULL_KEY = -1;

interface KeyPart {
  /** Its place among a record's cells. */
  place: number;
  /** Whether the cell's text is its key. */
  readonly isText: boolean;
  readonly read: (value: Untyped) => string;
}

/** Numbers the distinct keys that some of a record's cells make, from 0, in order of first appearance. */
export class Groups {
  count = 0;
  private readonly parts: readonly KeyPart[];
  private readonly keys = new KeyTable();
  /** Spellings that must be decoded to be compared are remembered, so that each is decoded once. */
  private spellings = new KeyTable();
  private syntax?: CellSyntax;
  private readonly text = new CellText();

  constructor(columns: readonly { place: number; type: DataType }[], settings: Settings) {
    this.parts = columns.map(({ place, type }) => ({
      place,
      isText: isUntyped(type) || type.kind === "string",
      read: keyReader(type, settings),
    }));
  }

  /** Says where the key's cells stand from now on. */
  moveTo(places: readonly number[]): void {
    this.parts.forEach((part, index) => (part.place = places[index]));
  }

  /** The number of the record whose cells start at `offset`. A new key gets the next one. */
  find(cells: Cells, offset: number): number {
    const { parts, keys, text } = this;
    if (parts.length === 0) {
      this.count = 1;
      return 0;
    }
    keys.clear();
    for (let part = 0; part < parts.length; part++) {
      const cell = offset + parts[part].place;
      if (cells.kind(cell) <= ABSENT) keys.addWord(NULL_KEY);
      else if (parts[part].isText && text.view(cells, cell)) keys.addBytes(text.bytes, text.start, text.end);
      else return this.findBySpelling(cells, offset);
    }
    return this.numberKey();
  }

  private findBySpelling(cells: Cells, offset: number): number {
    if (cells.syntax !== this.syntax) this.spellings = new KeyTable();
    this.syntax = cells.syntax;
    const { spellings } = this;
    spellings.clear();
    for (const { place } of this.parts) {
      const cell = offset + place;
      if (cells.kind(cell) <= ABSENT) spellings.addWord(NULL_KEY);
      else if (cells.kind(cell) < SPELLED) return this.findByValue(cells, offset);
      else spellings.addBytes(cells.bytes, cells.start(cell), cells.end(cell));
    }
    const known = spellings.find();
    return known >= 0 ? known : spellings.insert(this.findByValue(cells, offset));
  }

  private findByValue(cells: Cells, offset: number): number {
    const { keys, text } = this;
    keys.clear();
    for (const { place, read } of this.parts) {
      if (cells.kind(offset + place) <= ABSENT) {
        keys.addWord(NULL_KEY);
        continue;
      }
      const key = read(cells.get(offset + place));
      if (text.viewString(key, false)) keys.addBytes(text.bytes, text.start, text.end);
      else {
        const bytes = bytesOf(key);
        keys.addBytes(bytes, 0, bytes.length);
      }
    }
    return this.numberKey();
  }

  private numberKey(): number {
    const known = this.keys.find();
    return known >= 0 ? known : this.keys.insert(this.count++);
  }
}
