import { encodeLosslessly } from "../../../kernel/lossless.js";
import { isAscii } from "../../foreign-text.js";

/** In characters, counted as the kernel counts them. */
const widthOf = (text: string): number =>
  isAscii(text) ? text.length : encodeLosslessly(text).filter((byte) => (byte & 0xc0) !== 0x80).length;

/**
 * Pads a spelling so that it ends where the cell `own` of aligned text does, if there is room. Where that cell is set
 * off by a tab, it keeps the cell's left edge instead. `before` is the delimiter before the cell.
 */
export function alignTo(spelling: string, own: string, before = ""): string {
  const [padding] = /^[ \t]*/.exec(own) as RegExpExecArray;
  if ((before + padding).includes("\t")) return padding + spelling;
  return " ".repeat(Math.max(widthOf(own) - widthOf(spelling), 0)) + spelling;
}
