import { kernelModule } from "../../kernel/kernel.js";
import { type Format, NO_KERNEL } from "../format.js";
import { convertSink, type TableSource } from "../table-writer/convert-sink.js";
import { tableEncoder } from "../write-rows.js";
import type { JsonConversion, JsonReadSpec } from "./framing.js";
import { createDecoder } from "./read/decoder.js";
import { jsonExpander } from "./read/expander.js";
import { keyFinder } from "./read/keys.js";
import { notesOf } from "./read/note-counts.js";
import { openJson } from "./read/reader.js";
import { JsonSource } from "./read/source.js";
import { jsonSyntax } from "./read/syntax.js";
import { omittingEncoder, omittingSink } from "./write/omit-nulls.js";
import { jsonPatchSink } from "./write/patch-sink.js";
import { patchingEncoder } from "./write/patching-encoder.js";
import { checkKeys, jsonTable } from "./write/table.js";
import { createWriter } from "./write/writer.js";

export const format: Format = {
  isColumnar: false,
  open: openJson,
  keyFinder: (readSpec, limit) => keyFinder(readSpec as JsonReadSpec, limit),
  decoder: (conversion) => createDecoder(conversion as JsonConversion),
  expander: (conversion) => jsonExpander(conversion as JsonConversion),
  writer(request) {
    if (request.first) checkKeys(request.plan);
    return createWriter(request);
  },
  patches: () => true,
  copiesInput: ({ patched = false, readSpec, options }, to) =>
    patched && !options.omitNulls && to === readSpec.format && (readSpec as JsonReadSpec).framing !== "array",
  // A comma, a colon and two pairs of quotes.
  overheadOf: (name) => name.length + 6,
  encoder: (conversion) =>
    omittingEncoder(
      conversion,
      conversion.plan.open
        ? patchingEncoder(conversion as JsonConversion)
        : tableEncoder(conversion.plan, jsonTable(conversion as JsonConversion)),
    ),
  spans: {
    obstacle: () => (kernelModule("json") ? undefined : NO_KERNEL),
    source: (conversion) => new JsonSource(conversion as JsonConversion),
    syntax: (conversion) => jsonSyntax(conversion as JsonConversion),
  },
  spanSinks: {
    patch: (conversion, source) =>
      omittingSink(conversion, jsonPatchSink(conversion as JsonConversion, source as JsonSource)),
    convert: (conversion, source) =>
      omittingSink(
        conversion,
        convertSink(conversion.plan, source as TableSource, jsonTable(conversion as JsonConversion)),
      ),
  },
  notes: notesOf,
};
