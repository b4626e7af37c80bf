import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** What every format's kernel does with spans. See assembly/ for the meaning of each. */
export interface SpanKernel {
  gather(list: number, listEnd: number, out: number, outEnd: number): number;
  gatheredEnd(): number;
  join(count: number, separator: number): number;
  sameText(a: number, b: number): number;
  add(a: number, b: number, sign: number, point: number): number;
  multiply(a: number, b: number, point: number): number;
  compare(a: number, b: number, point: number): number;
  fits(handle: number, digits: number, places: number, point: number): number;
  respell(handle: number, digits: number, places: number, point: number): number;
  isDate(handle: number): number;
}

/** The path of a file that the build puts in dist/, whether this code runs from there or from its source. */
export function builtFile(name: string): string {
  const beside = path.join(path.dirname(fileURLToPath(import.meta.url)), name);
  return fs.existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`#dist/${name}`);
}

const modules = new Map<string, WebAssembly.Module | undefined>();

/** A compiled kernel; undefined where WebAssembly is missing or lacks SIMD. */
export function kernelModule(name: string): WebAssembly.Module | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  if (!modules.has(name)) {
    const bytes = fs.readFileSync(builtFile(`${name}.wasm`));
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
