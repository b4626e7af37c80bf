import type { Format } from "../format.js";
import { csvDecoder } from "./read/decoder.js";
import type { CsvConversion, CsvReading } from "./dialect.js";
import { convertingEncoder, patchingEncoder } from "./write/encoder.js";
import { fuseCsv } from "./fuse.js";
import { openCsv } from "./read/open.js";
import { runawayQuoteError } from "./read/runaway-quote.js";
import { notesOf } from "./read/record-validator.js";
import { csvWriter } from "./write/writer.js";

export const format: Format = {
  local: false,
  open: openCsv,
  decoder: (conversion) => csvDecoder(conversion as CsvConversion),
  writer: csvWriter,
  patches: () => true,
  encoder: (conversion) =>
    (conversion.patched ? patchingEncoder : convertingEncoder)(conversion as CsvConversion),
  fuse: (conversion) => fuseCsv(conversion as CsvConversion),
  cannotSkip: (bad, reading) => runawayQuoteError(bad, (reading as CsvReading).dialect),
  notes: notesOf,
};
