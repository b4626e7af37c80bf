import { reject, type RowBatch } from "../../../codegen/row-batch.js";
import { asBadRecord } from "../../../core/errors.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import type { BlockInfo, Encoder } from "../../format.js";
import { stopOf, tableEncoder } from "../../write-rows.js";
import type { CsvConversion } from "../dialect.js";
import type { CsvBlockInfo } from "../read/block-info.js";
import { Window } from "../read/scanning/window.js";
import { Patcher } from "./patcher.js";
import { csvTable } from "./table.js";

/** Writes rows over the CSV that they came from, which it indexes again. */
export function patchingEncoder(conversion: CsvConversion): Encoder {
  const window = new Window(conversion.readSpec);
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
export const convertingEncoder = (conversion: CsvConversion): Encoder =>
  tableEncoder(conversion.plan, csvTable(conversion));
