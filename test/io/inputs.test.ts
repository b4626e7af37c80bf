import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { listInputs, streamInput } from "../../src/io/read/inputs.js";
import { folder } from "../support/command.js";

const linux = process.platform === "linux";
const latin1 = (text) => Buffer.from(text, "latin1");

async function* pieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** All that an input gives, and the error that ended it, if any. */
async function drain(input) {
  const chunks = [];
  let opened, error;
  try {
    opened = await input.open();
    const memory = Buffer.from(new SharedArrayBuffer(1 << 20));
    for (let count; (count = await opened.feed.read(memory)) > 0;) {
      chunks.push(Buffer.from(memory.subarray(0, count)));
    }
  } catch (caught) {
    error = { code: caught.code, message: caught.message, hint: caught.hint };
  }
  await opened?.close();
  const { format, encoding, compressor } = opened ?? {};
  return {
    text: Buffer.concat(chunks).toString(),
    format,
    encoding,
    gzip: compressor?.name === "gzip",
    error,
  };
}

/** Reads the bytes whole and one at a time, which must come to the same. */
async function read(content, options = {}, name = "stdin") {
  const bytes = Buffer.from(content);
  const whole = await drain(streamInput(name, pieces(bytes, Infinity), options));
  const single = await drain(streamInput(name, pieces(bytes, 1), options));
  expect({ ...single, error: single.error?.code }).toEqual({ ...whole, error: whole.error?.code });
  return whole;
}

describe("formats", () => {
  test.each([
    ["a,b\n1,2\n", "csv"],
    ["", "csv"],
    ["[id],name\n", "csv"],
    ["[1],[2]\n", "csv"],
    ["{x},y\n", "csv"],
    ["{},y\n", "csv"],
    ["[{x}],y\n", "csv"],
    ["PAR1,PAR2\n", "csv"],
    ["PK,BZh\n", "csv"],
    ['{"a":1}\n', "jsonl"],
    ['\n\n { "a":1}', "jsonl"],
    ["{}\n{}\n", "jsonl"],
    ['\ufeff[{"a":1}]', "json"],
    ['[\r\n  {\r\n "a":1}]', "json"],
    ["[]", "json"],
    ["[1,2]\n", "json"],
    ["PAR1\x15\0", "parquet"],
  ])("%j is %s", async (content, format) => expect((await read(content)).format).toBe(format));

  test("--from outranks the extension, and that outranks the content", async () => {
    expect((await read('{"a":1}', {}, "X.TSV.GZ")).format).toBe("csv");
    expect((await read("a", { from: "jsonl" }, "x.csv")).format).toBe("jsonl");
    expect((await read('{"a":1}', {}, "x.txt")).format).toBe("jsonl");
  });

  test.each([["a,b\n"], ['[{"a"'], ['{"a'], [Buffer.from("a\tb\n", "utf16le")], [gzipSync("a,b\n")]])(
    "%j is told without waiting for more",
    async (start) => {
      async function* stalled() {
        yield Buffer.from(start);
        await new Promise(() => {});
      }
      const opened = await streamInput("stdin", stalled(), {}).open();
      expect(opened.feed.head.length).toBeGreaterThan(0);
      const waiting = opened.feed.more();
      await opened.close();
      expect(await waiting).toBe(false);
    },
  );

  test.each([
    ["book.xlsx", "PK\x03\x04\x14\0", /Excel workbook/],
    ["stdin", "PK\x03\x04\x14\0", /zip archive.*xlsx/],
    ["old.csv", "\xd0\xcf\x11\xe0\xa1\xb1", /\.xls/],
    ["x.csv", "\x04\x22\x4d\x18", /LZ4/],
    ["x.bin", "PARE\x2e\0\0\0", /encrypted Parquet/],
    ["x.bin", "PAR1\x2e\0\0\0", /encrypted Parquet/],
    ["x.csv", "BZh91AY&SY\x01", /bzip2/],
    ["x.csv", "%PDF-1.7\n", /PDF/],
    ["x.csv", "PAR1\x15\x04", /Parquet/],
    ["x.bin", "\x01\x02\0\0\0\x7f", /binary file/],
    ["x.csv", "a\0b,c\n", /binary file/],
  ])("%s starting %j is named", async (name, start, what) => {
    const { error } = await read(latin1(start), {}, name);
    expect(error).toMatchObject({ code: "BINARY_INPUT", message: expect.stringMatching(what) });
  });
});

describe("encodings", () => {
  const TEXT = "東一\tname\r\n😀\té\r\n";

  test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])("a mark tells %s", async (name) => {
    const result = await read(iconv.encode(`\ufeff${TEXT}`, name), { encoding: "latin1" });
    expect(result).toMatchObject({ text: TEXT, encoding: { name, bom: true }, error: undefined });
  });

  test.each(["utf-16le", "utf-16be"])("%s is found without a mark", async (name) => {
    for (const options of [{}, { encoding: "UTF-16" }]) {
      const result = await read(iconv.encode(TEXT, name), options);
      expect(result).toMatchObject({ text: TEXT, encoding: { name, bom: false } });
    }
  });

  test("second bytes that look like | and \\ are parts of their characters", async () => {
    expect((await read(latin1("a|b\n\x83\x7c|\x95\x5c\n"), { encoding: "Shift_JIS" })).text).toBe(
      "a|b\nポ|表\n",
    );
  });

  test.each([
    ["windows-1252", latin1("a\nok\n\x81x\n")],
    ["shift_jis", latin1("a\nok\n\x83\n")],
    ["shift_jis", latin1("a\nok\n\x83")],
    ["gb18030", latin1("a\nok\n\x84\x31\xa5\x30\n")],
    ["gb18030", latin1("a\nok\n\xff\n")],
    ["utf-16le", Buffer.from("a\nok\n\ud800x", "utf16le")],
    ["utf-16le", Buffer.from("a\nok\n\ud800", "utf16le")],
    ["utf-16le", Buffer.from("a\nok\nx", "utf16le").subarray(0, -1)],
  ])("%s gives what comes before a fault, and then names the flag (%#)", async (encoding, bytes) => {
    const error = { code: "UNDECODABLE_TEXT", hint: expect.stringContaining("--encoding") };
    expect(await read(bytes, { encoding })).toMatchObject({ text: "a\nok\n", error });
  });

  test.each(["klingon", "base64", "constructor"])("%s is not an encoding", (encoding) =>
    expect(listInputs([], { encoding })).rejects.toMatchObject({ blame: "program" }),
  );
});

describe("gzip", () => {
  const first = gzipSync("a,b\n1,2\n");

  test("every member is read, and padding is allowed", async () => {
    const result = await read(Buffer.concat([first, gzipSync(""), gzipSync("3,4\n"), Buffer.alloc(9)]));
    expect(result).toMatchObject({ text: "a,b\n1,2\n3,4\n", gzip: true, error: undefined });
  });

  test("the encoding and the format are found within it", async () => {
    const result = await read(gzipSync(Buffer.from('\ufeff{"a":1}', "utf16le")));
    expect(result).toMatchObject({ text: '{"a":1}', format: "jsonl", encoding: { name: "utf-16le" } });
  });

  test("a cut at any point is an error", async () => {
    const both = Buffer.concat([first, first]);
    for (let length = 2; length < both.length; length++) {
      const { error } = await read(both.subarray(0, length));
      expect(error?.code).toBe(length === first.length ? undefined : "MALFORMED_GZIP");
    }
  });

  test.each([
    ["a wrong checksum", Buffer.concat([first.subarray(0, -8), Buffer.alloc(4), first.subarray(-4)])],
    ["text after the end", Buffer.concat([first, Buffer.from("3,4\n")])],
    ["a member after padding", Buffer.concat([first, Buffer.alloc(2), first])],
  ])("%s is an error", async (_, bytes) => {
    for (const size of [1, Infinity]) {
      expect((await drain(streamInput("x", pieces(bytes, size), {}))).error.code).toBe("MALFORMED_GZIP");
    }
  });
});

describe("folders", () => {
  async function list(root, options = {}) {
    const notes = [];
    const inputs = await listInputs([root], { ...options, note: (note) => notes.push(note) });
    return { inputs, notes, names: inputs.map((input) => input.relative.replaceAll(path.sep, "/")) };
  }
  const empty = (...names) => folder(Object.fromEntries(names.map((name) => [name, ""])));

  test("give data files in natural order, and tell of the rest", async () => {
    const root = empty(
      "p-10.csv",
      "p-2.CSV.gz",
      "p-9/x.txt",
      "part-1",
      "_SUCCESS",
      "_t/a.csv",
      ".a.crc",
      "README.txt",
      "a.xlsx",
    );
    const { names, notes } = await list(root);
    expect(names).toEqual(["p-2.CSV.gz", "p-9/x.txt", "p-10.csv", "part-1"]);
    expect(notes).toEqual([expect.stringMatching(/2 files.*README\.txt.*a\.xlsx/)]);
  });

  test("with no data file are refused, unless --from says how to read the files", async () => {
    const root = empty("a.dat");
    await expect(list(root)).rejects.toMatchObject({ code: "NO_DATA_FILES", message: /a\.dat/ });
    expect((await list(root, { from: "csv" })).names).toEqual(["a.dat"]);
  });

  test("named key=value are unescaped", async () => {
    const { inputs } = await list(empty("_k=a%3Ab/x/c=M%C3%BC%/p.parquet", "_k=z/p.parquet"));
    expect(inputs[0].folders).toEqual([
      ["_k", "a:b", ["a:b", "z"]],
      ["c", "Mü%", ["Mü%"]],
    ]);
  });

  test("follow links, but not in a circle, and a broken one is not passed over", async () => {
    const root = empty("in/a.csv");
    fs.symlinkSync("..", path.join(root, "in/up"));
    fs.symlinkSync("in/a.csv", path.join(root, "link.csv"));
    expect(await list(root)).toMatchObject({ names: ["in/a.csv", "link.csv"], notes: [/links back/] });
    fs.symlinkSync("gone", path.join(root, "broken.csv"));
    await expect(list(root)).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
  });
});

describe("reading twice", () => {
  const big = Buffer.from("a,b\n" + "1,2\n".repeat(3e6));

  test("a pipe can be kept after a look at its head", async () => {
    const input = streamInput("stdin", pieces(big, 50_000), {});
    await (await input.open()).close();
    await input.makeReplayable();
    for (let pass = 0; pass < 2; pass++) expect((await drain(input)).text === big.toString()).toBe(true);
    await input.release();
  });

  test("a pipe that has gone by cannot", async () => {
    const input = streamInput("stdin", pieces(big, 50_000), {});
    await drain(input);
    await expect(input.makeReplayable()).rejects.toMatchObject({ message: expect.stringContaining("twice") });
  });

  test("a file that changes in between is an error", async () => {
    const file = path.join(folder({ "x.csv": "a\n1\n" }), "x.csv");
    const [input] = await listInputs([file], {});
    await input.makeReplayable();
    expect((await drain(input)).text).toBe("a\n1\n");
    fs.appendFileSync(file, "2\n");
    expect((await drain(input)).error.code).toBe("INPUT_CHANGED");
  });

  test("a pipe is spooled for random access, until it is released", async () => {
    const input = streamInput("stdin", pieces(gzipSync("PAR1\x15rest"), 3), {});
    const opened = await input.open();
    const file = await opened.file();
    expect(fs.readFileSync(file, "latin1")).toBe("PAR1\x15rest");
    await opened.close();
    expect(fs.existsSync(file)).toBe(true);
    await input.release();
    expect(fs.existsSync(file)).toBe(false);
  });
});

describe.runIf(linux)("descriptors", () => {
  const holders = (root) =>
    fs.readdirSync("/proc/self/fd").filter((fd) => {
      const link = `/proc/self/fd/${fd}`;
      return fs.existsSync(link) && fs.readlinkSync(link).startsWith(root);
    });

  test("are held only while an input is open, even if opening fails", async () => {
    const root = folder({ "a.csv": "a\n", "b.csv": "%PDF-1.4\n", "c.csv.gz": gzipSync("a\n") });
    const inputs = await listInputs([root], {});
    const opened = await inputs[2].open();
    expect(holders(root)).toHaveLength(1);
    await opened.close();
    for (const input of inputs) await drain(input);
    expect(holders(root)).toEqual([]);
  });

  test("an inherited file is read from where it stands", async () => {
    const fd = fs.openSync(path.join(folder({ x: "skip\na,b\n" }), "x"), "r");
    fs.readSync(fd, Buffer.alloc(5));
    const [input] = await listInputs([`/dev/fd/${fd}`], {});
    expect([input.size, (await drain(input)).text]).toEqual([4, "a,b\n"]);
    fs.closeSync(fd);
  });

  test("a FIFO waits for its writer, and loses nothing of a fast one", async () => {
    const fifo = path.join(folder({}), "fifo");
    execFileSync("mkfifo", [fifo]);
    const text = Array.from({ length: 50_000 }, (_, i) => `${i},${"x".repeat(100)}\n`).join("");
    const [input] = await listInputs([fifo], {});
    const [result] = await Promise.all([drain(input), fs.promises.writeFile(fifo, text)]);
    await input.release();
    expect(result.text === text).toBe(true);
  });
});
