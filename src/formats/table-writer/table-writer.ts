import { type Code, js } from "../../codegen/code.js";
import type { ColumnCode } from "../../codegen/slots.js";
import type { LoopContext } from "../../codegen/spans/span-parts.js";
import type { SpanRules } from "../../codegen/spans/span-target.js";
import { OUTPUT } from "../../kernel/assembly/layout.js";
import type { SpanKernel } from "../../kernel/kernel.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import * as layout from "./assembly/layout.js";
import { describe, type Table } from "./description.js";

/** See assembly/records.ts. */
interface TableKernel extends SpanKernel {
  writeRecord(table: number, index: number, count: number, first: number, end: number): number;
}

/** Spells a column's value in the record that lies between `first` and `end`: as text, as bytes or as a handle. */
export type CellSpeller = (index: number, first: number, end: number) => string | Buffer | number;

/** A column whose value generated code gives. */
export interface SlotColumn {
  readonly slot: number;
  /** The word for its handle, counted from the start of the description. */
  readonly word: number;
  readonly index: number;
  /** The handle for a null that was null in the input too. */
  readonly keptNull: number;
}

const wordOf = (index: number): number => (layout.COLUMNS + index * layout.COLUMN_SIZE + layout.HANDLE) >> 2;

/**
 * Writes records cell by cell. The kernel does so from a description of the columns, and leaves the cells that it
 * is not sure of to `spell`. A column that no statement writes needs no code.
 */
export class TableWriter {
  readonly slotColumns: readonly SlotColumn[];
  /** By column: its value, if that is neither null nor a handle. */
  private readonly values: Untyped[];
  private readonly spans: SpanMemory;
  private readonly offset: number;
  private readonly routine: TableKernel["writeRecord"];

  /** With `keepsNulls`, a cell that was null and still is keeps its spelling. */
  constructor(
    { spans }: SpanRules,
    private readonly table: Table,
    private readonly spell: CellSpeller,
    keepsNulls = false,
  ) {
    this.spans = spans;
    this.offset = spans.keep(describe(table, spans.syntax));
    this.routine = (spans.kernel as TableKernel).writeRecord;
    this.values = table.columns.map(() => null);
    this.slotColumns = table.columns.flatMap(({ slot, position }, index) =>
      slot < 0
        ? []
        : { slot, index, word: wordOf(index), keptNull: keepsNulls && position >= 0 ? layout.OWN : 0 },
    );
  }

  get address(): number {
    return this.spans.kept + this.offset;
  }

  /** `store` hands over the values of the slots, and `write` then writes the record. */
  emit({ unit, slots }: LoopContext, first: Code, end: Code): { prologue: Code; store: Code; write: Code } {
    const [writer, values, routine] = [this, this.values, this.routine].map((value) => unit.refer(value));
    const count = this.table.columns.length;
    const store = ({ held, initial, field }: ColumnCode<SlotColumn>): Code =>
      js`words[tableWord + ${field("word")}] = typeof ${held} === "number" ? ${held}
  : ${held} == null ? (${initial} === null ? ${field("keptNull")} : 0) : (${values}[${field("index")}] = ${held}, ${layout.NO_HANDLE});`;
    return {
      prologue: js`const table = ${writer}.address, tableWord = table >> 2;`,
      store: slots.each(this.slotColumns, store),
      write: js`cell = ${routine}(table, 0, ${count}, ${first}, ${end});
if (cell >= 0) ${writer}.finish(cell, ${count}, ${first}, ${end});`,
    };
  }

  /** What generated code last stored for a column that has a slot. */
  valueOf(index: number): Untyped {
    const handle = this.spans.words[(this.address >> 2) + wordOf(index)];
    return handle > 0 ? handle : handle === layout.NO_HANDLE ? this.values[index] : null;
  }

  /** Writes a record that has only the first `count` columns. */
  write(count: number, first: number, end: number): void {
    const index = this.routine(this.address, 0, count, first, end);
    if (index >= 0) this.finish(index, count, first, end);
  }

  /** Goes on with a record from the column at which the kernel stopped. If it throws, nothing of it is written. */
  finish(from: number, count: number, first: number, end: number): void {
    const { spans, address } = this;
    const before = spans.output.length + spans.words[(address + layout.RECORD_START) >> 2] - OUTPUT;
    try {
      for (let index = from; index >= 0; index = this.routine(address, index, count, first, end)) {
        if (index === count) spans.flush();
        else {
          const spelling = this.spell(index, first, end);
          spans.append(this.table.columns[index++].prefix);
          spans.append(spelling);
        }
      }
    } catch (error) {
      spans.flush();
      spans.output.length = before;
      throw error;
    }
  }
}
