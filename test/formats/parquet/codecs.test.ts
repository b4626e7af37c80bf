import { decompress } from "fzstd";
import { compressors } from "hyparquet-compressors";
import { expect, test } from "vitest";
import { compressValues } from "../../../src/formats/parquet/pages/codecs.js";
import { compressWith, decompressWith } from "../../../src/formats/parquet/pages/library-codecs.js";
import { createPageMemory } from "../../../src/formats/parquet/pages/memory.js";
import { loadZstdWasm } from "../../../src/formats/parquet/pages/zstd-wasm.js";

const numbers = (count) => Buffer.from(Uint32Array.from({ length: count }, (_, i) => (i * i) % 1009).buffer);

test.each(["GZIP", "BROTLI", "ZSTD"])("%s fills exactly the size that a page states", (codec) => {
  const input = numbers(5000);
  const stored = Buffer.from(compressWith(codec, input));
  const output = Buffer.alloc(input.length);
  expect(decompressWith(codec, stored, output) && output.equals(input)).toBe(true);
  expect(decompressWith(codec, stored, output.subarray(1))).toBe(false);
  expect(decompressWith(codec, stored, Buffer.alloc(input.length + 1))).toBe(false);
  expect(decompressWith(codec, stored.subarray(0, -9), output)).toBe(false);
});

test("the zstd package's WebAssembly has the functions that are called by their minified names", () => {
  const zstd = loadZstdWasm();
  // The second is larger than the memory that it starts with.
  for (const input of [numbers(100), numbers(5_000_000)]) {
    const stored = Buffer.from(zstd.compress(input, 1));
    expect(input.equals(decompress(stored))).toBe(true);
    expect(input.equals(zstd.decompress(stored, input.length))).toBe(true);
  }
});

test("Snappy by whole values is read back by another library", () => {
  const memory = createPageMemory();
  const text = (at) => ["", "ab", `id-${at % 97}`, `${at}`.padStart(12, "0"), "x".repeat(at % 300)][at % 5];
  const strings = Array.from({ length: 9000 }, (_, at) => [
    Buffer.from(Uint32Array.of(text(at).length).buffer),
    Buffer.from(text(at)),
  ]);
  for (const [width, values] of [
    [0, Buffer.concat(strings.flat())],
    [8, numbers(40_000)],
  ]) {
    for (const levels of [Buffer.alloc(0), numbers(50)]) {
      const page = Buffer.concat([levels, values]);
      const start = memory.allocate(page.length);
      memory.bytes.set(page, start);
      const stored = compressValues(
        memory,
        { start, end: start + page.length },
        start + levels.length,
        width,
      );
      expect(page.equals(compressors.SNAPPY(stored, page.length))).toBe(true);
    }
  }
});
