import type { Conversion, Format, Reading } from "../format.js";
import { createDecoder } from "./decoder.js";
import { fuseJson } from "./fuse.js";
import { listKeys } from "./keys.js";
import { patchingEncoder } from "./patching-encoder.js";
import { openJson } from "./reader.js";
import { notesOf } from "./remarks.js";
import type { JsonConversion, JsonReader, JsonWriting } from "./shape.js";
import { checkKeys, tableEncoder } from "./table-encoder.js";
import { createWriter } from "./writer.js";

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
      : tableEncoder(conversion as Conversion<Reading, JsonWriting>),
  fuse: (conversion) => fuseJson(conversion as JsonConversion),
  notes: notesOf,
};
