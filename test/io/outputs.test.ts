import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import iconv from "iconv-lite";
import { afterEach, describe, expect, test, vi } from "vitest";
import { outputEncoding } from "../../src/io/encoding/encoding.js";
import { describeName } from "../../src/io/names.js";
import { encodeOutput, openFile } from "../../src/io/write/outputs.js";
import { folder, nullfix } from "../support/command.js";

afterEach(() => vi.restoreAllMocks());

async function save(file, text) {
  const sink = await openFile(file, { durable: true });
  await sink.write(Buffer.from(text));
  await sink.commit();
}
const contents = (root) =>
  Object.fromEntries(
    fs.readdirSync(root).map((name) => [name, fs.readFileSync(path.join(root, name), "utf8")]),
  );
const fail = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

describe("a file", () => {
  test("keeps its old content until the commit, and its mode after it", async () => {
    const root = folder({ out: "old" });
    const file = path.join(root, "out");
    fs.chmodSync(file, 0o640);
    const sink = await openFile(file);
    await sink.write(Buffer.from("new"));
    expect(fs.readFileSync(file, "utf8")).toBe("old");
    await sink.commit();
    await sink.abort();
    expect([contents(root), fs.statSync(file).mode & 0o777]).toEqual([{ out: "new" }, 0o640]);
  });

  test("is left alone by an abort, even during a write", async () => {
    const root = folder({ out: "old" });
    const sink = await openFile(path.join(root, "out"));
    await Promise.all([sink.write(Buffer.alloc(1 << 20)), sink.abort()]);
    await expect(sink.commit()).rejects.toThrow("given up");
    expect(contents(root)).toEqual({ out: "old" });
  });

  test("may have the longest name", async () => {
    const [root, name] = [folder({}), "x".repeat(255)];
    await save(path.join(root, name), "new");
    expect(contents(root)).toEqual({ [name]: "new" });
  });

  test("is made where a chain of dangling links points", async () => {
    const root = folder({ "deep/inner/keep": "" });
    fs.symlinkSync("deep/inner", path.join(root, "way"));
    fs.symlinkSync("../made", path.join(root, "deep/inner/second"));
    fs.symlinkSync("way/second", path.join(root, "first"));
    await save(path.join(root, "first"), "new");
    expect(fs.readFileSync(path.join(root, "deep/made"), "utf8")).toBe("new");
  });

  test.each([
    ["missing/out", "PATH_NOT_FOUND"],
    ["missing/", "IO_ERROR"],
    [".", "IO_ERROR"],
  ])("cannot be %s", (name, code) =>
    expect(openFile(`${folder({})}/${name}`)).rejects.toMatchObject({ code }),
  );

  test("is whole after short writes", async () => {
    const root = folder({});
    const { writeSync } = fs;
    vi.spyOn(fs, "writeSync").mockImplementation((fd, bytes, at, length, position) =>
      writeSync(fd, bytes, at, Math.min(length, 2), position),
    );
    await save(path.join(root, "out"), "abcdefg");
    expect(contents(root)).toEqual({ out: "abcdefg" });
  });

  test.each([
    ["EBUSY", "longer than before"],
    ["EXDEV", "x"],
  ])("that cannot be renamed over (%s) is overwritten", async (code, text) => {
    const root = folder({ out: "old" });
    vi.spyOn(fs, "renameSync").mockImplementation(fail(code));
    await save(path.join(root, "out"), text);
    expect(contents(root)).toEqual({ out: text });
  });

  test("that must be overwritten survives a full disk", async () => {
    const root = folder({ out: "old" });
    const sink = await openFile(path.join(root, "out"));
    await sink.write(Buffer.from("longer than before"));
    const { writeSync } = fs;
    vi.spyOn(fs, "renameSync").mockImplementation(fail("EBUSY"));
    vi.spyOn(fs, "writeSync")
      .mockImplementationOnce((fd, bytes, at, _length, position) => writeSync(fd, bytes, at, 2, position))
      .mockImplementation(fail("ENOSPC"));
    await expect(sink.commit()).rejects.toMatchObject({ code: "DISK_FULL" });
    expect(contents(root)).toEqual({ out: "old" });
  });
});

describe("encoded output", () => {
  async function encoded(name, gzip = false) {
    const chunks = [];
    const raw = { write: async (bytes) => chunks.push(Buffer.from(bytes)), commit() {}, abort() {} };
    const sink = await encodeOutput(raw, {
      encoding: await outputEncoding(name),
      compressor: gzip ? describeName(".gz").compressor : undefined,
    });
    return { sink, bytes: () => Buffer.concat(chunks) };
  }

  test.each([
    ["utf-16", "\ufeffé😀東\n", "utf-16le"],
    ["UTF-16BE", "é😀東\n", "utf-16be"],
    ["utf-8-bom", "\ufeffé😀東\n", "utf-8"],
    ["gb18030", "é😀東\n", "gb18030"],
  ])("%s takes characters that are split between writes", async (name, text, actual) => {
    const { sink, bytes } = await encoded(name, true);
    for (const byte of Buffer.from("é😀東\n")) await sink.write(Uint8Array.of(byte));
    await sink.commit();
    expect(zlib.gunzipSync(bytes())).toEqual(iconv.encode(text, actual));
  });

  test.each([
    ["latin1", Buffer.from("ok?\nx,€\n"), /--out-encoding/],
    ["windows-1252", Buffer.from("ok?\nx,\ufffd\n"), /--out-encoding/],
    ["shift_jis", Buffer.from("ok?\nx,¥\n"), /--out-encoding/],
    ["utf-16le", Buffer.from("ok?\nx,\xe9\n", "latin1"), /--encoding/],
  ])("%s writes the lines before what it cannot hold", async (name, input, hint) => {
    const { sink, bytes } = await encoded(name);
    await expect(sink.write(input)).rejects.toMatchObject({ hint: expect.stringMatching(hint) });
    expect(iconv.decode(bytes(), name)).toBe("ok?\n");
  });

  test("gzip that is given up holds what was written, and does not pass for whole", async () => {
    const { sink, bytes } = await encoded("utf-8", true);
    await sink.write(Buffer.from("a,b\n"));
    await sink.abort();
    expect(() => zlib.gunzipSync(bytes())).toThrow("unexpected end");
    expect(zlib.gunzipSync(bytes(), { finishFlush: zlib.constants.Z_SYNC_FLUSH }).toString()).toBe("a,b\n");
  });
});

test.each([2 ** 20, 3_500_000])(
  "a gzipped output of %i bytes is one member, whatever the threads",
  async (size) => {
    const records = Array.from({ length: size / 8 - 1 }, (_, id) => `${String(id).padStart(7, "0")}\n`);
    const text = `heading\n${records.join("")}`;
    const cwd = folder({ "in.csv": text });
    const outputs = [];
    for (const jobs of ["1", "2"]) {
      await nullfix(["dropna", "in.csv", "-j", jobs, "-o", "out.csv.gz"], { cwd });
      outputs.push(fs.readFileSync(`${cwd}/out.csv.gz`));
    }
    expect(outputs[0].equals(outputs[1])).toBe(true);
    expect(zlib.gunzipSync(outputs[0]).toString() === text).toBe(true);
    // Only the last member's size is in the trailer.
    expect(outputs[0].readUInt32LE(outputs[0].length - 4)).toBe(size);
  },
);
