import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Subject } from "rxjs";
import { afterAll, describe, expect, test } from "vitest";
import { repair } from "../../operators/index.js";
import { compile, fit, run } from "../../src/index.js";
import { lines } from "../support/command.js";
import { observe } from "../support/engines.js";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-fitted-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));
let count = 0;
const fresh = (extension = "json") => path.join(folder, `${count++}.${extension}`);

async function learn(program, input, options = {}) {
  const saveFills = fresh();
  const { text, error } = await observe(program, input, { ...options, saveFills });
  if (error) throw error;
  return { text, useFills: saveFills, fills: JSON.parse(fs.readFileSync(saveFills, "utf8")) };
}

const TABLE = lines(
  "g,day,v,d,word,none",
  "a,31/01/2024,1.50,0.1,x,",
  "a,31/01/2024,,,,",
  'a,,12345678901234567890.25,0.2,"y,z",',
  ',01/02/2024,7,NaN,"y,z",',
  ",01/02/2024,,1e-9,,",
  "b,,,,,",
);
const TYPED = { schema: "day date, d double", dateFormat: "dd/MM/yyyy" };

describe.each([{ engine: "auto" }, { engine: "interpreted" }, { jobs: 2, blockSize: 16 }])("%o", (how) => {
  test.each([
    "fill v, d mean; fill word, day mode",
    "fill v, d median by g, day round 3; fill word forward; fill * mode by g",
    "drop empty(*); fill numeric(*) mean by g; fill text(* except (g)) mode; n = num_nulls(sparse(*, 0.4))",
  ])("%s gives the same again from its fills", async (program) => {
    const options = { ...TYPED, ...how };
    const { text, useFills } = await learn(program, TABLE, options);
    expect(text).toBe((await observe(program, TABLE, options)).text);
    expect(await observe(program, TABLE, { ...options, useFills })).toMatchObject({ text, notes: [] });
  });
});

test("new data is filled with the old values, and a new group or column gets a note", async () => {
  const { fills } = await learn("fill * mean by g", lines("g,v", "a,1", "a,2", "b,"));
  const seen = await observe(
    "where true;  FILL * mean by g",
    lines("g,V,w", "a,,", "a,9,1", "b,,", "c,,", "d,,"),
    { fills },
  );
  expect(seen.text).toBe(lines("g,V,w", "a,1.5,", "a,9,1", "b,,", "c,,", "d,,"));
  expect(seen.notes).toEqual([expect.stringContaining("column w"), expect.stringContaining('g = "c"')]);
});

test("fills carry from one format and dialect to another", async () => {
  const program = "fill v mean by day; fill day mode";
  const options = { schema: "day date", dateFormat: "dd.MM.yyyy", decimalComma: true };
  const { fills } = await learn(program, lines("day;v", "31.01.2024;1,5", "31.01.2024;2"), options);
  const input = lines('{"day":"2024-01-31","v":null}', '{"v":1}');
  const filled = lines('{"day":"2024-01-31","v":1.75}', '{"v":1,"day":"2024-01-31"}');
  expect((await observe(program, input, { from: "jsonl", fills })).text).toBe(filled);

  const [source, parquet, output] = [fresh("jsonl"), fresh("parquet"), fresh("jsonl")];
  fs.writeFileSync(source, input);
  await run({ program: "", inputs: [source], output: parquet, schema: "day date, v decimal(4,2)" });
  await run({ program, inputs: [parquet], output: parquet + "2.parquet", fills });
  await run({ program: "", inputs: [parquet + "2.parquet"], output });
  expect(fs.readFileSync(output, "utf8")).toBe(
    lines('{"day":"2024-01-31","v":1.75}', '{"day":"2024-01-31","v":1.00}'),
  );
});

test("fit gives what the file holds, and every kind of value comes back", async () => {
  const record = { n: 0.1, s: "12", b: false, list: [1, { a: null }] };
  const saved = await learn("fill * mode", lines(JSON.stringify(record)), { from: "jsonl" });
  expect(fit("fill * mode", [record])).toEqual(saved.fills);

  const rich = { ...record, at: new Date(1500), bytes: Uint8Array.of(0, 255), big: 2n ** 70n, tiny: 1e-9 };
  async function* source() {
    yield rich;
  }
  const fills = JSON.parse(JSON.stringify(await fit("fill * mode", source())));
  const nulls = Object.fromEntries(Object.keys(rich).map((key) => [key, null]));
  expect(compile("fill * mode", { fills }).apply(nulls)).toEqual(rich);
});

test("with fills no record waits, however many new groups come", () => {
  const program = "fill numeric(*) median by g";
  const fills = fit(program, [{ g: "a", v: 2 }]);
  const feed = new Subject();
  let last;
  feed.pipe(repair(program, { fills })).subscribe((record) => (last = record));
  for (let g = 0; g < 70_000; g++) feed.next({ g, v: null });
  expect(last).toEqual({ g: 69_999, v: null });
  feed.next({ g: "a", v: null });
  expect(last).toEqual({ g: "a", v: 2 });
});

// As version 1 was first written. It must open in every release.
const VERSION_1 = `{"version":1,"fills":[{"statement":"fill text(*) mode by g","by":["g"],"columns":["a","b","c","d"],
  "groups":[{"key":[null],"values":["x",{"number":"1.50"},{"type":"date","text":"2024-01-31"},{"json":"[1]"}]},
  {"key":["k"],"values":[true,null,null,null]}]}],"chosen":{"text(*)":["a","b","c","d"]}}`;

async function useText(text, program = "fill text(*) mode by g", options = {}) {
  const useFills = fresh();
  fs.writeFileSync(useFills, text);
  return observe(program, lines("g,a,b,c,d", ",,,,", "k,,,,"), { useFills, ...options });
}

test("version 1 opens", async () => {
  expect((await useText(VERSION_1)).text).toBe(lines("g,a,b,c,d", ",x,1.50,2024-01-31,[1]", "k,true,,,"));
});

test.each([
  ["cut", VERSION_1.slice(0, -9), "DAMAGED_FILLS"],
  ["empty", "", "DAMAGED_FILLS"],
  ["of another kind", '{"read":1}', "DAMAGED_FILLS"],
  ["short of a value", VERSION_1.replace("true,", ""), "DAMAGED_FILLS"],
  ["with a bad number", VERSION_1.replace("1.50", "1.5x"), "DAMAGED_FILLS"],
  ["with a bad date", VERSION_1.replace("01-31", "02-31"), "DAMAGED_FILLS"],
  ["later", VERSION_1.replace('"version":1', '"version":2'), "UNSUPPORTED_FILLS_VERSION"],
  ["for another method", VERSION_1.replace("mode", "mean"), "FILLS_MISMATCH"],
  ["with a group twice", VERSION_1.replace('["k"]', "[null]"), "FILLS_MISMATCH"],
])("a file that is %s is refused", async (_, text, code) => {
  expect((await useText(text)).error).toMatchObject({ code, blame: "program" });
});

test("a value that its column cannot hold is refused", async () => {
  expect((await useText(VERSION_1, undefined, { schema: "a int" })).error.code).toBe("FILLS_MISMATCH");
});

test("a failed run leaves the earlier file, and data is never replaced", async () => {
  const { useFills: saveFills, fills } = await learn("fill v mean", lines("v", "1"));
  expect((await observe("fill v mean", lines("v", "x"), { saveFills })).error.blame).toBe("data");
  expect(JSON.parse(fs.readFileSync(saveFills, "utf8"))).toEqual(fills);
  fs.writeFileSync(saveFills, '{"version":1,"name":"mine"}');
  expect((await observe("fill v mean", lines("v", "1"), { saveFills })).error.code).toBe("INVALID_OPTION");
});
