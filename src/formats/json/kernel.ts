import { type CellSyntax, NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { kernelModule } from "../../kernel/kernel.js";
import { SpanMemory } from "../../kernel/span-memory.js";
import type { PartsKernel } from "./part-finder.js";

/** See assembly/ for the meaning of each. */
export interface JsonKernel extends PartsKernel {
  prepare(state: number, guesses: number, met: number, multiline: boolean): void;
  reportNewKeys(report: boolean): void;
  placeKeys(address: number, entries: number): void;
  addKey(at: number, size: number, id: number): void;
  scan(at: number, keys: number): number;
  lastStart(at: number, limit: number, inArray: boolean): number;
  replaceBareWords(first: number, limit: number, out: number, words: number): number;
  omitNulls(first: number, limit: number, out: number): number;
}

/** Memory for JSON, with the kernel in it unless WebAssembly is missing. */
export const jsonSpans = (syntax: CellSyntax = NO_SYNTAX): SpanMemory<JsonKernel> =>
  new SpanMemory(kernelModule("json"), syntax);
