import { readBuiltFile } from "./built-files.js";

/** The functions that intrinsics call. They take and give numbers. */
type Computation =
  | `${"read" | "write"}Text`
  /** Only the kernel of a source with typed cells has these two. */
  | `${"read" | "write"}Typed`
  /** Only the JSON kernel has these four. */
  | `read${"Member" | "Element"}`
  | "countElements"
  | "withMember"
  | "readBoolean"
  | "changeCase"
  | "compareText"
  | "contains"
  | "differsFromText"
  | "fingerprint"
  | "hasAffix"
  | "join"
  | "joinList"
  | "length"
  | "like"
  | "pad"
  | `regex${"Test" | "Extract" | "Replace"}`
  | "replace"
  | "splitPart"
  | "substring"
  | "trim"
  | "quotient"
  | "rescale"
  | "roundDouble"
  | `${"read" | "write"}${"Decimal" | "Double" | "Date" | "Timestamp"}`
  | "add"
  | "multiply"
  | "divide"
  | "divideWhole"
  | "withSign"
  | "round"
  | "fits"
  | "respell"
  | "compareNumber"
  | "compareCells"
  | "extreme"
  | "respellDate"
  | "datePart"
  | "parseByPattern"
  | "formatByPattern";

/** What every format's kernel does with spans. See assembly/ for the meaning of each. */
export interface SpanKernel extends Record<Computation, (...args: number[]) => number> {
  gather(list: number, listEnd: number, out: number, outEnd: number): number;
  gatheredEnd(): number;
  gatherCells(...args: number[]): number;
  parseCells(...args: number[]): void;
  setSyntax(
    delimiter: number,
    quote: number,
    escape: number,
    point: number,
    padded: number,
    style: number,
  ): void;
}

const modules = new Map<string, WebAssembly.Module | undefined>();

/** A compiled kernel; undefined where WebAssembly is missing or lacks SIMD. */
export function kernelModule(name: string): WebAssembly.Module | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  if (!modules.has(name)) {
    const bytes = readBuiltFile(`${name}.wasm`);
    try {
      // A memory reserves gigabytes of address space, which `ulimit -v` can refuse.
      new WebAssembly.Memory({ initial: 1 });
      modules.set(name, new WebAssembly.Module(bytes));
    } catch (error) {
      if (!(error instanceof WebAssembly.CompileError || error instanceof RangeError)) throw error;
      modules.set(name, undefined);
    }
  }
  return modules.get(name);
}
