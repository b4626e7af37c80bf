// The part of the generated loop that writes the changes to a plain record.
import { type Code, js } from "../../../codegen/code.js";
import { type ColumnCode, Slots } from "../../../codegen/slots.js";
import { MAX_UNCHECKED } from "../../../kernel/span-memory.js";
import type { CsvConversion } from "../dialect.js";
import { NO_HANDLE, type PatchColumn, Patcher } from "./patcher.js";

export const copy = (start: Code, end: Code): Code =>
  js`words[next] = ${start}; words[next + 1] = ${end}; next += 2;`;

export const copyHandle = (handle: Code): Code => copy(js`words[${handle}] + 1`, js`words[${handle} + 1]`);

/** How the copies for one column's value are listed. */
export interface CellCode {
  append(column: ColumnCode<PatchColumn>): Code;
  /** In place of the input's bytes from `start` to `end`, unless the value is the one that was read. */
  replace(column: ColumnCode<PatchColumn>, start: Code, end: Code): Code;
}

const whereChanged = (append: CellCode["append"]): CellCode => ({
  append,
  // Comparing numbers alone keeps V8 from calling its general equality.
  replace: (column, start, end) => js`if ((${column.held} ?? 0) !== (${column.initial} ?? 0)) {
  ${copy(js`from`, start)}
  ${append(column)}
  from = ${end};
}`,
});

const copyNull = ({ nullHandle }: Patcher): Code => (nullHandle > 0 ? copyHandle(js`${nullHandle}`) : js``);

/** For values that are all handles or null. */
export const branching = (patcher: Patcher): CellCode =>
  whereChanged(({ held }) => js`if (${held} !== null) { ${copyHandle(held)} } else { ${copyNull(patcher)} }`);

/** For many columns, of which few change: it leaves the block `attempt` at a value that is not yet a handle. */
export const optimistic = (patcher: Patcher): CellCode =>
  whereChanged(
    ({ held }) => js`if (typeof ${held} === "number") { ${copyHandle(held)} }
else if (${held} !== null) break attempt;
else { ${copyNull(patcher)} }`,
  );

/** For padded text, where `pad` is the kernel's routine and `general` the patcher. It leaves `attempt` if both fail. */
export const padding = ({ nullHandle }: Patcher, pad: Code, general: Code): CellCode =>
  whereChanged(({ held, field }) => {
    const [index, position] = [field("index"), field("position")];
    return js`cell = ${held} === null ? ${nullHandle} : typeof ${held} === "number" ? ${held} : ${NO_HANDLE};
if (cell > 0) cell = ${pad}(cell, ${position} < 0 ? 0 : first + ${position}, +(${index} === 0));
if (cell < 0 && (cell = ${general}.handleOf(${index}, first, end, ${held})) < 0) break attempt;
${copyHandle(js`cell`)}`;
  });

/** Whether the output is just the input's columns as they are spelled and in their order, less some, and then new ones. */
export function isPatchable(
  { readSpec, options }: CsvConversion,
  { columns, formatter, delimiter, nullHandle, aligns }: Patcher,
): boolean {
  const { padded, comment } = readSpec.dialect;
  const kept = columns.filter(({ position }) => position >= 0);
  const inOrder = kept.every(
    (column, index) => column === columns[index] && column.position > (kept[index - 1]?.position ?? -1),
  );
  const untouched = kept.length === readSpec.width && columns.every(({ slot }) => slot < 0);
  const [lead] = kept;
  // The first cell of a line has no padding in CSV, and could make the line a comment.
  const keepsLead =
    lead?.position === 0
      ? comment === undefined || lead.slot < 0
      : comment === undefined && (aligns || !padded);
  return (
    inOrder &&
    kept.length > 0 &&
    options.nullAs === undefined &&
    formatter.verbatim &&
    (untouched || (keepsLead && columns.length > 1)) &&
    (nullHandle !== NO_HANDLE ||
      (aligns && columns.every(({ position, slot }) => position >= 0 || slot >= 0))) &&
    typeof delimiter === "number" &&
    (readSpec.width + columns.length) * 3 <= MAX_UNCHECKED
  );
}

/** Lists the copies for a plain record: the input runs on from `from`, and is broken only where a cell changes. */
export function patches(
  { readSpec }: CsvConversion,
  patcher: Patcher,
  slots: Slots,
  cells: CellCode,
): Code[] {
  const { columns } = patcher;
  const delimiter = patcher.delimiter as number;
  const kept = columns.filter(({ position }) => position >= 0);
  const bound = (position: number): Code => js`words[first + ${position}]`;
  const code: Code[] = [];
  let position = 0;
  let written: PatchColumn[] = [];
  const leaveOutUpTo = (stop: number): void => {
    if (stop === position && stop < readSpec.width) return;
    code.push(
      slots.each(written, (column) =>
        cells.replace(
          column,
          js`words[first + ${column.field("position")}] + 1`,
          js`words[first + ${column.field("position")} + 1]`,
        ),
      ),
    );
    written = [];
    const lead = Number(position === 0);
    if (stop > position)
      code.push(js`${copy(js`from`, js`${bound(position)} + ${lead}`)} from = ${bound(stop)} + ${lead};`);
  };
  for (const column of kept) {
    leaveOutUpTo(column.position);
    position = column.position + 1;
    if (column.slot >= 0) written.push(column);
  }
  leaveOutUpTo(readSpec.width);
  if (kept.length < columns.length)
    code.push(js`${copy(js`from`, bound(readSpec.width))} from = ${bound(readSpec.width)};`);
  const added = columns.slice(kept.length);
  const mark = copyHandle(js`${delimiter}`);
  const append = (list: readonly PatchColumn[]): Code =>
    slots.each(list, (column) => [mark, cells.append(column)]);
  if (added.every(({ slot }) => slot >= 0)) code.push(append(added));
  else
    for (const column of added)
      code.push(column.slot < 0 ? js`${mark}\n${copyNull(patcher)}` : append([column]));
  return code;
}
