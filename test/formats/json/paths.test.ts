import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../../src/exec/run.js";
import { folder, nullfix, repairBytes } from "../../support/command.js";
import { inputText, mutated, objectText } from "./arbitraries.js";

const STATEMENTS = [
  "a = coalesce(a, b, 'none')",
  "b = zeroifnull(b)",
  "c = nvl2(a, c, null)",
  "n = zeroifnull(a) + b * 2",
  "`é` = concat_ws('-', a, c)",
  "a = nullif(a, -999)",
  "c.k = a[0]",
  "fill a, n with c",
  "fill * with 1.50",
  "fill a, b forward",
  "fill c backward",
  "where a is not null or b is null",
  "check c is null",
  "dropna a, b all",
  "drop a",
  "drop b, c",
  "drop a*",
  "dropna thresh 2",
];

function chunked(text, sizes) {
  const [bytes, chunks] = [Buffer.from(text), []];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

const outcome = (...call) =>
  repairBytes(...call).then(String, ({ code, line, message }) => ({ code, line, message }));

const options = fc.record({
  from: fc.constant("json"),
  to: fc.constantFrom(undefined, "jsonl", "json"),
  null: fc.constantFrom([], ["NA", "-999", ""]),
  onError: fc.constantFrom("skip", "skip", "fail"),
});

test("the fast path on any chunks gives what the interpreter gives on the whole", async () => {
  const program = fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 4 }).map((list) => list.join("; "));
  const sizes = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(program, mutated(inputText), options, sizes, async (text, input, given, cuts) => {
      const expected = await outcome(text, input, { ...given, engine: "interpreted" });
      expect(await outcome(text, chunked(input, cuts), given)).toEqual(expected);
      if (typeof expected !== "string") expect(expected.code).toMatch(/^[A-Z_]+/);
      else if (given.to === "json") expect(JSON.parse(expected)).toBeInstanceOf(Array);
    }),
    { seed: 7, numRuns: Number(process.env.RUNS ?? 100) },
  );
});

test("patched records are what the same edits make of parsed ones", async () => {
  await fc.assert(
    fc.asyncProperty(inputText, async (input) => {
      expect(await outcome("", input, { from: "json" })).toBe(input);
      const records = JSON.parse(await outcome("", input, { from: "json", to: "json" }));
      const expected = records.map(({ b, c, ...others }) => ({
        ...others,
        a: others.a ?? b ?? null,
        n: c ?? 0,
      }));
      const output = await outcome("a = nvl(a, b); n = nvl(c, 0); drop b, c", input, {
        from: "json",
        to: "jsonl",
      });
      expect(
        output
          .trim()
          .split(/\s*\n\s*/)
          .map((line) => JSON.parse(line)),
      ).toEqual(expected);
    }),
    { seed: 8, numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test.each([
  ["lines", false, (records) => records.join("\n")],
  ["pretty", true, (records) => `{\n "a": 1\n}\n${records.join("\n")}`],
  ["array", true, (records) => `[${records.join(",\n")}]`],
])("threads, one thread and a Node without WebAssembly agree on %s", async (_, multiline, join) => {
  const records = fc.sample(objectText(multiline), { seed: 9, numRuns: 700 });
  records[400] = '{"a":tru}';
  const root = folder({ "in.json": join(records) });
  const at = (name) => path.join(root, name);
  const written = (name) => [name, `${name}.bad`].map((file) => fs.readFileSync(at(file), "utf8"));
  const program = "fill * with c; n = zeroifnull(a) + 1; where b is null; drop c";

  const job = (name, given) =>
    run({ program, inputs: [at("in.json")], output: at(name), rejects: at(`${name}.bad`), ...given });
  const threaded = await job("threaded", { jobs: 2, blockSize: 5000 });
  expect(threaded).toEqual(await job("single", { jobs: 1 }));
  expect(Math.min(threaded.written, threaded.dropped, threaded.rejected)).toBeGreaterThan(0);
  await nullfix([program, at("in.json"), "-o", at("plain"), "--rejects", at("plain.bad")], {
    nodeFlags: ["--jitless"],
  });
  expect(written("threaded")).toEqual(written("single"));
  expect(written("plain")).toEqual(written("single"));
});

test("records with more keys than the kernel learns are repaired all the same", async () => {
  const record = (count, value) => Array.from({ length: count }, (_, key) => `"k${key}":${value}`);
  const input = (value) => [300, 300, 1500, 1500, 2].map((count) => `{${record(count, value)}}\n`).join("");
  expect(await outcome("fill * with 0", input(null))).toBe(input(0));
});
