import type { Conversion, Format } from "../format.js";
import { csvDecoder } from "./decoder.js";
import type { CsvReading, CsvWriting } from "./dialect.js";
import { convertingEncoder, patchingEncoder } from "./encoder.js";
import { fuseCsv } from "./fuse.js";
import { openCsv } from "./open.js";
import { notesOf } from "./shape.js";
import { csvWriter } from "./writer.js";

type CsvConversion = Conversion<CsvReading, CsvWriting>;

export const format: Format = {
  local: false,
  open: openCsv,
  decoder: (conversion) => csvDecoder(conversion as CsvConversion),
  writer: csvWriter,
  patches: () => true,
  encoder: (conversion) =>
    (conversion.patched ? patchingEncoder : convertingEncoder)(conversion as CsvConversion),
  fuse: (conversion) => fuseCsv(conversion as CsvConversion),
  notes: notesOf,
};
