import { Feed } from "../../formats/feed.js";
import type { FormatName } from "../../formats/format.js";
import { formatBySignature, isBinary } from "../../formats/registry.js";
import { type Compressor, COMPRESSORS } from "../compression.js";
import { ChangeWatcher } from "../encoding/change-watcher.js";
import {
  findEncoding,
  isUtf8Encoding,
  type Spelling,
  type TextEncoding,
  UTF8,
} from "../encoding/encoding.js";
import { describeName } from "../names.js";
import { refuseKnownBinary, unknownBinary } from "./binary.js";
import { decodedSource } from "./pipe-reader.js";
import { firstLine, startsWith, takeBom, textFormat, utf16WithoutBom } from "./sniff.js";

export interface ReadOptions {
  readonly from?: FormatName;
  readonly encoding?: string;
}

export interface DecodedInput {
  readonly format: FormatName;
  /** Unzipped and in UTF-8, past any byte-order mark. */
  readonly feed: Feed;
  readonly encoding: TextEncoding;
  /** For a code page: the different characters that have been read so far. */
  readonly spellings?: readonly Spelling[];
  readonly compressor?: Compressor;
}

/** Finds an input's compression, encoding and format, and undoes the first two. `note` is told if the encoding changes. */
export async function unwrap(
  raw: Feed,
  name: string,
  options: ReadOptions,
  note?: (message: string) => void,
): Promise<DecodedInput> {
  let feed = raw;
  try {
    const compressor = await detectCompressor(feed);
    if (compressor) feed = new Feed(decodedSource(await compressor.decompress(feed, name), feed));
    const format = options.from ?? describeName(name).format ?? formatBySignature(await firstLine(feed));
    if (format && isBinary(format)) return { format, feed, encoding: UTF8, compressor };
    const encoding = await detectEncoding(feed, name, options.encoding);
    const watcher = note && new ChangeWatcher(encoding, name, note);
    if (watcher) feed.observe((bytes) => watcher.see(bytes));
    const spellings: Spelling[] = [];
    if (!isUtf8Encoding(encoding)) {
      const { decode } = await import("../encoding/decode.js");
      feed = new Feed(decodedSource(decode(feed, encoding.name, name, spellings), feed));
    }
    return { format: format ?? (await textFormat(feed)), feed, encoding, spellings, compressor };
  } catch (error) {
    await feed.close();
    throw error;
  }
}

async function detectCompressor(feed: Feed): Promise<Compressor | undefined> {
  for (const compressor of COMPRESSORS)
    for (const signature of compressor.signatures) if (await startsWith(feed, signature)) return compressor;
  return undefined;
}

/** A byte-order mark outranks `--encoding`, so one flag serves a folder in which some files have one. */
async function detectEncoding(feed: Feed, file: string, given: string | undefined): Promise<TextEncoding> {
  const stated = given === undefined ? undefined : await findEncoding(given, "--encoding");
  const marked = await takeBom(feed);
  if (marked) return marked;
  const line = await firstLine(feed);
  refuseKnownBinary(line, file);
  const orderUnknown = stated?.name === "utf-16le" && stated.bom;
  if (stated && !orderUnknown) return { ...stated, bom: false };
  if (!stated && !line.includes("\0")) return UTF8;
  const found = (await utf16WithoutBom(feed)) ?? stated;
  if (!found) throw unknownBinary(file);
  return { ...found, bom: false };
}
