import { type Batch, reject } from "../../evaluate/batch.js";
import { asBadRecord } from "../../types/errors.js";
import { INPUT } from "../assembly/layout.js";
import type { Conversion, Encoder, Origin } from "../format.js";
import { encodeLosslessly } from "../lossless.js";
import { stopOf, writeRows } from "../write-rows.js";
import type { CsvReading, CsvWriting } from "./dialect.js";
import type { CsvOrigin } from "./origin.js";
import { Patcher } from "./patcher.js";
import { Speller } from "./speller.js";
import { Window } from "./window.js";

/** Writes rows over the CSV that they came from, which it indexes again. */
export function patchingEncoder(conversion: Conversion<CsvReading, CsvWriting>): Encoder {
  const window = new Window(conversion.reading.dialect);
  const patcher = new Patcher(window, conversion);
  const { spans } = window;

  function patch(batch: Batch<Origin>, stop: boolean): void {
    const { bytes, extents } = batch.origin as CsvOrigin;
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
  writing: { dialect },
  options,
}: Conversion<CsvReading, CsvWriting>): Encoder {
  const speller = new Speller(dialect, dialect, options, plan.settings);
  return {
    encode(batch, stop) {
      let text = "";
      writeRows(batch, stop, (row) => {
        text += `${plan.outputs.map(({ slot }, index) => speller.value(row[slot], index === 0)).join(dialect.delimiter)}\n`;
      });
      return encodeLosslessly(text);
    },
  };
}
