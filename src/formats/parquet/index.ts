import type { Format } from "../format.js";
import { parquetDecoder } from "./read/decoder.js";
import { parquetEncoder } from "./write/encoder.js";
import { openParquet } from "./read/reader.js";
import { inferSchema } from "./write/schema-inference.js";
import { parquetWriter } from "./write/writer.js";

export const format: Format = {
  local: true,
  open: openParquet,
  decoder: parquetDecoder,
  inferSchema,
  writer: parquetWriter,
  patches: () => false,
  encoder: parquetEncoder,
  notes: () => [],
};
