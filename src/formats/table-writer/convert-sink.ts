import type { Code } from "../../codegen/code.js";
import type { SpanSink, SpanSource } from "../../codegen/spans/span-parts.js";
import { CONSTANT } from "../../fills/batch/cells.js";
import type { Plan } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Column, NullRule, Table } from "./description.js";
import { TableWriter } from "./table-writer.js";

/** How a sink finds the cells of a source's record by itself. An `input` is an index into `Plan.inputs`. */
export interface RecordCells {
  /** What the kernel takes as `first` and `end`, in the source's code. */
  readonly first: Code;
  readonly end: Code;
  /** -1 if this input lacks the column. */
  positionOf(input: number): number;
  nullRule(input: number): NullRule;
  /** The handle of a cell, null, or a value that has no handle. */
  read(input: number, first: number, end: number): Untyped;
}

export interface TableSource extends SpanSource {
  cells(): RecordCells;
}

/** How a format writes the plan's output columns. `spell` is its general routine for any value, null included. */
export interface TableFormat extends Omit<Table, "columns"> {
  readonly columns: readonly Pick<Column, "prefix" | "nullText" | "form">[];
  spell(value: Untyped, index: number): string;
}

/** Writes a source's records in another format. */
export function convertSink(
  { outputs }: Plan,
  source: TableSource,
  format: TableFormat,
): SpanSink<Uint8Array> {
  const { spans } = source.rules;
  const cells = source.cells();
  const columns = outputs.map(({ input, slot, written }, index): Column => {
    const column = format.columns[index];
    return written === "never" && input >= 0
      ? { ...column, slot: -1, position: cells.positionOf(input), nulls: cells.nullRule(input) }
      : { ...column, slot, position: -1 };
  });
  /** By column: the spellings of the constants and booleans that the kernel has left to JavaScript. */
  const known: Map<Untyped, string>[] = [];

  function spell(index: number, first: number, end: number): string {
    const held =
      columns[index].slot < 0 ? cells.read(outputs[index].input, first, end) : writer.valueOf(index);
    const recurs = typeof held === "number" ? spans.kindOf(held) === CONSTANT : typeof held === "boolean";
    if (!recurs) return format.spell(spans.load(held), index);
    const spellings = (known[index] ??= new Map());
    let spelling = spellings.get(held);
    if (spelling === undefined) spellings.set(held, (spelling = format.spell(spans.load(held), index)));
    return spelling;
  }

  const writer: TableWriter = new TableWriter(source.rules, { ...format, columns }, spell);
  spans.readsText = true;
  return {
    slots: writer.slotColumns.map(({ slot }) => slot),
    emit(context) {
      const { prologue, store, write } = writer.emit(context, cells.first, cells.end);
      return { prologue, write: [store, write], takesHandles: true };
    },
    open: (room) => spans.output.reset(room),
    finish() {
      spans.flush();
      return spans.output.bytes();
    },
  };
}
