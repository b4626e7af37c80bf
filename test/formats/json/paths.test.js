import fc from "fast-check";
import { expect, test } from "vitest";
import { folder, nullfix, repairBytes } from "../../support/command.js";
import { inputText, mutated } from "./arbitraries.js";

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
    { seed: 7, numRuns: Number(process.env.RUNS ?? 150) },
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
    { seed: 8, numRuns: Number(process.env.RUNS ?? 50) },
  );
});
