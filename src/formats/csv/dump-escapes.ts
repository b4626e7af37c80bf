// The backslash escapes of PostgreSQL's COPY and of MySQL's INTO OUTFILE.
import { decodeLosslessly, encodeLosslessly } from "../../kernel/lossless.js";
import type { Dialect } from "./dialect.js";

const SHARED = { b: "\b", n: "\n", r: "\r", t: "\t" };
const POSTGRES_LETTERS: Readonly<Record<string, string>> = { ...SHARED, f: "\f", v: "\v" };
const MYSQL_LETTERS: Readonly<Record<string, string>> = { ...SHARED, 0: "\0", Z: "\x1a" };
const POSTGRES_ESCAPES = new Map(Object.entries(POSTGRES_LETTERS).map(([letter, char]) => [char, letter]));

/** A byte given by its number may be part of a character, so until the end it stands as a stray byte does. */
const byteText = (byte: number): string => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);

/** The text of a cell. Before any character that has no meaning of its own, a backslash is dropped. */
export function unescapeDump(spelling: string, { name }: Dialect): string {
  if (!spelling.includes("\\")) return spelling;
  if (name === "mysql") return spelling.replace(/\\([^])/g, (_, char: string) => MYSQL_LETTERS[char] ?? char);
  const text = spelling.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g,
    (_, octal: string | undefined, hex: string, char: string | undefined) =>
      char === undefined
        ? byteText(octal === undefined ? parseInt(hex, 16) : parseInt(octal, 8) & 0xff)
        : (POSTGRES_LETTERS[char] ?? char),
  );
  return text.isWellFormed() ? text : decodeLosslessly(encodeLosslessly(text));
}

/** A cell for this text, as the database writes it. A CR is escaped for MySQL too, as Redshift needs. */
export function escapeDump(text: string, { name, delimiter }: Dialect): string {
  return text.replace(/[^a-zA-Z\d.\x80-\uffff]/g, (char) => {
    if (char === "\0") return name === "mysql" ? "\\0" : "\\000";
    const letter = name === "postgres" ? POSTGRES_ESCAPES.get(char) : undefined;
    return letter !== undefined || char === delimiter || "\\\n\r".includes(char)
      ? `\\${letter ?? char}`
      : char;
  });
}
