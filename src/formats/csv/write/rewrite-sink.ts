import { handleName, nullMask } from "../../../codegen/spans/branchless.js";
import { js } from "../../../codegen/code.js";
import type { LoopContext, SinkCode, SpanSink } from "../../../codegen/spans/span-parts.js";
import type { Row } from "../../../plan/logical/plan.js";
import type { Column } from "../../table-writer/description.js";
import { TableWriter } from "../../table-writer/table-writer.js";
import { type CsvConversion, isAligned } from "../dialect.js";
import type { CsvSource } from "../read/source.js";
import type { CsvKernel } from "../read/scanning/window.js";
import { asRead, type Branchless, branchless } from "./branchless.js";
import { LACKING, type Patcher } from "./patcher.js";
import { csvTable } from "./table.js";

/** Writes CSV from CSV cell by cell, for when any cell may move or be spelled anew. */
export function csvRewriteSink(
  conversion: CsvConversion,
  source: CsvSource,
  patcher: Patcher,
): SpanSink<Uint8Array> {
  const { plan, readSpec, writeSpec, options } = conversion;
  const { window } = source;
  const { spans } = window;
  const { width, spare } = readSpec;
  const keepsNulls = options.nullAs === undefined;
  const format = csvTable(conversion);
  const cells = source.cells();
  const named = patcher.columns.length;
  const columns: Column[] = patcher.columns.map(({ position, slot }, index) => ({
    ...format.columns[index],
    // In aligned text, each cell is written with the blank that stands before it.
    ...(patcher.aligns && { prefix: "" }),
    position,
    slot,
    nulls: keepsNulls || slot >= 0 ? undefined : cells.nullRule(plan.outputs[index].input),
  }));
  for (let position = width; position < width + spare; position++)
    columns.push({ position, slot: -1, prefix: writeSpec.dialect.delimiter, nullText: "" });

  function spell(index: number, first: number, end: number): number | Buffer {
    if (index >= named) return patcher.unmoved(first + columns[index].position, false);
    const part = patcher.part(index, first, end, writer.valueOf(index));
    if (patcher.aligns && index > 0) patcher.writeDelimiter(patcher.ownCell(index, first, end), first);
    spans.gather();
    return part === LACKING ? patcher.newNull(index, LACKING) : part;
  }
  const writer: TableWriter = new TableWriter(source.rules, { ...format, columns }, spell, keepsNulls);
  const onlyMoves =
    patcher.movable && keepsNulls && spare === 0 && named > 1 && readSpec.dialect.name === undefined;
  const row: Row = [];
  let quick: Branchless | undefined;

  /** A record that is short, long or the last. A short one is padded only as far as a write needs. */
  function writeIrregular(first: number, end: number): void {
    const found = end - first;
    let count = named + Math.max(found - width, 0);
    while (
      keepsNulls &&
      count > 0 &&
      columns[count - 1]?.position >= found &&
      writer.valueOf(count - 1) === null
    )
      count--;
    if (count > 1 && count <= columns.length && spans.words[end] < window.limit && !isAligned(window.dialect))
      return writer.write(count, first, end);
    for (const { slot, index } of writer.slotColumns) row[slot] = writer.valueOf(index);
    patcher.record(first, end, row);
    spans.gather();
  }

  function emit(context: LoopContext): SinkCode {
    const { unit, reads } = context;
    const { prologue, store, write: checked } = writer.emit(context, cells.first, cells.end);
    const move = unit.refer((spans.kernel as CsvKernel).moveCells);
    const write = onlyMoves ? js`if (${move}(table, ${named}, first, end) === 0) {\n${checked}\n}` : checked;
    const choices = writer.slotColumns.map(({ slot, word, keptNull }) => {
      const kept = reads.has(slot)
        ? js` | (${keptNull} & ${nullMask(js`(${handleName(slot)} | ${asRead(slot)})`)})`
        : [];
      return js`words[tableWord + ${word}] = ${handleName(slot)}${kept};`;
    });
    // Blanks at the end of a line of aligned text stay there.
    const isEnded = patcher.aligns
      ? js`words[end] < limit && end - first === ${width}`
      : js`words[end] < limit`;
    const way = (quick = branchless(conversion, source, choices, context));
    return {
      prologue: [prologue, js`const limit = ${unit.refer(window)}.limit;`],
      enter: (done) => (way ? js`if (${way.test} && ${isEnded}) {\n${way.code}\n${write}\n${done}\n}` : []),
      write: [
        store,
        js`if (plain && ${isEnded}) {\n${write}\n} else ${unit.refer(writeIrregular)}(first, end);`,
      ],
      passLine: js`${unit.refer(patcher)}.passLine(first, end);\n${unit.refer(spans)}.gather();`,
    };
  }

  return {
    slots: writer.slotColumns.map(({ slot }) => slot),
    emit,
    open: (room) => spans.output.reset(room),
    prepare: () => quick?.prepare(),
    finish() {
      spans.flush();
      return spans.output.bytes();
    },
  };
}
