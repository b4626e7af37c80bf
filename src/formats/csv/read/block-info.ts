import { asBuffer } from "../../feed.js";
import type { Decoder, BlockInfo } from "../../format.js";
import { decodeLosslessly } from "../../../kernel/lossless.js";
import { countLines } from "./scanning/scan.js";

export interface CsvBlockInfo extends BlockInfo {
  readonly bytes: Uint8Array;
  /** For each record, where it starts and where its line end does. */
  readonly extents: Int32Array;
}

/** The part of a decoder that finds records again in the block that they came from. */
export function locator(): Omit<Decoder<CsvBlockInfo>, "decode"> {
  let counted: { origin?: CsvBlockInfo; at: number; line: number } = { at: 0, line: 0 };
  return {
    lineOf(origin, index) {
      const start = origin.extents[index * 2];
      if (counted.origin !== origin || start < counted.at) counted = { origin, at: 0, line: 0 };
      counted.line += countLines(origin.bytes, counted.at, start);
      counted.at = start;
      return counted.line;
    },
    textOf: ({ bytes, extents }, index) =>
      decodeLosslessly(asBuffer(bytes), extents[index * 2], extents[index * 2 + 1]),
  };
}
