import type { Conversion, Reader, Reading, Writing } from "../format.js";

/** How records follow each other: one a line, over several lines each as jq prints them, or in an array. */
export type Shape = "lines" | "pretty" | "array";

export interface JsonReading extends Reading {
  readonly shape: Shape;
}

export interface JsonWriting extends Writing {
  readonly shape: Shape;
}

export type JsonConversion = Conversion<JsonReading, JsonWriting>;

export interface JsonReader extends Reader<JsonReading> {
  /** Of an array, what stands before the first element. */
  readonly opening: Uint8Array;
  /** Of an array whose blocks have all been read, what stands after the last element. */
  closing(): Uint8Array;
}

const isJsonReading = (reading: Reading): reading is JsonReading =>
  reading.format === "json" || reading.format === "jsonl";

export const isJsonReader = (reader: Reader): reader is JsonReader => isJsonReading(reader.reading);
