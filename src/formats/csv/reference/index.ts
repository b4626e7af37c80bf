import type { Format } from "../../format.js";
import type { CsvConversion } from "../dialect.js";
import { convertingEncoder } from "../write/encoder.js";
import { format as fast } from "../index.js";
import { referenceDecoder } from "./decoder.js";
import { referenceEncoder } from "./encoder.js";

/** The general CSV path: csv-parse finds the cells, and csv-stringify writes them. */
export const format: Format = {
  ...fast,
  fuse: undefined,
  decoder: (conversion) => referenceDecoder(conversion as CsvConversion),
  encoder: (conversion) =>
    (conversion.patched ? referenceEncoder : convertingEncoder)(conversion as CsvConversion),
};
