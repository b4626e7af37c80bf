import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../../../src/types/decimal/decimal.js";
import { divideExactly } from "../../../src/types/untyped/number.js";
import { failure } from "../../support/untyped.js";

const SEEDED = { seed: 1, numRuns: 300 };
const decimals = fc
  .tuple(fc.oneof(fc.bigInt(-999n, 999n), fc.bigInt(-(10n ** 40n), 10n ** 40n)), fc.nat(25))
  .map(([unscaled, scale]) => new Decimal(unscaled, scale));
const size = (value) => (value.unscaled < 0n ? value.negate() : value);

test.each([
  ["1.50", "1.50"],
  ["-.5", "-0.5"],
  ["+007.", "7"],
  ["-0.0", "0.0"],
  ["1.5E3", "1500"],
  ["15e-3", "0.015"],
])("%s is read as %s", (text, written) => {
  expect(Decimal.parse(text).toString()).toBe(written);
});

test.each(["", "-", ".", "1.2.3", "1e", "e1", " 1", "1,5", "0x1", "NaN", "1e1001", "1e-999999999"])(
  "%j is not read",
  (text) => {
    expect(Decimal.tryParse(text)).toBeUndefined();
    expect(failure(() => Decimal.parse(text)).code).toBe("CAST_INVALID_INPUT");
  },
);

test("writing and reading keep the digits and the scale", () => {
  fc.assert(
    fc.property(decimals, (value) => void expect(Decimal.parse(value.toJSON())).toEqual(value)),
    SEEDED,
  );
});

test("a half is rounded away from zero", () => {
  const rounded = ["2.5", "-2.5", "2.49", "-0.4"].map((text) => String(Decimal.parse(text).rescale(0)));
  expect(rounded).toEqual(["3", "-3", "2", "0"]);
});

test("subtracting undoes adding", () => {
  fc.assert(
    fc.property(decimals, decimals, (a, b) => a.add(b).subtract(b).compare(a) === 0),
    SEEDED,
  );
});

test("a quotient is right to 15 digits and to its last place, with no needless zero", () => {
  fc.assert(
    fc.property(decimals, decimals, fc.nat(20), (a, b, minScale) => {
      fc.pre(b.unscaled !== 0n);
      const quotient = divideExactly(a, b, minScale);
      const error = size(quotient.multiply(b).subtract(a));
      expect(error.compare(size(a).multiply(new Decimal(5n, 15)))).toBeLessThanOrEqual(0);
      expect(error.compare(size(b).multiply(new Decimal(5n, quotient.scale + 1)))).toBeLessThanOrEqual(0);
      expect(quotient.scale).toBeGreaterThanOrEqual(minScale);
      if (quotient.scale === minScale) return;
      expect(String(size(quotient).unscaled)).toMatch(/^\d{0,14}[1-9]$/);
    }),
    SEEDED,
  );
});

test("the constructor refuses a number for the digits, and a negative scale", () => {
  expect(() => new Decimal(1.5, 1)).toThrow(TypeError);
  expect(() => new Decimal(1n, -1)).toThrow(TypeError);
});

test("a decimal from another copy of the package is a Decimal too", async () => {
  const copy = await import("../../../src/types/decimal/decimal.js?copy");
  expect(copy.Decimal).not.toBe(Decimal);
  expect(copy.Decimal.parse("1") instanceof Decimal).toBe(true);
  expect({ unscaled: 1n, scale: 0 } instanceof Decimal).toBe(false);
});
