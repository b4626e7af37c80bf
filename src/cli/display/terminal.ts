import stringWidth from "string-width";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof CODES;

/** What a display may assume of where it is shown. */
export interface Screen {
  readonly width: number;
  paint(style: Style, text: string): string;
}

/** Colour is for a terminal, unless NO_COLOR says otherwise. FORCE_COLOR brings it to a pipe. */
export function screenOf(
  stream: { readonly isTTY?: boolean; readonly columns?: number },
  env: NodeJS.ProcessEnv = process.env,
): Screen {
  const wanted = env.FORCE_COLOR ? env.FORCE_COLOR !== "0" : stream.isTTY && env.TERM !== "dumb";
  const coloured = wanted && !env.NO_COLOR;
  return {
    width: Math.max(40, stream.columns || Number(env.COLUMNS) || 80),
    paint: (style, text) => (coloured && text.trim() ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text),
  };
}

/** ASCII and our own marks, which take one cell each and need no segmenting. */
const NARROW = /^[ -~∅×≥…]*$/;

/** How many cells of a terminal the text takes. */
export const widthOf = (text: string): number => (NARROW.test(text) ? text.length : stringWidth(text));

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

export const padEnd = (text: string, width: number): string =>
  text + " ".repeat(Math.max(0, width - widthOf(text)));
export const padStart = (text: string, width: number): string =>
  " ".repeat(Math.max(0, width - widthOf(text))) + text;

/** More UTF-16 units than one cell takes in any real text. It keeps a huge value from being measured whole. */
const UNITS_PER_CELL = 16;

function graphemesOf(text: string): string[] {
  if (NARROW.test(text)) return [...text];
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

function take(graphemes: readonly string[], width: number): string[] {
  const end = graphemes.findIndex((grapheme) => (width -= widthOf(grapheme)) < 0);
  return graphemes.slice(0, end < 0 ? undefined : end);
}

/** The text, with an ellipsis for whatever does not fit, before its last `tail` cells. */
export function clip(text: string, width: number, tail = 0): string {
  const most = width * UNITS_PER_CELL;
  if (text.length <= most && widthOf(text) <= width) return text;
  const end =
    tail > 0
      ? take(graphemesOf(text.slice(-most)).reverse(), tail)
          .reverse()
          .join("")
      : "";
  return `${take(graphemesOf(text.slice(0, most)), width - 1 - widthOf(end)).join("")}…${end}`;
}

/** Long names often differ only at the end, so a name loses its middle. */
export const clipName = (name: string, width: number): string => clip(name, width, Math.floor(width / 3));
