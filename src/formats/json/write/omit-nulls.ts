// `--omit-nulls`. It works on a block's finished output, so it serves every source and reaches every depth.
import type { SpanSink } from "../../../codegen/spans/span-parts.js";
import { INPUT, SLACK } from "../../../kernel/assembly/layout.js";
import { copyBytes } from "../../../kernel/byte-list.js";
import { kernelModule } from "../../../kernel/kernel.js";
import type { Conversion, Encoder } from "../../format.js";
import { BACKSLASH, COLON, COMMA, LETTER_N, QUOTE, skipSpace, skipSpaceBack } from "../bytes.js";
import { type JsonKernel, jsonSpans } from "../kernel.js";

/** Removes the null members from whole records of valid JSON, in place. */
type Filter = (bytes: Uint8Array) => Uint8Array;

/** A member goes with the comma before it; the first has none, and takes the one after it. */
function omitInScript(bytes: Uint8Array): Uint8Array {
  let out = 0;
  let lastString = 0;
  for (let at = 0, inString = false; at < bytes.length;) {
    const byte = bytes[at];
    if (inString || byte !== LETTER_N || bytes[skipSpaceBack(bytes, out) - 1] !== COLON) {
      if (byte === QUOTE && (inString = !inString)) lastString = out;
      bytes[out++] = bytes[at++];
      if (byte === BACKSLASH) bytes[out++] = bytes[at++];
      continue;
    }
    at += "null".length;
    out = lastString;
    const before = skipSpaceBack(bytes, out) - 1;
    if (bytes[before] === COMMA) out = skipSpaceBack(bytes, before);
    else if (bytes[skipSpace(bytes, at)] === COMMA) at = skipSpace(bytes, skipSpace(bytes, at) + 1);
  }
  return bytes.subarray(0, out);
}

function kernelFilter(): Filter {
  const spans = jsonSpans();
  return (bytes) => {
    const limit = INPUT + bytes.length;
    const out = limit + SLACK;
    spans.reserve(2 * (bytes.length + SLACK));
    copyBytes(bytes, spans.bytes, INPUT);
    spans.bytes.fill(0, limit, out);
    const end = (spans.kernel as JsonKernel).omitNulls(INPUT, limit, out) >>> 0;
    copyBytes(spans.bytes.subarray(out, end), bytes);
    return bytes.subarray(0, end - out);
  };
}

let sharedFilter: Filter | undefined;

/** One kernel serves a thread, since it keeps nothing between blocks. */
const filterFor = ({ options }: Conversion): Filter =>
  options.engine === "reference" || !kernelModule("json") ? omitInScript : (sharedFilter ??= kernelFilter());

export function omittingEncoder(conversion: Conversion, encoder: Encoder): Encoder {
  if (!conversion.options.omitNulls) return encoder;
  const filter = filterFor(conversion);
  return { ...encoder, encode: (batch, stop) => filter(encoder.encode(batch, stop)) };
}

export function omittingSink(conversion: Conversion, sink: SpanSink<Uint8Array>): SpanSink<Uint8Array> {
  if (!conversion.options.omitNulls) return sink;
  const filter = filterFor(conversion);
  return { ...sink, copiesInput: false, finish: (stopped) => filter(sink.finish(stopped)) };
}
