import { type RowBatch, createBatch, reject } from "../../../codegen/row-batch.js";
import type { Row } from "../../../plan/logical/plan.js";
import { asBadRecord } from "../../../core/errors.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import type { Block, Conversion, Decoder } from "../../format.js";
import { NullTest } from "./cells.js";
import type { CsvReadSpec } from "../dialect.js";
import { type CsvBlockInfo, locator } from "./block-info.js";
import { RecordValidator } from "./scanning/record-validator.js";
import { Window } from "./scanning/window.js";

export function csvDecoder(conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">): Decoder<CsvBlockInfo> {
  const { plan, readSpec, positions } = conversion;
  const window = new Window(readSpec);
  const validator = new RecordValidator(conversion, conversion.patched ?? false);
  const columns = plan.inputs.flatMap(({ slot, tokens }, input) =>
    slot < 0
      ? []
      : [
          {
            slot,
            position: positions[input],
            nulls: new NullTest(readSpec.dialect, tokens, plan.strictNulls),
          },
        ],
  );

  function readRow(first: number, end: number): Row {
    const { bytes, words } = window.spans;
    const row: Row = new Array(plan.slotCount);
    for (const { slot, position, nulls } of columns) {
      const cell = first + position;
      row[slot] =
        position < 0 || cell >= end || nulls.matches(bytes, words[cell] + 1, words[cell + 1])
          ? null
          : window.cell(cell);
    }
    return row;
  }

  function decode(block: Block): RowBatch<CsvBlockInfo> {
    const batch = createBatch([], undefined);
    const { rows } = batch;
    const extents: number[] = [];
    validator.open(block.bytes);
    for (window.open(block.bytes); window.advance();) {
      const { words } = window.spans;
      for (let record = window.firstRecord, first = window.firstCell; record < window.endRecord; record++) {
        const end = Math.abs(words[record]);
        const size = words[end] - words[first];
        const plain =
          words[record] - first === validator.cells && size !== validator.cells && size <= validator.longest;
        try {
          if (plain || validator.admit(window.spans, first, words[record])) rows.push(readRow(first, end));
        } catch (error) {
          reject(batch, rows.length, asBadRecord(error));
        }
        const base = window.offset - INPUT;
        if (extents.length < rows.length * 2) extents.push(base + words[first] + 1, base + words[end]);
        first = window.after(end);
      }
    }
    const origin = {
      bytes: Buffer.from(block.bytes),
      extents: Int32Array.from(extents),
      lines: window.line,
      noteCounts: validator.noteCounts,
    };
    return { ...batch, origin };
  }

  return { decode, ...locator() };
}
