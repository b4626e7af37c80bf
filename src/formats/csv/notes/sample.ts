import type { FormatOptions } from "../../format.js";
import type { Dialect } from "../dialect.js";
import { cellsOf, type Line } from "../layout/lines.js";
import { countLines } from "../read/scanning/scan.js";

/** The start of an input, as it has been read. */
export interface Sample {
  readonly options: FormatOptions;
  readonly dialect: Dialect;
  readonly width: number;
  readonly header?: Line;
  readonly hasRowNames: boolean;
  /** The line on which the header stands. */
  readonly headerLine: number;
  /** Whole lines from the first record on, of which the first is `firstLine`. */
  readonly bytes: Buffer;
  readonly firstLine: number;
  readonly records: readonly Line[];
}

export const lineOf = ({ bytes, firstLine }: Sample, { start }: Line): number =>
  firstLine + countLines(bytes, 0, start);

export const textsOf = (line: Line): string[] => cellsOf(line).map(({ text }) => text.trim());

/** Whether nearly all of the items pass. */
export const mostly = <T>(items: readonly T[], passes: (item: T) => boolean): boolean =>
  items.length > 0 && items.filter(passes).length >= items.length * 0.8;
