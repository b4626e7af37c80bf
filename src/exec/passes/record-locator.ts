import { blockIndexOf, type Expansion, ordinalsOf } from "../../fills/batch/expansion.js";
import type { ExpandedBlock } from "../../formats/format.js";

/** Finds a loop's records in their block. */
export interface RecordLocator {
  lineOf(index: number): number;
  textOf(index: number): string;
  /** An inserted record's place among those that stand before one line, from 1; or 0 for any other. */
  ordinalOf?(index: number): number;
}

/** For a loop that ran over blank records too. An inserted record has the line of the next one, and no text. */
export function expandedLocator(
  own: RecordLocator,
  block: ExpandedBlock,
  expansion: Expansion,
): RecordLocator {
  const { records } = expansion;
  let ordinals: Int32Array | undefined;
  return {
    lineOf: (index) => block.lineOf(blockIndexOf(records[index])),
    textOf: (index) => (records[index] < 0 ? "" : own.textOf(index)),
    ordinalOf: (index) => (ordinals ??= ordinalsOf(expansion))[index],
  };
}
