import { isUtf8 } from "node:buffer";
import { asBadRecord } from "../../../core/errors.js";
import { SPELLED } from "../../../fills/batch/cells.js";
import { decodeLosslessly, encodeLosslessly } from "../../../kernel/lossless.js";
import type { Row } from "../../../plan/logical/plan.js";
import { Cell, type Untyped } from "../../../types/untyped/untyped.js";
import { isAscii, mixedEncodingError } from "../../foreign-text.js";
import type { Conversion } from "../../format.js";
import { type CsvReadSpec, type CsvWriteSpec, isAligned } from "../dialect.js";
import { NullTest } from "../read/cells.js";
import { endsInBlanks, RepeatedLine } from "../read/scanning/odd-lines.js";
import type { Window } from "../read/scanning/window.js";
import { alignTo } from "./alignment.js";
import { escapeFormulasIn, type FieldFormatter } from "./field-formatter.js";
import { formatterFor } from "./formatters.js";

export interface PatchColumn {
  /** Its place in the output. */
  readonly index: number;
  /** Its place in the input's records; -1 if they lack it. */
  readonly position: number;
  /** Where its value is; -1 if no statement writes it. */
  readonly slot: number;
  readonly nulls: NullTest;
}

function patchColumns({ plan, readSpec, positions }: Conversion<CsvReadSpec, CsvWriteSpec>): PatchColumn[] {
  const tests = new Map<string, NullTest>();
  return plan.outputs.map(({ input, slot, written }, index) => {
    const tokens = plan.inputs[input]?.tokens ?? [];
    const key = JSON.stringify(tokens);
    const nulls = tests.get(key) ?? new NullTest(readSpec.dialect, tokens, plan.strictNulls);
    tests.set(key, nulls);
    return { index, position: positions[input] ?? -1, slot: written === "never" ? -1 : slot, nulls };
  });
}

/** A cell that a short record lacks, and that need not be written unless a later one is. */
export const LACKING = -1;
const EMPTY = 0;
/** What has no handle, and must be written the general way. */
export const NO_HANDLE = -1;

/** Writes any record of a window: its own cells where they stand unchanged, and the program's values elsewhere. */
export class Patcher {
  readonly columns: readonly PatchColumn[];
  readonly formatter: FieldFormatter;
  readonly delimiter: number | Buffer;
  /** A new null without its padding. */
  readonly nullHandle: number;
  /** Whether both the input and the output are aligned text. */
  readonly aligns: boolean;
  /** Undefined unless the output has another header. */
  private readonly repeatedHeader: RepeatedLine | undefined;
  private readonly parts: (number | Buffer)[] = [];
  private readonly rewritesNulls: boolean;
  /** Whether a cell's bytes mean the same wherever in a record they stand. */
  readonly movable: boolean;
  /** The columns that statements write, if all the others can be copied as they stand. */
  readonly written?: readonly number[];

  constructor(
    private readonly window: Window,
    private readonly conversion: Conversion<CsvReadSpec, CsvWriteSpec>,
  ) {
    const { readSpec, writeSpec, options, plan } = conversion;
    const { delimiter, padded, comment } = writeSpec.dialect;
    this.columns = patchColumns(conversion);
    this.formatter = formatterFor(writeSpec.dialect, readSpec.dialect, options, plan.settings);
    this.delimiter = window.spans.constant(delimiter, Buffer.from(delimiter), true) ?? Buffer.from(delimiter);
    const nullText = this.formatter.writesNull(false) ? this.formatter.null(false) : undefined;
    this.nullHandle = nullText
      ? (window.spans.constant(nullText, encodeLosslessly(nullText), true) ?? NO_HANDLE)
      : nullText === ""
        ? EMPTY
        : NO_HANDLE;
    this.aligns = isAligned(writeSpec.dialect);
    this.repeatedHeader =
      readSpec.header === undefined || readSpec.header === writeSpec.header
        ? undefined
        : new RepeatedLine(readSpec.header);
    this.rewritesNulls = options.nullAs !== undefined;
    this.movable = this.formatter.verbatim && !padded && comment === undefined;
    const { columns } = this;
    const inPlace = columns.length === readSpec.width && columns.every(({ position }, at) => position === at);
    if (inPlace && columns.length > 1 && this.movable && !this.rewritesNulls)
      this.written = columns.flatMap(({ slot }, index) => (slot < 0 ? [] : [index]));
  }

  /** Writes the record whose cells are the handles from `first` up to `end`. If it throws, nothing is written. */
  record(first: number, end: number, row: Row): void {
    const { columns, parts, window } = this;
    const { spans } = window;
    const { words } = spans;
    if (this.written && end - first >= columns.length) return this.patch(this.written, first, end, row);
    let count = 0;
    for (let index = 0; index < columns.length; index++) {
      parts[index] = this.part(index, first, end, row[columns[index].slot]);
      if (parts[index] !== LACKING) count = index + 1;
    }
    // A short record must not shrink to a blank line, which would be no record.
    if (count < 2 && columns.length > 1 && (count === 0 || this.isBlank(parts[0]))) count = 2;
    for (let index = 0; index < count; index++)
      if (parts[index] === LACKING) parts[index] = this.newNull(index, LACKING);
    const cellsEnd = this.cellsEnd(end);
    const named = count;
    for (let handle = first + this.conversion.readSpec.width; handle < cellsEnd; handle++)
      parts[count++] = this.unmoved(handle, false);

    for (let index = 0; index < count; index++) {
      // Copying the input's own delimiter lets neighbouring spans merge into one.
      const part = parts[index];
      const adjoins = this.movable && typeof part === "number" && part > first && part < end;
      if (index > 0 && adjoins) spans.copy(words[part], words[part] + 1);
      else if (index > 0)
        this.writeDelimiter(index < named ? this.ownCell(index, first, end) : LACKING, first);
      if (part !== EMPTY) spans.write(part);
    }
    if (this.aligns && cellsEnd < end) spans.copy(words[cellsEnd] + Number(cellsEnd === first), words[end]);
    // A last record that would be no bytes at all is given a line end.
    const [only] = parts;
    const vanishes =
      count === 1 && typeof only === "number" && (only === EMPTY || words[only] + 1 === words[only + 1]);
    spans.copy(words[end], Math.min(words[window.after(end)] + 1, vanishes ? Infinity : window.limit));
  }

  /** Passes on a line that is no record. One that repeats the input's header becomes the output's. */
  passLine(first: number, end: number): void {
    const { spans, limit } = this.window;
    const [start, lineEnd] = [spans.words[first] + 1, spans.words[end]];
    // In a table of one column, a blank line would be a null.
    if (this.columns.length === 1 && decodeLosslessly(spans.bytes, start, lineEnd).trim() === "") return;
    const stop = Math.min(spans.words[this.window.after(end)] + 1, limit);
    const { options, writeSpec } = this.conversion;
    if (this.repeatedHeader?.isAt(spans.bytes, start, lineEnd)) {
      if (writeSpec.header === undefined) return;
      spans.write(encodeLosslessly(writeSpec.header));
      return spans.copy(lineEnd, stop);
    }
    if (!options.escapeFormulas) return spans.copy(start, stop);
    spans.write(
      encodeLosslessly(escapeFormulasIn(decodeLosslessly(spans.bytes, start, stop), writeSpec.dialect)),
    );
  }

  /** What to write for a value that is not null: a handle if possible. */
  spell(value: Untyped, isFirst: boolean, first: number, end: number, own = LACKING): number | Buffer {
    const { spans } = this.window;
    const spelling = this.inPlaceOf(own, this.formatter.value(value, isFirst));
    const handle = spans.stash(spelling);
    if (handle !== undefined) return handle;
    const foreign = !(value instanceof Cell) && !isAscii(spelling);
    if (foreign && !isUtf8(spans.bytes.subarray(spans.words[first] + 1, spans.words[end])))
      throw mixedEncodingError(spelling);
    return encodeLosslessly(spelling);
  }

  private patch(written: readonly number[], first: number, end: number, row: Row): void {
    const { parts, window } = this;
    const { spans } = window;
    const { words } = spans;
    for (const index of written) parts[index] = this.part(index, first, end, row[this.columns[index].slot]);
    let from = words[first] + 1;
    for (const index of written) {
      if (parts[index] === first + index) continue;
      spans.copy(from, words[first + index] + 1);
      spans.write(parts[index]);
      from = words[first + index + 1];
    }
    spans.copy(from, Math.min(words[window.after(end)] + 1, window.limit));
  }

  /** What to write for a column, given what its slot holds. */
  part(index: number, first: number, end: number, held: Untyped): number | Buffer {
    const { position, slot, nulls } = this.columns[index];
    const { spans } = this.window;
    const own = this.ownCell(index, first, end);
    const value = slot < 0 ? own : held;
    const isFirst = index === 0;
    if (slot < 0 && !this.rewritesNulls && own !== LACKING) return this.unmoved(own, isFirst, position);
    const wasNull = own === LACKING || nulls.matches(spans.bytes, spans.words[own] + 1, spans.words[own + 1]);
    if (slot < 0 ? wasNull : value === null || value === undefined) {
      if (this.rewritesNulls || position < 0 || !wasNull) return this.newNull(index, own);
      return own === LACKING ? LACKING : this.unmoved(own, isFirst, position);
    }
    if (value === own) return this.unmoved(own, isFirst, position);
    // A computed value may be the very text that nulls are written as.
    if (typeof value === "number" && this.movable && (!this.rewritesNulls || spans.kindOf(value) === SPELLED))
      return value;
    const loaded = spans.load(value);
    const unchanged =
      own !== LACKING && loaded instanceof Cell && this.window.isSpelled(own, loaded.spelling);
    return unchanged ? this.unmoved(own, isFirst, position) : this.spell(loaded, isFirst, first, end, own);
  }

  /** The same as a handle, for generated code, which leaves it to `record` to throw. */
  handleOf(index: number, first: number, end: number, held: Untyped): number {
    try {
      const part = this.part(index, first, end, held);
      return typeof part === "number" ? part : NO_HANDLE;
    } catch (error) {
      asBadRecord(error);
      return NO_HANDLE;
    }
  }

  /** What to write for a null in a column whose cell, `own`, is not kept. */
  newNull(index: number, own: number): number | Buffer {
    return this.stash(this.inPlaceOf(own, this.formatter.null(index === 0)));
  }

  /** The handle of the record's cell in a column of the output. */
  ownCell(index: number, first: number, end: number): number {
    const { position } = this.columns[index];
    return position >= 0 && first + position < this.cellsEnd(end) ? first + position : LACKING;
  }

  /** Writes what stands before a cell. In aligned text that may be a tab. */
  writeDelimiter(own: number, first: number): void {
    const { spans } = this.window;
    if (this.aligns && own > first) spans.copy(spans.words[own], spans.words[own] + 1);
    else spans.write(this.delimiter);
  }

  private cellsEnd(end: number): number {
    return isAligned(this.window.dialect) && endsInBlanks(this.window.spans, end) ? end - 1 : end;
  }

  private inPlaceOf(own: number, spelling: string): string {
    if (!this.aligns || own === LACKING) return spelling;
    const { bytes, words } = this.window.spans;
    return alignTo(spelling, this.window.cell(own).spelling, String.fromCharCode(bytes[words[own]]));
  }

  /** What to write for a cell of the input that stays in its column. */
  unmoved(handle: number, isFirst: boolean, position = 1): number | Buffer {
    const { formatter } = this;
    const stays = isFirst === (position === 0);
    if (this.movable || (formatter.verbatim && stays)) return handle;
    const cell = this.window.cell(handle);
    return this.stash(
      stays || this.aligns ? formatter.unmoved(cell, isFirst) : formatter.cell(cell, isFirst),
    );
  }

  private stash(spelling: string): number | Buffer {
    return spelling === "" ? EMPTY : (this.window.spans.stash(spelling) ?? encodeLosslessly(spelling));
  }

  private isBlank(part: number | Buffer): boolean {
    const { bytes, words } = this.window.spans;
    return (
      typeof part === "number" &&
      (part <= EMPTY || bytes.toString("latin1", words[part] + 1, words[part + 1]).trim() === "")
    );
  }
}
