import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PlainIndexer } from "../../../src/formats/json/read/scanning/indexer.js";
import { KernelIndexer } from "../../../src/formats/json/read/scanning/kernel-indexer.js";
import { ArrayCutter, prettyCutter } from "../../../src/formats/json/read/scanning/cutters.js";
import { KEYS, mutated, objectText } from "./arbitraries.js";

/** The members of text that is exactly one object, and undefined for any other text. */
function parsed(text, all) {
  try {
    const entries = Object.entries(JSON.parse(text)).filter(([key]) => all || KEYS.includes(key));
    return text.startsWith("{") && text.endsWith("}") ? new Map(entries) : undefined;
  } catch {
    return undefined;
  }
}

function indexed(text, indexer) {
  const bytes = indexer.load(Buffer.from(text));
  if (indexer.scan(bytes, indexer.first) !== indexer.first + Buffer.byteLength(text)) return undefined;
  const { hits, firstHit, lastHit, others, breaks } = indexer;
  const members = new Map();
  for (let hit = firstHit; hit < lastHit; hit += 4) {
    if (hits[hit] < 0) continue;
    const [[name, value]] = Object.entries(
      JSON.parse(`{${bytes.toString("utf8", hits[hit + 1], hits[hit + 3])}}`),
    );
    const agrees = name === [...KEYS, ...others][hits[hit]] && breaks === text.split("\n").length - 1;
    const alone = JSON.parse(bytes.toString("utf8", hits[hit + 2] + 1, hits[hit + 3]));
    members.set(name, agrees && isDeepStrictEqual(value, alone) ? value : "misplaced");
  }
  return members;
}

const interest = (all) => ({ names: KEYS, all, multiline: true });

describe.each([
  ["JavaScript", true, new PlainIndexer(interest(true))],
  ["the kernel", true, KernelIndexer.create(interest(true))],
  ["the kernel", false, KernelIndexer.create(interest(false))],
])("%s, wanting all keys: %s", (_, all, indexer) => {
  const read = (text) => indexed(text, indexer);
  const reference = (text) => parsed(text, all);

  test("agrees with JSON.parse on valid and damaged objects", () => {
    fc.assert(
      fc.property(mutated(objectText(true)), (text) => void expect(read(text)).toEqual(reference(text))),
      { seed: 5, numRuns: 800 },
    );
  });

  test("agrees with JSON.parse on every ASCII byte in every place", () => {
    const whole = '{"a":[-10.5e+1,true,{"k":false}],"\\u0062":"x\\n","c":null}';
    const differences = [];
    for (let at = 0; at < whole.length; at++) {
      for (let byte = 0; byte < 128; byte++) {
        const text = whole.slice(0, at) + String.fromCharCode(byte) + whole.slice(at + 1);
        if (!isDeepStrictEqual(read(text), reference(text))) differences.push(text);
      }
    }
    expect(differences).toEqual([]);
  });

  test("takes 500 levels of nesting and no more", () => {
    const nested = (depth) => `{"z":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
    expect([500, 501, 200_000].map((depth) => read(nested(depth)) !== undefined)).toEqual([
      true,
      false,
      false,
    ]);
  });
});

test("the kernel reads an escaped key by itself once it has been shown it", () => {
  const indexer = KernelIndexer.create(interest(false));
  const text = '{"\\u0063":1,"n\\u00f8":2}';
  indexed(text, indexer);
  expect(indexed(text, indexer)).toEqual(new Map([["c", 1]]));
  expect(indexer.hits).toBe(indexer.spans.words);
});

function arrayCutter() {
  const cutter = new ArrayCutter();
  return Object.assign((bytes) => cutter.cut(bytes), { fault: () => cutter.fault?.message });
}

/** Where the last cut falls when the bytes arrive in pieces. Large pieces go through the kernel. */
function lastCut(cut, bytes, size) {
  let done = 0;
  for (let end = 0; end < bytes.length && !cut.fault?.();) done += cut(bytes.subarray(done, (end += size)));
  return [done, cut.fault?.()];
}

test.each([
  ["pretty-printed records", prettyCutter, "\n"],
  ["arrays", arrayCutter, " ,\n"],
])("%s are cut in the same place however their bytes arrive", (_, create, gap) => {
  const padding = `{"p":"${"x".repeat(5000)}`;
  const records = fc.array(objectText(true), { minLength: 2 }).map((list) => list.join(gap) + gap);
  fc.assert(
    fc.property(mutated(records), fc.integer({ min: 1, max: 40 }), (text, size) => {
      const bytes = Buffer.from(`{}${gap}${text}${padding}`);
      expect(lastCut(create(), bytes, size)).toEqual(lastCut(create(), bytes, bytes.length));
    }),
    { seed: 6, numRuns: Number(process.env.RUNS ?? 100) },
  );
});
