import type { Conversion, Format, ReadSpec } from "../format.js";
import { createDecoder } from "./read/decoder.js";
import { fuseJson } from "./fuse.js";
import { listKeys } from "./read/keys.js";
import { patchingEncoder } from "./write/patching-encoder.js";
import { openJson } from "./read/reader.js";
import { notesOf } from "./read/note-counts.js";
import type { JsonConversion, JsonReader, JsonWriteSpec } from "./framing.js";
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
  fuse: (conversion) => fuseJson(conversion as JsonConversion),
  notes: notesOf,
};
