// The table that both databases dump, and its repair.
import { nullfix } from "../support/command.js";

const CONTROLS = Array.from({ length: 31 }, (_, code) => String.fromCharCode(code + 1)).join("");

const TEXTS = [
  ...[
    null,
    "",
    " ",
    "\\N",
    "N",
    "NULL",
    "\\.",
    "\\",
    "ends in \\",
    "\\\\t",
    "\\101",
    '"quoted", she said',
    "it's",
  ],
  ...[
    "a\tb",
    "\t",
    "one\ntwo",
    "\n",
    "cr\r",
    "\r\n",
    "\\\n",
    "a|b,c",
    "Köln 日本語 😀",
    CONTROLS,
    "long ".repeat(2000),
  ],
];

/** Every pair of the texts, as `[id, a, b]`. */
export const rowsOf = (...more) =>
  [...TEXTS, ...more]
    .flatMap((a, _, texts) => texts.map((b) => [a, b]))
    .map((pair, index) => [index + 1, ...pair]);

export const FILLER = "none\t\\N\r\n|é";

/** It moves cells, writes a constant, computes text, makes nulls and adds a column. */
export const PROGRAM = `c = concat(a, '|', b); a = coalesce(a, b, ${JSON.stringify(FILLER)}); b = nullif(b, '')`;

export const repaired = ([id, a, b]) => [
  id,
  a ?? b ?? FILLER,
  b === "" ? null : b,
  a === null || b === null ? null : `${a}|${b}`,
];

export const hexOf = (text) => Buffer.from(text).toString("hex");

/** Reads lines of an id and then, for each column, `-` for null or `x` and the hexadecimal of its bytes. */
export const parseRows = (bytes) =>
  bytes
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => line.split(" "))
    .map(([id, ...cells]) => [
      Number(id),
      ...cells.map((cell) => (cell === "-" ? null : Buffer.from(cell.slice(1), "hex").toString())),
    ]);

export const asJsonLines = (rows) =>
  rows.map(([id, a, b]) => `${JSON.stringify({ id: String(id), a, b })}\n`).join("");

/** The bytes that the command prints, if it succeeds. */
export async function output(args, stdin) {
  const { code, stderr, bytes } = await nullfix(args, { stdin });
  if (code !== 0) throw new Error(stderr);
  return bytes;
}
