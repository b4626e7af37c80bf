import type { Format } from "../format.js";
import { parquetDecoder } from "./read/decoder.js";
import { openParquet } from "./read/reader.js";
import { parquetEncoder } from "./write/encoder.js";
import { inferSchema } from "./write/schema-inference.js";
import { parquetWriter } from "./write/writer.js";

export const format: Format = {
  local: true,
  spans: "Parquet is decoded into rows",
  open: openParquet,
  decoder: parquetDecoder,
  inferSchema,
  writer: parquetWriter,
  patches: () => false,
  encoder: parquetEncoder,
  notes: () => [],
};
