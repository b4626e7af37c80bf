import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { terminated } from "../../../src/formats/json/bytes.js";
import { KernelScanner } from "../../../src/formats/json/kernel-scanner.js";
import { Members } from "../../../src/formats/json/members.js";
import { Scanner } from "../../../src/formats/json/scanner.js";
import { Walker } from "../../../src/formats/json/walker.js";
import { kernelModule } from "../../../src/formats/kernel.js";
import { Spans } from "../../../src/formats/spans.js";
import { KEYS, mutated, objectText } from "./arbitraries.js";

function valuesOf(bytes, hits, from, to) {
  const values = {};
  for (let hit = from; hit < to; hit += 4) {
    if (hits[hit] >= 0)
      values[KEYS[hits[hit]]] = JSON.parse(bytes.toString("utf8", hits[hit + 2] + 1, hits[hit + 3]));
  }
  return values;
}

/** Each reader gives the wanted values of text that is exactly one object, and undefined for other text. */
function reference(text) {
  try {
    const entries = Object.entries(JSON.parse(text)).filter(([key]) => KEYS.includes(key));
    return text.startsWith("{") && text.endsWith("}") ? Object.fromEntries(entries) : undefined;
  } catch {
    return undefined;
  }
}

function javascript(text) {
  const [scanner, members, bytes] = [
    new Scanner(true),
    new Members(KEYS, false),
    terminated(Buffer.from(text)),
  ];
  if (scanner.scan(bytes, 0) !== bytes.length - 1) return undefined;
  members.collect(scanner, bytes);
  return valuesOf(bytes, members.hits, 0, members.size);
}

const spans = new Spans(kernelModule("json"), () => null);
const scanner = new KernelScanner(spans, spans.kernel, KEYS, true);

function kernel(text) {
  const limit = scanner.load(Buffer.from(text));
  scanner.startRound();
  if (scanner.scan(spans.bytes, scanner.first) !== limit) return undefined;
  return valuesOf(spans.bytes, scanner.hits, scanner.firstHit, scanner.lastHit);
}

describe.each([
  ["the JavaScript scanner", javascript],
  ["the kernel", kernel],
])("%s", (_, read) => {
  test("agrees with JSON.parse on valid and damaged objects", () => {
    fc.assert(
      fc.property(mutated(objectText(true)), (text) => void expect(read(text)).toEqual(reference(text))),
      { seed: 5, numRuns: 1500 },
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
    expect([500, 501, 200_000].map((depth) => read(nested(depth)))).toEqual([{}, undefined, undefined]);
  });
});

test("the kernel reads an escaped key by itself once it has been shown it", () => {
  const text = '{"\\u0063":1,"n\\u00f8":2}';
  kernel(text);
  expect(kernel(text)).toEqual({ c: 1 });
  expect(scanner.hits).toBe(spans.words);
});

test.each(["pretty", "array"])("%s records end in the same place however their bytes arrive", (shape) => {
  fc.assert(
    fc.property(mutated(objectText(true)), (text) => {
      const bytes = Buffer.from(`${text}\n{}`);
      const walker = new Walker(shape);
      let end = -1;
      for (let at = 0; end < 0 && at < bytes.length; at++) end = walker.walk(bytes, at, at + 1);
      expect(end).toBe(new Walker(shape).walk(bytes, 0, bytes.length));
      if (reference(text)) expect(end).toBe(Buffer.byteLength(text) + (shape === "pretty" ? 1 : 0));
    }),
    { seed: 6, numRuns: 400 },
  );
});
