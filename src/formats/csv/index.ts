import { kernelModule } from "../../kernel/kernel.js";
import { type Format, NO_KERNEL } from "../format.js";
import { convertSink, type TableSource } from "../table-writer/convert-sink.js";
import type { CsvConversion, CsvReadSpec } from "./dialect.js";
import { csvDecoder } from "./read/decoder.js";
import { csvExpander } from "./read/expander.js";
import { openCsv } from "./read/open.js";
import { notesOf } from "./read/scanning/record-validator.js";
import { runawayQuoteError } from "./read/scanning/runaway-quote.js";
import { CsvSource } from "./read/source.js";
import { csvSyntax } from "./read/syntax.js";
import { convertingEncoder, patchingEncoder } from "./write/encoder.js";
import { csvPatchSink } from "./write/patch-sink.js";
import { csvTable } from "./write/table.js";
import { csvWriter } from "./write/writer.js";

export const format: Format = {
  isColumnar: false,
  open: openCsv,
  decoder: (conversion) => csvDecoder(conversion as CsvConversion),
  expander: (conversion) => csvExpander(conversion as CsvConversion),
  writer: csvWriter,
  patches: () => true,
  copiesInput: ({ patched = false, options }) =>
    patched && options.nullAs === undefined && options.outDelimiter === undefined && !options.escapeFormulas,
  encoder: (conversion) =>
    (conversion.patched ? patchingEncoder : convertingEncoder)(conversion as CsvConversion),
  spans: {
    obstacle: () => (kernelModule("csv") ? undefined : NO_KERNEL),
    source: (conversion) => new CsvSource(conversion as CsvConversion),
    syntax: ({ readSpec, plan }) => csvSyntax((readSpec as CsvReadSpec).dialect, plan.settings.decimalComma),
  },
  spanSinks: {
    patch: (conversion, source) => csvPatchSink(conversion as CsvConversion, source as CsvSource),
    convert: (conversion, source) =>
      convertSink(conversion.plan, source as TableSource, csvTable(conversion as CsvConversion)),
  },
  cannotSkip: (bad, readSpec) => runawayQuoteError(bad, (readSpec as CsvReadSpec).dialect),
  notes: notesOf,
};
