import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { INPUT, OUTPUT, OUTPUT_END } from "../../src/io/encoding/assembly/layout.js";
import { Converter } from "../../src/io/encoding/converter.js";
import { scriptedKernel } from "../../src/io/encoding/scripted-converter.js";
import { run } from "../../src/exec/run.js";
import { folder, lines, nullfix, repairBytes } from "../support/command.js";
import { observe } from "../support/engines.js";

const COPY = "b = nvl(b, a)";

test.each([
  ["utf-8", "\ufeff", {}],
  ["utf-16le", "\ufeff", {}],
  ["utf-16be", "\ufeff", {}],
  ["utf-16le", "", {}],
  ["utf-16be", "", {}],
  ["shift_jis", "", { encoding: "shift_jis" }],
  ["gbk", "", { encoding: "GBK" }],
])("the output keeps %s and the mark %j", async (name, mark, options) => {
  const output = await repairBytes(COPY, iconv.encode(`${mark}a|b\r\nポ表|\r\n`, name), options);
  expect(output).toEqual(iconv.encode(`${mark}a|b\r\nポ表|ポ表\r\n`, name));
});

test.each([
  ["windows-1252", "é€ÿ"],
  ["koi8-r", "Жё═"],
  ["shift_jis", "ｱ表ｲ"],
])("%s is read and written the same however it is cut", async (encoding, word) => {
  const [before, after] = [lines("a,b", `${word},`), lines("a,b", `${word},${word}`)];
  const bytes = iconv.encode(before, encoding);
  for (const input of [bytes, Array.from(bytes, (byte) => Buffer.of(byte))])
    expect(String(await repairBytes(COPY, input, { encoding, outEncoding: "utf-8" }))).toBe(after);
  expect(await repairBytes(COPY, before, { outEncoding: encoding })).toEqual(iconv.encode(after, encoding));
});

test("--out-encoding converts", async () => {
  const input = iconv.encode(lines("a,b", "5 €,"), "windows-1252");
  const output = await repairBytes(COPY, input, { encoding: "windows-1252", outEncoding: "utf-8" });
  expect(output.toString()).toBe(lines("a,b", "5 €,5 €"));
});

test("bytes that do not decode stop the run at their line, after the records before", async () => {
  const stdin = Buffer.from(lines("a,b", "1,", "\x81,", "3,"), "latin1");
  const result = await nullfix([COPY, "--encoding", "windows-1252"], { stdin });
  expect(result).toMatchObject({ code: 1, stdout: lines("a,b", "1,1") });
  expect(result.stderr).toMatch(/:3: \[UNDECODABLE_TEXT\][^]*--encoding/);
});

test("a character that the output lacks is never written as a question mark", async () => {
  const result = await nullfix(["fill b with '東'", "--encoding", "latin1"], {
    stdin: lines("a,b", "1,2", "3,"),
  });
  expect(result).toMatchObject({ code: 1, stdout: lines("a,b", "1,2") });
  expect(result.stderr).toMatch(/東[^]*--out-encoding/);
});

test("gzip is undone on the way in, and done for a name that ends in .gz", async () => {
  const root = folder({ "in.CSV": gzipSync(iconv.encode("\ufeffa,b\né,\n", "utf-16be")) });
  await run({ program: COPY, inputs: [`${root}/in.CSV`], output: `${root}/out.csv.GZ` });
  expect(gunzipSync(fs.readFileSync(`${root}/out.csv.GZ`))).toEqual(
    iconv.encode("\ufeffa,b\né,é\n", "utf-16be"),
  );
});

const bytesOf = (text) => Buffer.from(text, "latin1");

/** The pairs of bytes that are a character: all that share theirs with another, and a few of the rest. Each side has one spelling. */
function repertoires(encoding) {
  const leads = Array.from({ length: 0x7e }, (_, at) => 0x81 + at).filter(
    (lead) => iconv.decode(Buffer.of(lead), encoding) === "\ufffd",
  );
  const pairs = leads.flatMap((lead) => Array.from({ length: 0xbf }, (_, at) => [lead, 0x40 + at]));
  const texts = iconv
    .decode(Buffer.from(pairs.flatMap((pair) => [...pair, 0x0a, 0x0a])), encoding)
    .split(/\n+/);
  const spellings = new Map();
  for (const [at, pair] of pairs.entries())
    if (!texts[at].includes("\ufffd"))
      spellings.set(texts[at], [...(spellings.get(texts[at]) ?? []), Buffer.from(pair)]);
  for (const [at, [text, all]] of [...spellings].entries())
    if (all.length === 1 && at % 50 > 0) spellings.delete(text);
  const sides = [0, -1].map((side) => Buffer.concat([...spellings.values()].map((all) => all.at(side))));
  return { text: [...spellings.keys()].join(""), sides };
}

test.each(["shift_jis", "euc-jp", "gbk", "big5", "cp950"])(
  "either spelling of a character in %s is read, and kept",
  async (encoding) => {
    const { text, sides } = repertoires(encoding);
    const [plain, input] = sides.map((side) => Buffer.concat([bytesOf("a\n"), side]));
    for (const bytes of [plain, input])
      expect((await repairBytes("", bytes, { encoding })).equals(bytes)).toBe(true);
    expect(String(await repairBytes("", input, { encoding, outEncoding: "utf-8" })) === `a\n${text}`).toBe(
      true,
    );
  },
);

test.each([
  ["euc-jp", "～〜−丂", "a1c1a1c1a1dd8fb0a1"],
  ["shift_jis", "〜～£", "816081608192"],
  ["cp950", "十卅", "a451a4ca"],
  ["big5", "Ê\u0304Ê", "88628866"],
  ["gb18030", "ö😀", "81308b329439fc36"],
])("%s writes %s as its other readers expect", async (outEncoding, text, hex) => {
  expect((await repairBytes("", text, { outEncoding })).toString("hex")).toBe(hex);
});

test("EUC-JP's wave dash is read, and keeps either of its spellings", async () => {
  for (const input of ["a\n\xa1\xc1\n", "a\n\x8f\xa2\xb7\n"].map(bytesOf)) {
    expect(await repairBytes("", input, { encoding: "euc-jp" })).toEqual(input);
    expect(String(await repairBytes("", input, { encoding: "euc-jp", to: "jsonl" }))).toBe('{"a":"～"}\n');
  }
});

test("a character that one output's inputs spell in two ways is written only if asked", async () => {
  const [first, second] = ["a,b\n\xee\xe0,\n", "a,b\n\xfb\xfc,\n"].map(bytesOf);
  const root = folder({ "1.csv": first, "2.csv": second });
  const job = { program: "fill b with '髙'", inputs: [`${root}/1.csv`, `${root}/2.csv`], encoding: "sjis" };
  const read = (name) => fs.readFileSync(`${root}/${name}`, "latin1");
  await expect(run({ ...job, output: `${root}/all` })).rejects.toThrow("in two ways");
  await run({ ...job, output: `${root}/all`, outEncoding: "sjis" });
  expect(read("all")).toBe("a,b\n\xfb\xfc,\xfb\xfc\n\xfb\xfc,\xfb\xfc\n");
  await run({ ...job, inPlace: true });
  expect(read("1.csv")).toBe("a,b\n\xee\xe0,\xee\xe0\n");
});

test("any text goes to UTF-16 and UTF-32 and back, also without WebAssembly", () => {
  const { bytes, kernel } = Converter.take();
  const piece = fc.oneof(fc.string({ unit: "binary", maxLength: 3 }), fc.string({ maxLength: 40 }));
  const names = fc.constantFrom("utf-16le", "utf-16be", "utf-32le", "utf-32be");
  const property = fc.property(fc.array(piece), names, (pieces, name) => {
    const [utf8, wide] = ["utf-8", name].map((each) => iconv.encode(pieces.join(""), each));
    for (const each of [kernel, scriptedKernel(bytes)]) {
      for (const [convert, from, to] of [
        [each.encodeUnits, utf8, wide],
        [each.decodeUnits, wide, utf8],
      ]) {
        const end = INPUT + from.copy(bytes, INPUT);
        expect(convert(INPUT, end, OUTPUT, name.slice(4, 6) / 8, name.endsWith("be"))).toBe(end);
        expect(bytes.toString("hex", OUTPUT, bytes.readUInt32LE(OUTPUT_END))).toBe(to.toString("hex"));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a code page needs no WebAssembly", async () => {
  const [stdin, output] = ["ｱ表,", "ｱ表,ｱ表"].map((row) => iconv.encode(lines("a,b", row), "sjis"));
  const { bytes } = await nullfix([COPY, "--encoding", "sjis"], { stdin, nodeFlags: ["--jitless"] });
  expect(bytes).toEqual(output);
});

describe("a change of encoding", () => {
  const part = (name, ...rows) => iconv.encode(lines(...rows), name);
  const [UTF8, LATIN] = ["utf-8", "latin1"].map((name) => part(name, "1,Köln"));
  const HEADER = bytesOf("a,b\n");
  const LONG = Buffer.from(`2,${"x".repeat(997)}\n`.repeat(1200));

  test.each([
    [[HEADER, UTF8, LATIN], {}, /on line 2 is UTF-8, and that on line 3 is not/],
    [[HEADER, LATIN, UTF8], { to: "jsonl" }, /on line 3 is UTF-8, and that on line 2 is not/],
    [[HEADER, LATIN, UTF8], { encoding: "latin1" }, /changes part-way/],
    [[HEADER, UTF8], { encoding: "latin1" }, /is UTF-8, but is read as latin1/],
    [[HEADER, UTF8, LONG, LATIN], {}, /part-way/],
    [[HEADER, UTF8, part("utf-16le", "\ufeffa,b", "1,2")], {}, /on line 3 is UTF-16/],
    [[part("utf-16le", "\ufeffa,b", "1,2"), HEADER, UTF8], {}, /"a,b" are not utf-16le/],
  ])("gets one note (%#)", async (parts, options, words) => {
    const { notes } = await observe("fill a mode", Buffer.concat(parts), options);
    expect(notes.filter((note) => note.includes("joined"))).toEqual([expect.stringMatching(words)]);
  });

  test.each([
    ["utf-8", undefined],
    ["utf-16le", undefined],
    ["gbk", undefined],
    ["gbk", "gbk"],
  ])("is not seen in %s, read as %s", async (name, encoding) => {
    // In GBK, 女 and 联通 are nearly UTF-8. In UTF-16, 上 starts with a line feed's byte.
    const bytes = part(name, "a,b", "1,女", "2,女", "3,男", "4,联通", "5,上海");
    for (const input of [bytes, Array.from(bytes, (byte) => Buffer.of(byte))])
      expect((await observe("", input, { encoding })).notes).toEqual([]);
  });
});
