import fc from "fast-check";
import { expect, test } from "vitest";
import {
  checkZone,
  compilePattern,
  formatDate,
  formatTimestamp,
  fromLocal,
  parseDate,
  parseTimestamp,
  toLocal,
} from "../../../src/types/datetime/index.js";

const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 500 });
const utc = (text) => parseTimestamp(text, "UTC");

test("the calendar is Date's, wherever Date reaches", () => {
  holds(
    fc.integer({ min: -1e8, max: 1e8 }),
    (days) => parseDate(new Date(days * 864e5).toISOString()) === days,
  );
});

test("every date and timestamp reads back from its text", () => {
  holds(fc.integer(), (days) => parseDate(formatDate(days)) === days);
  const micros = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  holds(
    micros,
    fc.constantFrom(null, "-09:30"),
    (at, zone) => parseTimestamp(formatTimestamp(at, zone), zone) === at,
  );
  const pattern = compilePattern("G y-DDD h:m:s.SSSSSS a XXXXX");
  holds(micros, (at) => pattern.parse(pattern.format(at, "America/New_York"), "UTC") === at);
});

test.each(["America/New_York", "Australia/Lord_Howe", "Africa/Casablanca"])(
  "the clocks of %s are Intl's",
  (timeZone) => {
    const clock = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
    holds(fc.integer(), (seconds) => {
      const at = BigInt(seconds) * 1_000_000n;
      expect(formatTimestamp(at, timeZone)).toBe(clock.format(seconds * 1000));
      expect(toLocal(fromLocal(toLocal(at, timeZone), timeZone), timeZone)).toBe(toLocal(at, timeZone));
    });
  },
);

test.each([
  ["2024-03-10 01:59:59.999999", "2024-03-10 06:59:59.999999"],
  ["2024-03-10 02:30", "2024-03-10 07:30"],
  ["2024-03-10 03:00", "2024-03-10 07:00"],
  ["2024-11-03 01:30", "2024-11-03 05:30"],
  ["2024-11-03 02:00", "2024-11-03 07:00"],
])("%s in New York is %s in UTC", (local, wanted) => {
  expect(parseTimestamp(local, "America/New_York")).toBe(utc(wanted));
});

test("a wall-clock time ignores the zone in its text, and needs a date", () => {
  expect(parseTimestamp("2024-03-09 01:00:00+05:00", null)).toBe(utc("2024-03-09 01:00"));
  expect(parseTimestamp("12:30", null)).toBeUndefined();
  expect(formatTimestamp(utc("T12:30"), "UTC")).toMatch(/^\d{4}-\d\d-\d\d 12:30:00$/);
});

test("a pattern cannot write a zone that the value lacks", () => {
  expect(compilePattern("HH[XXX]").format(0n, null)).toBe("00");
  expect(() => compilePattern("HHXXX").format(0n, null)).toThrow(/has none/);
});

test.each([
  ["America/Los_Angeles", "America/Los_Angeles|PDT|Pacific Daylight Time|GMT-7|GMT-07:00|-07|-0700"],
  ["Europe/Oslo", "Europe/Oslo|CEST|Central European Summer Time|GMT+2|GMT+02:00|+02|+0200"],
  ["+5:30", "+05:30|+05:30|+05:30|GMT+5:30|GMT+05:30|+0530|+0530"],
])("the names of %s", (zone, wanted) => {
  expect(compilePattern("VV|z|zzzz|O|OOOO|X|Z").format(utc("2024-07-01"), zone)).toBe(wanted);
});

test.each(["", "Mars/Base", "utc", "europe/paris", "Europe/PARIS", "+19:00", "+01:60", "constructor"])(
  "%j is no zone",
  (zone) => {
    expect(() => checkZone(zone)).toThrow(/is not a time zone/);
  },
);
