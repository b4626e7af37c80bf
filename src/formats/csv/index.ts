import type { Format } from "../format.js";
import { csvDecoder } from "./read/decoder.js";
import type { CsvConversion, CsvReadSpec } from "./dialect.js";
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
  cannotSkip: (bad, readSpec) => runawayQuoteError(bad, (readSpec as CsvReadSpec).dialect),
  notes: notesOf,
};
