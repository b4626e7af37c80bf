// The compressors that wrap a whole file. Parquet's codecs, which work on its pages, are in its own folder.
import type { ByteSource } from "../formats/feed.js";
import type { ByteSink } from "./write/sink.js";

export interface Compressor {
  readonly name: "gzip" | "zstd";
  /** In lower case, with its dot. */
  readonly extension: string;
  /** How its files can start, with one character for each byte. */
  readonly signatures: readonly string[];
  decompress(source: ByteSource, file: string): Promise<AsyncIterable<Uint8Array>>;
  compress(sink: ByteSink): Promise<ByteSink>;
}

export const COMPRESSORS: readonly Compressor[] = [
  {
    name: "gzip",
    extension: ".gz",
    signatures: ["\x1f\x8b"],
    decompress: async (source, file) => (await import("./read/gunzip.js")).gunzip(source, file),
    compress: async (sink) => (await import("./write/gzip-sink.js")).gzipSink(sink),
  },
  {
    name: "zstd",
    extension: ".zst",
    // pzstd starts with a frame that is to be skipped.
    signatures: ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"],
    decompress: async (source, file) => (await import("./read/unzstd.js")).unzstd(source, file),
    compress: async (sink) => (await import("./write/zstd-sink.js")).zstdSink(sink),
  },
];
