import { Json } from "../../types/untyped/untyped.js";
import { kernelModule, type SpanKernel } from "../../kernel/kernel.js";
import { decodeLosslessly } from "../../kernel/lossless.js";
import { SpanMemory } from "../../kernel/span-memory.js";

/** See assembly/ for the meaning of each. */
export interface JsonKernel extends SpanKernel {
  prepare(state: number, guesses: number, met: number, multiline: boolean): void;
  reportNewKeys(report: boolean): void;
  placeKeys(address: number, entries: number): void;
  addKey(at: number, size: number, id: number): void;
  scan(at: number, keys: number): number;
  lastStart(at: number, limit: number, inArray: boolean): number;
}

/** Memory for JSON, with the kernel in it unless WebAssembly is missing. */
export function jsonSpans(): SpanMemory<JsonKernel> {
  const read = (start: number, end: number): Json => new Json(decodeLosslessly(spans.bytes, start, end));
  const spans: SpanMemory<JsonKernel> = new SpanMemory(kernelModule("json"), read);
  return spans;
}
