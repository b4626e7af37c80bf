import { type Code, js, type Piece } from "../../../codegen/code.js";
import type { LoopContext, SinkCode, SpanSink } from "../../../codegen/spans/span-parts.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import { FLUSH_AT } from "../../../kernel/span-memory.js";
import type { CsvConversion } from "../dialect.js";
import { CsvSource } from "../read/source.js";
import type { CsvKernel } from "../read/scanning/window.js";
import { type Branchless, branchless, withoutBranches } from "./branchless.js";
import { branching, type CellCode, isPatchable, optimistic, padding, patches } from "./patch-code.js";
import { Patcher } from "./patcher.js";
import { csvRewriteSink } from "./rewrite-sink.js";

/**
 * Writes CSV over the CSV that it came from. The input runs on from `from`, and is broken only where a record
 * changes. A plain record is patched by generated code, and any other by the `Patcher`.
 */
export function csvPatchSink(conversion: CsvConversion, source: CsvSource): SpanSink<Uint8Array> {
  const { window } = source;
  const { spans } = window;
  const patcher = new Patcher(window, conversion);
  if (!isPatchable(conversion, patcher)) return csvRewriteSink(conversion, source, patcher);
  const written = patcher.columns.filter(({ slot }) => slot >= 0);
  let quick: Branchless | undefined;

  function emit(context: LoopContext): SinkCode {
    const { unit, slots } = context;
    const [memory, general] = [spans, patcher].map((value) => unit.refer(value));
    /** Runs code that lists copies by itself, after the input up to this record. */
    const aside = (code: Piece): Code => js`${memory}.nextCopy = next;
${memory}.copy(from, words[first] + 1);
from = words[following] + 1;
try { ${code} } finally { next = ${memory}.nextCopy; }`;
    const spell = slots.each(
      written,
      ({ held }) => js`if (${held} !== null && typeof ${held} !== "number") {
  const spelled = ${general}.spell(${held}, false, first, end);
  if (typeof spelled !== "number") break inline;
  ${held} = spelled;
}`,
    );
    const attempt = (
      cells: CellCode,
      otherwise: Code,
    ): Code => js`for (const nextBefore = next, fromBefore = from; ; ) {
attempt: {\n${patches(conversion, patcher, slots, cells)}\nbreak patched;\n}
next = nextBefore;
from = fromBefore;
${otherwise}
}`;
    const { alignCell, padCell } = spans.kernel as CsvKernel;
    const inline = window.dialect.padded
      ? attempt(
          padding(patcher, unit.refer(patcher.aligns ? alignCell : padCell), general),
          js`break inline;`,
        )
      : slots.wide
        ? attempt(optimistic(patcher), spell)
        : js`${spell}\n${patches(conversion, patcher, slots, branching(patcher))}\nbreak patched;`;
    const generally = js`${slots.toRow(written.map(({ slot }) => slot))}\n${aside(js`${general}.record(first, end, row);`)}`;
    const way = (quick = window.dialect.padded
      ? undefined
      : branchless(
          conversion,
          source,
          patches(conversion, patcher, slots, withoutBranches(patcher)),
          context,
        ));
    return {
      prologue: js`let from = ${INPUT}, next = ${memory}.nextCopy;`,
      enter: (
        done,
      ) => js`if (next > ${FLUSH_AT}) { ${memory}.nextCopy = next; ${memory}.flush(); next = ${memory}.nextCopy; }
${way ? js`if (${way.test}) {\n${way.code}\n${done}\n}` : []}`,
      write: js`patched: {\ninline: if (plain) {\n${inline}\n}\n${generally}\n}`,
      drop: aside([]),
      passLine: aside(js`${general}.passLine(first, end);`),
      epilogue: js`${memory}.nextCopy = next;\nif (!stopped) ${memory}.copy(from, ${unit.refer(window)}.limit);`,
    };
  }

  return {
    slots: written.map(({ slot }) => slot),
    copiesInput: patcher.written !== undefined,
    emit,
    open: (room) => spans.output.reset(room),
    prepare: () => quick?.prepare(),
    finish() {
      spans.flush();
      return spans.output.bytes();
    },
  };
}
