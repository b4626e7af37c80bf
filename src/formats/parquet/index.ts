import type { SinkLoop, SpanSource } from "../../codegen/spans/span-parts.js";
import { kernelModule } from "../../kernel/kernel.js";
import { type Conversion, type Format, NO_KERNEL } from "../format.js";
import { addressObstacle } from "./pages/address-space.js";
import { parquetDecoder } from "./read/decoder.js";
import { parquetExpander } from "./read/expander.js";
import type { ParquetConversion } from "./read/inputs.js";
import { openParquet } from "./read/reader.js";
import { ParquetSource } from "./read/spans/source.js";
import { PARQUET_SYNTAX } from "./read/spans/syntax.js";
import { chunkUse, type ParquetOutput } from "./write/columns.js";
import { parquetEncoder } from "./write/records/encoder.js";
import { ParquetSink } from "./write/records/sink.js";
import { inferSchema } from "./write/schema-inference.js";
import { parquetWriter } from "./write/writer.js";

const sink = (conversion: Conversion, source: SpanSource, loop: SinkLoop): ParquetSink =>
  new ParquetSink(conversion as ParquetOutput, source, loop);

export const format: Format = {
  isColumnar: true,
  open: openParquet,
  decoder: (conversion, use) => parquetDecoder(conversion as ParquetConversion, use),
  expander: () => parquetExpander,
  inferSchema,
  writer: parquetWriter,
  // Whether a chunk can be copied depends on the input and the output together, so every column has a slot.
  patches: () => false,
  chunkUse,
  encoder: (conversion) => parquetEncoder(conversion as ParquetOutput),
  spans: {
    obstacle: () => addressObstacle() ?? (kernelModule("parquet") ? undefined : NO_KERNEL),
    source: (conversion) => new ParquetSource(conversion as ParquetConversion),
    syntax: () => PARQUET_SYNTAX,
  },
  sinkObstacle: addressObstacle,
  spanSinks: { patch: sink, convert: sink },
  notes: () => [],
};
