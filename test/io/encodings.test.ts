import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { run } from "../../src/exec/run.js";
import { folder, lines, nullfix, repairBytes } from "../support/command.js";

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
