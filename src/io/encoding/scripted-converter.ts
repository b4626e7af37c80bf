// What assembly/index.ts does, for a Node without WebAssembly.
import { LEAD, OUTPUT_END, TABLE } from "./assembly/layout.js";

/** See assembly/index.ts for the meaning of each. */
export interface ConverterKernel {
  decodeBytes(at: number, end: number, out: number, keepsAscii: boolean): number;
  encodeBytes(at: number, end: number, out: number, keepsAscii: boolean): number;
  decodeUnits(at: number, end: number, out: number, width: number, isBig: boolean): number;
  encodeUnits(at: number, end: number, out: number, width: number, isBig: boolean): number;
}

export function scriptedKernel(bytes: Buffer): ConverterKernel {
  const table = new Uint32Array(bytes.buffer, TABLE);
  const stop = (at: number, out: number): number => (bytes.writeUInt32LE(out, OUTPUT_END), at);
  const putEntry = (entry: number, out: number): number => (
    bytes.writeUInt32LE(entry, out),
    out + (entry >>> 24)
  );
  return {
    decodeBytes(at, end, out) {
      while (at < end) {
        const isPair = table[bytes[at]] === LEAD;
        const entry = !isPair ? table[bytes[at]] : at + 1 < end ? table[bytes.readUInt16BE(at)] : 0;
        if (entry === 0) break;
        out = putEntry(entry, out);
        at += isPair ? 2 : 1;
      }
      return stop(at, out);
    },
    encodeBytes(at, end, out) {
      while (at < end) {
        const size = Math.max(Math.clz32(~bytes[at] << 24), 1);
        let point = size === 1 ? bytes[at] : bytes[at] & (0x7f >> size);
        for (let next = 1; next < size; next++) point = (point << 6) | (bytes[at + next] & 0x3f);
        if (size === 4 || table[point] === 0) break;
        out = putEntry(table[point], out);
        at += size;
      }
      return stop(at, out);
    },
    decodeUnits(at, end, out, width, isBig) {
      let text = "";
      for (let next = at; next + width <= end; next += width) {
        const unit = isBig ? bytes.readUIntBE(next, width) : bytes.readUIntLE(next, width);
        if (width === 4 && (unit >>> 11 === 0x1b || unit > 0x10ffff)) break;
        text += String.fromCodePoint(unit);
      }
      // With the `u` flag a pair is one character, so the range matches only a surrogate that stands alone.
      const [whole] = text.split(/[\ud800-\udfff]/u, 1);
      return stop(at + (width === 2 ? whole : [...whole]).length * width, out + bytes.write(whole, out));
    },
    encodeUnits(at, end, out, width, isBig) {
      const text = bytes.toString("utf8", at, end);
      for (const unit of width === 2 ? text.split("") : text) {
        const point = unit.codePointAt(0) as number;
        out = isBig ? bytes.writeUIntBE(point, out, width) : bytes.writeUIntLE(point, out, width);
      }
      return stop(end, out);
    },
  };
}
