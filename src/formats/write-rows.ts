import { reject, type RowBatch } from "../codegen/row-batch.js";
import { asBadRecord } from "../core/errors.js";
import { ByteList } from "../kernel/byte-list.js";
import type { Plan, Row } from "../plan/logical/plan.js";
import type { Encoder } from "./format.js";
import type { TableFormat } from "./table-writer/convert-sink.js";

/** The index of the first record that is not to be written, when a run stops at a bad record. */
export const stopOf = ({ faults, rows }: RowBatch, stop: boolean): number =>
  stop ? faults.reduce((first, { index }) => Math.min(first, index), rows.length) : rows.length;

/** Calls `write` for each row that is to be written, and rejects any for which it throws. */
export function writeRows(batch: RowBatch, stop: boolean, write: (row: Row, index: number) => void): void {
  const end = stopOf(batch, stop);
  for (let index = 0; index < end; index++) {
    const row = batch.rows[index];
    try {
      if (row !== null) write(row, index);
    } catch (error) {
      reject(batch, index, asBadRecord(error));
      if (stop) return;
    }
  }
}

/** An encoder that has `write` add each record to a list. Nothing is left of one that it throws for. */
function listingEncoder(write: (row: Row, list: ByteList) => void): Encoder {
  const list = new ByteList();
  return {
    encode(batch, stop) {
      let whole = 0;
      list.reset();
      writeRows(batch, stop, (row) => {
        list.length = whole;
        write(row, list);
        whole = list.length;
      });
      list.length = whole;
      return list.bytes();
    },
  };
}

/** Writes each row's output columns with the format's general routine. */
export function tableEncoder({ outputs }: Plan, { columns, suffix, spell }: TableFormat): Encoder {
  return listingEncoder((row, list) => {
    for (let index = 0; index < columns.length; index++) {
      list.appendText(columns[index].prefix);
      list.appendText(spell(row[outputs[index].slot], index));
    }
    list.appendText(suffix);
  });
}
