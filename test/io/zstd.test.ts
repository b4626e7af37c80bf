import fs from "node:fs";
import { decompress } from "fzstd";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { zstdSink } from "../../src/io/write/zstd-sink.js";
import { folder, repairText } from "../support/command.js";

/** "a,b\n" and fifty times "1,\n", from the zstd command through a pipe, so with a checksum and no size. */
const FRAME = Buffer.from("28b52ffd04586d000030612c620a312c01001129570421f59702", "hex");
const TEXT = `a,b\n${"1,\n".repeat(50)}`;
const SKIPPABLE = Buffer.from("502a4d18020000000000", "hex");

async function packed(chunks, finish = "commit") {
  const parts = [];
  const raw = { write: async (bytes) => parts.push(Buffer.from(bytes)), commit() {}, abort() {} };
  const sink = await zstdSink(raw);
  for (const chunk of chunks) await sink.write(Buffer.from(chunk));
  await sink[finish]();
  return Buffer.concat(parts);
}

test("every frame is read, however the bytes arrive", async () => {
  const bytes = Buffer.concat([SKIPPABLE, FRAME, await packed([]), await packed(["2,3\n"]), SKIPPABLE]);
  for (const input of [bytes, [...bytes].map((byte) => Buffer.of(byte))])
    expect(await repairText("", input)).toBe(`${TEXT}2,3\n`);
});

test("a cut, a changed byte and bytes after the end are errors", async () => {
  const cut = Array.from({ length: FRAME.length - 4 }, (_, at) => FRAME.subarray(0, at + 4));
  const own = await packed(["a,b\n1,2\n"]);
  own[own.indexOf("2\n")]++;
  for (const bytes of [...cut, own, Buffer.concat([FRAME, Buffer.from("1,2\n3,4\n")])])
    await expect(repairText("", bytes, { onError: "skip" })).rejects.toMatchObject({
      code: "MALFORMED_ZSTD",
    });
});

test("a window that is too large is named", async () => {
  const bytes = Buffer.from(FRAME).fill(21 << 3, 5, 6);
  await expect(repairText("", bytes)).rejects.toMatchObject({ hint: expect.stringContaining("--long") });
});

test("a long output does not depend on the writes, and another decoder reads it", async () => {
  const text = `a\n${`${"x".repeat(999)}\n`.repeat(9000)}`;
  const bytes = await packed([text]);
  expect(await packed([text.slice(0, 7), text.slice(7, 1 << 22), text.slice(1 << 22)])).toEqual(bytes);
  expect(Buffer.from(decompress(bytes)).toString() === text).toBe(true);
  expect((await repairText("", bytes)) === text).toBe(true);
});

test("an output that is given up does not pass for complete", async () => {
  await expect(repairText("", await packed([TEXT], "abort"))).rejects.toThrow("truncated");
});

test("names choose the format and the compression, and an input's own output keeps them", async () => {
  const root = folder({ "in/t.csv.zst": FRAME, "in/plain.csv": FRAME });
  const text = (name) => Buffer.from(decompress(fs.readFileSync(`${root}/${name}`))).toString();
  const job = { program: "fill b mean; fill b with 0", inputs: [`${root}/in`] };
  await run({ ...job, output: `${root}/all.tsv.ZST` });
  expect(text("all.tsv.ZST")).toBe(`a\tb\n${"1\t0\n".repeat(100)}`);
  await run({ ...job, outDir: `${root}/out`, to: "jsonl" });
  expect(text("out/t.jsonl.zst")).toBe('{"a":"1","b":"0"}\n'.repeat(50));
  await run({ ...job, inPlace: true });
  expect(text("in/plain.csv")).toBe(TEXT.replaceAll(",\n", ",0\n"));
});
