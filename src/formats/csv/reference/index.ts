import type { Format } from "../../format.js";
import type { CsvConversion } from "../dialect.js";
import { format as fast } from "../index.js";
import { convertingEncoder } from "../write/encoder.js";
import { referenceDecoder } from "./decoder.js";
import { referenceEncoder } from "./encoder.js";

/** The general CSV path: csv-parse finds the cells, and csv-stringify writes them. */
export const format: Format = {
  ...fast,
  spans: "csv-parse reads it, for --engine reference or a delimiter of more than one byte",
  spanSinks: undefined,
  decoder: (conversion) => referenceDecoder(conversion as CsvConversion),
  encoder: (conversion) =>
    (conversion.patched ? referenceEncoder : convertingEncoder)(conversion as CsvConversion),
};
