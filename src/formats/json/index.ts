import { kernelModule } from "../../kernel/kernel.js";
import { type Conversion, type Format, NO_KERNEL, type ReadSpec } from "../format.js";
import type { JsonConversion, JsonReader, JsonWriteSpec } from "./framing.js";
import { createDecoder } from "./read/decoder.js";
import { MAX_KEYS } from "./read/kernel-indexer.js";
import { listKeys } from "./read/keys.js";
import { notesOf } from "./read/note-counts.js";
import { openJson } from "./read/reader.js";
import { JsonSource } from "./read/source.js";
import { jsonSyntax } from "./read/syntax.js";
import { jsonPatchSink } from "./write/patch-sink.js";
import { patchingEncoder } from "./write/patching-encoder.js";
import { checkKeys, tableEncoder } from "./write/table-encoder.js";
import { createWriter } from "./write/writer.js";

export const format: Format = {
  local: false,
  open: openJson,
  keys: (reader, request) => listKeys(reader as JsonReader, request),
  decoder: (conversion) => createDecoder(conversion as JsonConversion),
  writer(request) {
    if (request.first) checkKeys(request.plan);
    return createWriter(request);
  },
  patches: () => true,
  encoder: (conversion) =>
    conversion.plan.open
      ? patchingEncoder(conversion as JsonConversion)
      : tableEncoder(conversion as Conversion<ReadSpec, JsonWriteSpec>),
  spans: {
    obstacle: ({ plan }) =>
      !kernelModule("json")
        ? NO_KERNEL
        : plan.inputs.length > MAX_KEYS
          ? `more than ${MAX_KEYS} keys are read`
          : undefined,
    source: (conversion) => new JsonSource(conversion as JsonConversion),
    syntax: (conversion) => jsonSyntax(conversion as JsonConversion),
  },
  spanSinks: {
    patch: (conversion, source) => jsonPatchSink(conversion as JsonConversion, source as JsonSource),
  },
  notes: notesOf,
};
