import { isAscii, isUtf8 } from "node:buffer";
import { dataError, type NullfixError, withDetails } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import { ABSENT } from "../../fills/batch/cells.js";
import type { LoadedTable } from "../../fills/lookup/lookups.js";
import { explainSize, LookupTable } from "../../fills/lookup/table.js";
import { isAscii as isAsciiText } from "../../formats/foreign-text.js";
import type { Block, Decoder } from "../../formats/format.js";
import { FORMATS } from "../../formats/registry.js";
import type { Input } from "../../io/read/inputs.js";
import type { Statement } from "../../language/syntax.js";
import { usableColumns } from "../../plan/logical/statements/fill-lookup.js";
import { DEFAULT_SETTINGS } from "../../types/settings.js";
import { isUndecodable, looseTextOf } from "../../types/untyped/text.js";
import type { JobOptions } from "../options.js";
import { Binder, type Partition } from "../partitions/binder.js";
import { reusedMemory, withLocation } from "../partitions/open.js";
import { conversionOf, physicalPlanOf } from "../passes/capabilities.js";
import { type CellsResult, PassLoops } from "../passes/loop-task.js";

const LINE_FEED = 0x0a;

/** For each record of a block, how many of its lines come before that record. */
function linesIn(
  block: Block,
  { batch, lines }: CellsResult,
  { content, format }: Partition,
  decoder: () => Decoder,
): (record: number) => number {
  const isLineByLine =
    lines === batch.offsets.length && content.format !== "json" && block.bytes.at(-1) === LINE_FEED;
  if (format.isColumnar || isLineByLine) return (record) => record;
  const { origin } = decoder().decode(block);
  return (record) => decoder().lineOf(origin, record);
}

/** Adds the records of one file, whose columns have these slots in its plan. */
async function readPartition(
  binder: Binder,
  partition: Partition,
  slots: readonly number[],
  table: LookupTable,
): Promise<void> {
  const { format, reader, input } = partition;
  const conversion = conversionOf(binder, partition);
  // The pass that would find the types of these columns gives just their cells.
  const [pass] = physicalPlanOf(binder, partition, { inference: { slots } }).passes;
  const loops = new PassLoops(pass, conversion, format, undefined, false);
  let decoder: Decoder | undefined;
  let line = reader.firstLine;
  try {
    for await (const block of reader.blocks(reusedMemory(pass.blockSize))) {
      const result = loops.run({ ...block, stage: 0 }) as CellsResult;
      const { cells, offsets, findings } = result.batch as CellBatch;
      const lineOf = linesIn(block, result, partition, () => (decoder ??= format.decoder(conversion)));
      const [fault] = findings.faults.toSorted((a, b) => a.index - b.index);
      if (fault) throw inTable(withDetails(fault.error, { line: line + lineOf(fault.index) }), table.name);
      for (let record = 0; record < offsets.length; record++)
        if (offsets[record] !== GONE) table.add(cells, offsets[record], input.name, line + lineOf(record));
      line += result.lines;
    }
  } catch (error) {
    throw withLocation(explainSize(error, table.name), input.name, line);
  }
}

/** The usual remedies are flags, which do not apply to a table. */
const inTable = ({ code, message, line }: NullfixError, name: string): NullfixError =>
  dataError(code, `The lookup table ${printName(name)} has a bad record. ${message}`, {
    line,
    hint: "Mend it. If the table needs flags to be read, convert it first: nullfix '' TABLE FLAGS -o table.parquet",
  });

/** One of the table's texts that is not ASCII. It throws for one that is not UTF-8. */
export function findForeignText(table: LookupTable): string | undefined {
  const { cells, count, columns, name } = table;
  const bytes = cells.bytes.subarray(0, cells.size);
  const hasOnlyBytes = cells.objects.length === 0 && !cells.syntax.typed;
  if (hasOnlyBytes && isAscii(bytes)) return undefined;
  const isKnownValid = hasOnlyBytes && isUtf8(bytes);
  let foreign: string | undefined;
  for (let cell = 0; cell < count * columns.length && !(isKnownValid && foreign); cell++) {
    if (cells.kind(cell) <= ABSENT) continue;
    const value = cells.get(cell);
    if (isUndecodable(value)) {
      throw dataError("UNDECODABLE_TEXT", `The lookup table ${printName(name)} has text that is not UTF-8.`, {
        ...table.placeOf(Math.floor(cell / columns.length)),
        hint: "Convert it first: nullfix '' TABLE --encoding windows-1252 --out-encoding utf-8 -o table.csv",
      });
    }
    const text = foreign ?? looseTextOf(value, DEFAULT_SETTINGS);
    if (!isAsciiText(text)) foreign = text;
  }
  return foreign;
}

/** Reads a table from its files, in a dialect of its own. Of the run's options, only those for nulls apply. */
export async function readTable(
  name: string,
  inputs: readonly Input[],
  statements: readonly Statement[],
  { null: tokens, strictNulls, engine, maxRecordSize, blockSize, signal, onNote }: JobOptions,
): Promise<LoadedTable> {
  const options = { null: tokens, strictNulls, engine, maxRecordSize, blockSize, onNote, to: "csv" } as const;
  const binder = await Binder.create({ program: [], inputs, options, count: false }, { readAll: true });
  try {
    await binder.start();
    const { plan, layout, content } = binder.firstPartition;
    const opaque = layout.kind === "table" ? layout.columns.map((column) => column.opaque) : [];
    const readable = plan.inputs.filter((_, at) => opaque[at] === undefined);
    const used = usableColumns(statements, name, readable);
    const table = new LookupTable(name, used);
    const slots = used.map(({ slot }) => slot);
    for (const input of inputs) {
      signal?.throwIfAborted();
      const partition = await binder.open(input);
      if (partition.reader.layout && slots.length > 0) await readPartition(binder, partition, slots, table);
      await partition.close();
    }
    const columns = readable.map(({ name, type }) => ({ name, type }));
    const loose = FORMATS[content.format].family !== "json";
    return {
      table,
      schema: {
        columns: columns.length > 0 ? columns : undefined,
        loose,
        foreignText: findForeignText(table),
      },
    };
  } finally {
    await binder.close();
  }
}
