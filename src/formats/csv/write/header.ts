import type { WriterRequest } from "../../format.js";
import { type Dialect, isAligned } from "../dialect.js";
import { cellsOf, type Line } from "../layout/lines.js";
import type { CsvReader } from "../read/open.js";
import { alignTo } from "./alignment.js";
import type { FieldFormatter } from "./field-formatter.js";

/** The space or tab before each cell of a line of aligned text. */
function blanksOf({ cells, text }: Line): string[] {
  let at = -1;
  return cells.map(({ spelling }) => {
    const blank = text[at] ?? "";
    at += spelling.length + 1;
    return blank;
  });
}

/** The output's header, without its line end. A heading that stays keeps its bytes. */
export function headerOf(
  { plan, positions }: WriterRequest,
  source: CsvReader | undefined,
  formatter: FieldFormatter,
  dialect: Dialect,
): string {
  const { header, hasRowNames = false } = source ?? {};
  const aligns = isAligned(dialect);
  const cells = header?.cells ?? [];
  const blanks = header && aligns ? blanksOf(header) : [];
  const columns = plan.outputs.map(({ name, input }) => ({
    name,
    isRenamed: name !== plan.inputs[input]?.name,
    place: (positions[input] ?? -Infinity) - Number(hasRowNames),
    isRowNames: hasRowNames && positions[input] === 0,
  }));
  // R's row names go without a heading for as long as they come first.
  if (columns.length > 1 && columns[0].isRowNames && !columns[0].isRenamed) columns.shift();
  const names = columns.map(({ name, isRenamed, place }, index) => {
    const [cell, isFirst] = [cells[place], index === 0];
    const delimiter = isFirst ? "" : blanks[place] || dialect.delimiter;
    if (!cell || isRenamed) {
      const text = formatter.text(name, isFirst);
      return delimiter + (cell && aligns ? alignTo(text, cell.spelling, blanks[place]) : text);
    }
    const stays = aligns || (place === 0) === isFirst;
    return delimiter + (stays ? formatter.unmoved(cell, isFirst) : formatter.cell(cell, isFirst));
  });
  const named = (source?.readSpec.width ?? 0) - Number(hasRowNames);
  const spare = header ? (aligns ? cells : cellsOf(header)).slice(named) : [];
  return [
    ...names,
    ...spare.map(({ spelling }, index) => (blanks[named + index] ?? dialect.delimiter) + spelling),
  ].join("");
}
