import type { FormatName } from "../formats/format.js";
import { formatByExtension } from "../formats/registry.js";
import { type Compressor, COMPRESSORS } from "./compression.js";

const compressorOf = (path: string): Compressor | undefined =>
  COMPRESSORS.find(({ extension }) => path.toLowerCase().endsWith(extension));

/** The path without its `.gz` or `.zst`. */
export const uncompressedName = (path: string): string =>
  path.slice(0, path.length - (compressorOf(path)?.extension.length ?? 0));

/** In lower case, without the dot, and looking past a compressor's. Empty when there is none. */
export const extensionOf = (path: string): string =>
  /\.([^./\\]+)$/.exec(uncompressedName(path).toLowerCase())?.[1] ?? "";

/** What a file's name says of its content. `.txt` says nothing, since text of every format goes by it. */
export function describeName(path: string): { format?: FormatName; compressor?: Compressor } {
  return { format: formatByExtension(extensionOf(path)), compressor: compressorOf(path) };
}

/** The open descriptor that a path stands for. Opening it anew would lose its offset, and fails on a socket. */
export function descriptorOf(path: string): number | undefined {
  if (process.platform === "win32") return undefined;
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  if (standard >= 0) return standard;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

/** Puts `part-2` before `part-10`, the same in every locale. */
export function compareNaturally(a: string, b: string): number {
  // Splitting on a captured group leaves the runs of digits at the odd places.
  const left = a.split(/(\d+)/);
  const right = b.split(/(\d+)/);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const width = i % 2 === 1 ? Math.max(left[i].length, right[i].length) : 0;
    const order = compare(left[i].padStart(width, "0"), right[i].padStart(width, "0"));
    if (order !== 0) return order;
  }
  return left.length - right.length || compare(a, b);
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
