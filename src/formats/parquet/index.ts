import type { Format } from "../format.js";
import { parquetDecoder } from "./decoder.js";
import { parquetEncoder } from "./encoder.js";
import { openParquet } from "./reader.js";
import { survey } from "./survey.js";
import { parquetWriter } from "./writer.js";

export const format: Format = {
  local: true,
  open: openParquet,
  decoder: parquetDecoder,
  survey,
  writer: parquetWriter,
  patches: () => false,
  encoder: parquetEncoder,
  notes: () => [],
};
