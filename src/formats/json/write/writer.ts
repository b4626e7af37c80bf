import type { Reader, Writer, WriterRequest } from "../../format.js";
import { LF, OPEN_ARRAY, skipGap, skipSpace } from "../bytes.js";
import { isJsonReader, type JsonReader, type JsonWriteSpec, type Framing } from "../framing.js";
import { HeldBytes } from "../held-bytes.js";

const bytesOf = (text: string): Uint8Array => Buffer.from(text);

/** JSON keeps the shape that it came in, unless another is asked for. */
function framingOf({ format, chosenBy, first }: WriterRequest): Framing {
  const named = format === "json" ? "array" : "lines";
  if (chosenBy === "flag") return named;
  if (!first) return chosenBy === "input" ? "lines" : named;
  if (!isJsonReader(first)) return named;
  const { framing, format: read } = first.readSpec;
  // Whatever one `.json` file holds, another may hold too.
  const kept = chosenBy === "input" || (format === "json" && (read === "json" || framing === "pretty"));
  return kept ? framing : named;
}

function lineWriter(writeSpec: JsonWriteSpec): Writer<JsonWriteSpec> {
  let unended = false;
  let fresh = false;
  return {
    writeSpec,
    begin() {
      fresh = true;
      return [];
    },
    frame(bytes) {
      if (bytes.length === 0) return [];
      const pieces = fresh && unended ? [bytesOf("\n"), bytes] : [bytes];
      fresh = false;
      unended = bytes.at(-1) !== LF;
      return pieces;
    },
    end: () => [],
    finish: () => [],
  };
}

/**
 * Each encoded element comes with the comma and white space before it. Only the writer knows which element of
 * an input is the first to be kept, and gives that one the space that the input's first had.
 */
function arrayWriter(writeSpec: JsonWriteSpec): Writer<JsonWriteSpec> {
  let array: JsonReader | undefined;
  let empty = true;
  let fresh = false;
  let opening = bytesOf("[");
  let closing = bytesOf("]\n");
  return {
    writeSpec,
    begin(reader) {
      array = isJsonReader(reader) && reader.readSpec.framing === "array" ? reader : undefined;
      fresh = true;
      return [];
    },
    frame(bytes) {
      if (bytes.length === 0) return [];
      if (!fresh) return [bytes];
      const own = array?.opening ?? bytesOf("[\n");
      const before = empty ? [own] : [bytesOf(","), own.subarray(own.indexOf(OPEN_ARRAY) + 1)];
      fresh = empty = false;
      return [...before, bytes.subarray(skipGap(bytes))];
    },
    end() {
      if (!fresh) closing = array?.closing() ?? bytesOf("\n]\n");
      else if (empty && array) {
        opening = array.opening;
        closing = array.closing();
        // An array that had no elements keeps its bytes; one that lost them all loses their indent too.
        if (skipSpace(closing, 0) > 0) opening = opening.subarray(0, opening.indexOf(OPEN_ARRAY) + 1);
      }
      return [];
    },
    finish: () => (empty ? [opening, closing] : [closing]),
  };
}

/** Puts the document that `--records` found around the array. Of several inputs, the first one's is kept. */
function inEnvelope(writer: Writer<JsonWriteSpec>, { spill, note }: WriterRequest): Writer<JsonWriteSpec> {
  const after = new HeldBytes(spill);
  let inputs = 0;
  const envelopeOf = (reader: Reader): JsonReader["envelope"] =>
    isJsonReader(reader) ? reader.envelope : undefined;
  return {
    ...writer,
    *begin(reader) {
      const envelope = envelopeOf(reader);
      if (envelope && ++inputs === 1) yield* envelope.before.take();
      else if (envelope && inputs === 2)
        note(
          "The records of all inputs go into the first one's document. The rest of the others is left out.",
        );
      yield* writer.begin(reader);
    },
    end(reader) {
      // What the input holds lasts only until it has been written.
      if (inputs === 1) for (const piece of envelopeOf(reader)?.after.take() ?? []) after.add(piece);
      return writer.end(reader);
    },
    *finish() {
      yield* writer.finish();
      yield* after.take();
    },
  };
}

export function createWriter(request: WriterRequest): Writer<JsonWriteSpec> {
  const writeSpec = { format: request.format, framing: framingOf(request) };
  return writeSpec.framing === "array" ? inEnvelope(arrayWriter(writeSpec), request) : lineWriter(writeSpec);
}
