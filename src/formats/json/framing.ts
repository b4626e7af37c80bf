import type { Conversion, Reader, ReadSpec, WriteSpec } from "../format.js";
import type { HeldBytes } from "./held-bytes.js";

/** How records follow each other: one a line, over several lines each as jq prints them, or in an array. */
export type Framing = "lines" | "pretty" | "array";

export interface JsonReadSpec extends ReadSpec {
  readonly framing: Framing;
}

export interface JsonWriteSpec extends WriteSpec {
  readonly framing: Framing;
}

export type JsonConversion = Conversion<JsonReadSpec, JsonWriteSpec>;

export interface JsonReader extends Reader<JsonReadSpec> {
  /** Of an array, what stands before the first element. */
  readonly opening: Uint8Array;
  /** Of an array whose blocks have all been read, what stands after the last element. */
  closing(): Uint8Array;
  /** With `--records`, the document around the array. Its `after` too is known once the blocks have been read. */
  readonly envelope?: { readonly before: HeldBytes; readonly after: HeldBytes };
  /** Whether the blocks so far had a bare word that was made `null`. */
  hadBareWords?(): boolean;
}

const isJsonReadSpec = (readSpec: ReadSpec): readSpec is JsonReadSpec =>
  readSpec.format === "json" || readSpec.format === "jsonl";

export const isJsonReader = (reader: Reader): reader is JsonReader => isJsonReadSpec(reader.readSpec);
