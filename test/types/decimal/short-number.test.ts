import fc from "fast-check";
import { expect, test } from "vitest";
import { comparatorWith, equalityWith } from "../../../src/types/untyped/compare-mixed.js";
import { comparator } from "../../../src/types/compare.js";
import { decimalType, UNTYPED } from "../../../src/types/data-type.js";
import { Decimal } from "../../../src/types/decimal/decimal.js";
import { DEFAULT_SETTINGS } from "../../../src/types/settings.js";
import { shortNumber } from "../../../src/types/decimal/short-number.js";
import { cell } from "../../support/untyped.js";

const SEEDED = { seed: 1, numRuns: 2000 };

test("a short number is the double that JavaScript reads", () => {
  const texts = fc.stringMatching(/^-?\d{1,8}(\.\d{0,7})?$/);
  fc.assert(
    fc.property(texts, (text) => Object.is(shortNumber(text), Number(text))),
    SEEDED,
  );
});

test.each(["", "-", ".", "1.2.3", "1e3", " 1", "1,5", "1234567890123456"])("%j is not one", (text) => {
  expect(shortNumber(text)).toBeNaN();
});

test("neighbours compare exactly, on either side of 15 digits", () => {
  const type = decimalType(38, 0);
  const mixed = comparatorWith(type, DEFAULT_SETTINGS);
  const equal = equalityWith(type, DEFAULT_SETTINGS);
  const untyped = comparator(UNTYPED, DEFAULT_SETTINGS);
  const digits = fc
    .integer({ min: 12, max: 18 })
    .chain((count) => fc.bigInt(10n ** BigInt(count - 1), 10n ** BigInt(count)));
  fc.assert(
    fc.property(digits, fc.nat(14), fc.nat(3), fc.bigInt(-1n, 1n), (unscaled, scale, extra, step) => {
      const b = new Decimal(unscaled, scale);
      const a = cell(String(b.add(new Decimal(step, scale + extra))));
      const signs = [mixed(a, b), untyped(a, cell(String(b)))].map(Math.sign);
      return signs.every((sign) => sign === Number(step)) && equal(a, b) === (step === 0n);
    }),
    SEEDED,
  );
});
