// The plain table as other programs write it: the same records, for the same select.
import { rowsOfCells } from "./rows.js";
import { cached, writeText } from "./tables.js";

/** Those of the plain table's columns, headings included. */
const WIDTHS = [7, 5, 6, 6, 12, 12, 5, 8, 7, 7, 10, 21];

const dumped = (cells) => cells.map((text) => text ?? "\\N").join("\t");
const aligned = (cells) =>
  cells
    .map((text, index) => (text?.includes(" ") ? `"${text}"` : (text ?? "NA")).padStart(WIDTHS[index]))
    .join(" ");
const padded = (cells) => cells.map((text) => text ?? "").join(", ");

/** `line` spells a record. `maxSlowdown` is the target for select's time over that on plain CSV. */
export const DIALECTS = {
  postgres: { flags: ["--dialect", "postgres"], line: dumped, maxSlowdown: 2 },
  mysql: { flags: ["--dialect", "mysql"], line: dumped, maxSlowdown: 2 },
  whitespace: { flags: ["--dialect", "whitespace", "--null", "NA"], line: aligned, maxSlowdown: 2 },
  padded: { title: "a space after each comma", flags: [], line: padded, maxSlowdown: 2.5 },
};

function* textOf(line, count) {
  let text = "";
  for (const cells of rowsOfCells("plain", count)) {
    text += `${line(cells)}\n`;
    if (text.length < 1 << 18) continue;
    yield text;
    text = "";
  }
  yield text;
}

export const dialectTable = ({ line }, count) =>
  cached(`plain-${count}-${line.name}.txt`, (file) => writeText(file, textOf(line, count)));
