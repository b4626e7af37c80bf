// `complete` and `linear` give the records that pandas and Polars give, when they upsample and interpolate.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { lines, repairText } from "../support/command.js";
import { peersPython, startPython } from "./peers/process.js";

const KEYS = ["a", "b", "c"];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-upsample-"));
let python;

beforeAll(() => {
  python = startPython(peersPython(), "upsample.py", folder);
}, 600_000);

afterAll(async () => {
  await python?.stop();
  fs.rmSync(folder, { recursive: true });
});

/** Interleaved series that have both ends of the grid, and about half of what lies between. */
function gappyTable(times) {
  const draws = fc.sample(fc.tuple(fc.boolean(), fc.integer({ min: -5000, max: 5000 })), {
    seed: 3,
    numRuns: times.length * KEYS.length,
    unbiased: true,
  });
  const rows = times.flatMap((at, index) =>
    KEYS.flatMap((key) => {
      const [isPresent, units] = draws.pop();
      return isPresent || index === 0 || index === times.length - 1
        ? `${key},${at},${(units / 10).toFixed(1)}`
        : [];
    }),
  );
  return lines("key,at,value", ...rows);
}

// A position of the input that is off a peer's own grid would lose its value there, and so show.
test.each([
  ["10 minutes", "10min", "10m", "UTC", "2024-02-28T20:00:00Z", "2024-03-01T04:00:00Z"],
  ["1 hour", "1h", "1h", "Europe/Berlin", "2024-10-25T00:00:00+02:00", "2024-10-29T00:00:00+01:00"],
  ["1 day", "1D", "1d", "America/New_York", "2024-02-20T09:00:00-05:00", "2024-11-20T09:00:00-05:00"],
  ["2 weeks", "14D", "2w", "Australia/Sydney", "2023-01-02T00:00:00+11:00", "2024-12-30T00:00:00+11:00"],
  ["1 month", "ME", "1mo", "UTC", "2019-01-31T00:00:00Z", "2024-12-31T00:00:00Z"],
  ["1 year", "YS", "1y", "Europe/Berlin", "1990-01-01T00:00:00+01:00", "2024-01-01T00:00:00+01:00"],
])("every %s", async (every, frequency, interval, timeZone, first, last) => {
  const whole = compile(`complete along at every ${every}`, { timeZone }).applyAll([
    { at: first },
    { at: last },
  ]);
  const input = gappyTable(whole.map(({ at }) => at));
  const file = path.join(folder, "series.csv");
  fs.writeFileSync(file, input);
  const program = `complete along at every ${every} by key; fill value linear by key along at`;
  const output = await repairText(program, input, { from: "csv", timeZone });
  const ours = output
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","))
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([key, at, value]) => [key, Date.parse(at) / 1000, expect.closeTo(Number(value), 7)]);
  expect(output.length).toBeGreaterThan(input.length * 1.5);
  expect(await python.call("with_pandas", file, frequency, timeZone)).toEqual(ours);
  expect(await python.call("with_polars", file, interval, timeZone)).toEqual(ours);
});
