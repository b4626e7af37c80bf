import { type RowBatch, reject } from "../../../codegen/row-batch.js";
import { asBadRecord } from "../../../core/errors.js";
import { Json, type Untyped } from "../../../types/untyped/untyped.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import { type ByteList, markAscii } from "../../../kernel/byte-list.js";
import type { Conversion, Encoder, BlockInfo } from "../../format.js";
import { listingEncoder, stopOf } from "../../write-rows.js";
import { type CsvReadSpec, type CsvWriteSpec, LF } from "../dialect.js";
import type { CsvBlockInfo } from "../read/block-info.js";
import { Patcher } from "./patcher.js";
import { FieldFormatter } from "./field-formatter.js";
import { Window } from "../read/window.js";

const JSON_QUOTE = 0x22;

/** Writes rows over the CSV that they came from, which it indexes again. */
export function patchingEncoder(conversion: Conversion<CsvReadSpec, CsvWriteSpec>): Encoder {
  const window = new Window(conversion.readSpec.dialect);
  const patcher = new Patcher(window, conversion);
  const { spans } = window;

  function patch(batch: RowBatch<BlockInfo>, stop: boolean): void {
    const { bytes, extents } = batch.origin as CsvBlockInfo;
    const last = stopOf(batch, stop);
    let index = 0;
    for (window.open(bytes); window.advance();) {
      for (let record = window.firstRecord, first = window.firstCell; record < window.endRecord; record++) {
        const end = Math.abs(spans.words[record]);
        if (window.offset - INPUT + spans.words[first] + 1 !== extents[index * 2]) {
          patcher.passLine(first, end);
        } else {
          if (index === last) return;
          const row = batch.rows[index++];
          try {
            if (row !== null) patcher.record(first, end, row);
          } catch (error) {
            reject(batch, index - 1, asBadRecord(error));
            if (stop) return;
          }
        }
        first = window.after(end);
      }
    }
  }

  return {
    encode(batch, stop) {
      spans.output.reset();
      patch(batch, stop);
      spans.flush();
      return spans.output.bytes();
    },
  };
}

/** Writes rows that came from another format. */
export function convertingEncoder({
  plan,
  writeSpec: { dialect },
  options,
}: Conversion<CsvReadSpec, CsvWriteSpec>): Encoder {
  const formatter = new FieldFormatter(dialect, dialect, options, plan.settings);
  const { delimiter, quote, comment = "" } = dialect;
  const slots = plan.outputs.map(({ slot }) => slot);
  const copies =
    !dialect.padded && options.nullAs === undefined && !options.escapeFormulas && !plan.settings.decimalComma;
  const special = markAscii((char) => `${delimiter}${quote}${comment}\r\n\\`.includes(char));

  /** Adds a value that is written as its own characters, and says whether it is one. */
  function appendBare(list: ByteList, value: Untyped): boolean {
    const text = value instanceof Json ? value.source : value;
    if (typeof text !== "string") return false;
    const margin = Number(value instanceof Json && text.charCodeAt(0) === JSON_QUOTE);
    return text.length > margin * 2 && list.appendPlain(text, special, margin, text.length - margin);
  }

  return listingEncoder((row, list) => {
    for (let index = 0; index < slots.length; index++) {
      const value = row[slots[index]];
      if (index > 0) list.appendText(delimiter);
      if (!copies || !appendBare(list, value)) list.appendText(formatter.value(value, index === 0));
    }
    list.appendByte(LF);
  });
}
