import type { Format } from "../format.js";
import { csvDecoder } from "./decoder.js";
import type { CsvConversion, CsvReading } from "./dialect.js";
import { convertingEncoder, patchingEncoder } from "./encoder.js";
import { fuseCsv } from "./fuse.js";
import { openCsv } from "./open.js";
import { runawayQuoteError } from "./runaway-quote.js";
import { notesOf } from "./shape.js";
import { csvWriter } from "./writer.js";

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
