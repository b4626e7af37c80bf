import { blockIndexOf, blockRangeOf } from "../../../fills/batch/expansion.js";
import type { Expander } from "../../format.js";
import type { GroupPart } from "./blocks.js";

/** A block only says where its blank records stand. Whatever reads a column gives them nulls. */
export const parquetExpander: Expander = ({ bytes, data }, expansion) => {
  const part = data as GroupPart;
  const [first, end] = blockRangeOf(expansion);
  const records = expansion.records.map((item) => (item < 0 ? item + first : item - first));
  const expanded: GroupPart = { ...part, start: part.start + first, rows: end - first, records };
  return { bytes, data: expanded, lineOf: (record) => record };
};

/** How many records a loop meets in the block. */
export const recordCountOf = ({ rows, records }: GroupPart): number => records?.length ?? rows;

/** The stored record that a loop's record is, or stands before, counted from the block's first. */
export const storedIndexOf = ({ records }: GroupPart, index: number): number =>
  records ? blockIndexOf(records[index]) : index;

/** How many of these records a window takes that can have `most` stored ones, and how many of them are stored. */
export function windowOf(records: Int32Array, most: number): [count: number, stored: number] {
  let [count, stored] = [0, 0];
  for (; count < records.length && (records[count] < 0 || stored < most); count++)
    stored += ~records[count] >>> 31;
  return [count, stored];
}

/** Moves the handles of the `stored` records from the start of a window to their places, and gives the others null. */
export function spread(handles: Int32Array, records: Int32Array, stored: number): void {
  for (let index = handles.length - 1; index >= stored; index--)
    handles[index] = records[index] < 0 ? 0 : handles[--stored];
}
