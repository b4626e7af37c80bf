// The parts of the generated loop that read a record's cells and write its changes.
import { type Code, js, type Unit } from "../../codegen/code.js";
import { slotName } from "../../codegen/expressions.js";
import { MAX_UNCHECKED } from "../../kernel/span-memory.js";
import { NullTest } from "./read/cells.js";
import type { CsvConversion } from "./dialect.js";
import type { Patcher } from "./write/patcher.js";

const initial = (slot: number): Code => js`c${slot}`;

/** Sets each slot to its cell's handle, or to null. The common case is decided by the length and one byte. */
export function reads({ plan, readSpec, positions }: CsvConversion, unit: Unit): Code[] {
  return plan.inputs.flatMap(({ slot, tokens }, input) => {
    if (slot < 0) return [];
    const position = positions[input];
    if (position < 0) return js`${slotName(slot)} = null;`;
    const test = new NullTest(readSpec.dialect, tokens, plan.strictNulls);
    const isNull = js`cell >= end || (start = words[cell] + 1) === words[cell + 1] ||
  (${unit.refer(test.suspects)}[bytes[start]] !== 0 && ${unit.refer(test)}.matches(bytes, start, words[cell + 1]))`;
    return js`cell = first + ${position};\nconst ${initial(slot)} = ${slotName(slot)} = ${isNull} ? null : cell;`;
  });
}

export const copy = (start: Code, end: Code): Code =>
  js`words[next] = ${start}; words[next + 1] = ${end}; next += 2;`;

/** How the copies for one slot's value are listed. */
export interface CellCode {
  append(slot: number): Code;
  /** In place of the input's bytes from `start` to `end`, unless the value is the one that was read. */
  replace(slot: number, start: Code, end: Code): Code;
}

const BRANCHING: CellCode = {
  append(slot) {
    const held = slotName(slot);
    return js`if (${held} !== null) { ${copy(js`words[${held}] + 1`, js`words[${held} + 1]`)} }`;
  },
  // Comparing numbers alone keeps V8 from calling its general equality.
  replace: (slot, start, end) => js`if ((${slotName(slot)} ?? 0) !== (${initial(slot)} ?? 0)) {
  ${copy(js`from`, start)}
  ${BRANCHING.append(slot)}
  from = ${end};
}`,
};

/**
 * Lists the copies for a plain record: the input runs on from `from`, and is broken only where a cell changes.
 * Undefined if the output is not just the input's columns in their order, less some, and then new ones.
 */
export function patches(
  { readSpec, options }: CsvConversion,
  { columns, movable, formatter, delimiter }: Patcher,
  cells: CellCode = BRANCHING,
): Code[] | undefined {
  const kept = columns.filter(({ position }) => position >= 0);
  const inOrder = kept.every(
    (column, index) => column === columns[index] && column.position > (kept[index - 1]?.position ?? -1),
  );
  const untouched = kept.length === readSpec.width && columns.every(({ slot }) => slot < 0);
  const suits =
    inOrder &&
    kept.length > 0 &&
    options.nullAs === undefined &&
    (movable || (untouched && formatter.verbatim));
  if (
    !suits ||
    (columns.length === 1 && !untouched) ||
    typeof delimiter !== "number" ||
    (readSpec.width + columns.length) * 3 > MAX_UNCHECKED
  )
    return undefined;

  const bound = (position: number): Code => js`words[first + ${position}]`;
  const code: Code[] = [];
  let position = 0;
  const leaveOutUpTo = (stop: number): void => {
    const lead = Number(position === 0);
    if (stop > position)
      code.push(js`${copy(js`from`, js`${bound(position)} + ${lead}`)} from = ${bound(stop)} + ${lead};`);
  };
  for (const column of kept) {
    leaveOutUpTo(column.position);
    position = column.position + 1;
    if (column.slot >= 0)
      code.push(cells.replace(column.slot, js`${bound(column.position)} + 1`, bound(position)));
  }
  leaveOutUpTo(readSpec.width);
  if (kept.length < columns.length)
    code.push(js`${copy(js`from`, bound(readSpec.width))} from = ${bound(readSpec.width)};`);
  for (const { slot } of columns.slice(kept.length))
    code.push(
      copy(js`words[${delimiter}] + 1`, js`words[${delimiter + 1}]`),
      ...(slot < 0 ? [] : [cells.append(slot)]),
    );
  return code;
}
