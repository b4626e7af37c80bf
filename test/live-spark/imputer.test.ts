// Fills that were learned from one file give another the values that scikit-learn's SimpleImputer gives it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { environment, pinned, SCIKIT_LEARN } from "../../scripts/python.js";
import { run } from "../../src/index.js";
import { lines } from "../support/command.js";
import { startPython } from "./peers/process.js";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-imputer-"));
const [training, later, output, fills] = ["training.csv", "later.csv", "out.csv", "fills.json"].map((name) =>
  path.join(folder, name),
);
let python;

/** A tie for the mode goes to the first value here and to the smallest there, so each column has a clear one. */
function writeTable(file, seed) {
  const column = (unit) =>
    fc.oneof(
      fc.constant(""),
      fc.constant(String(seed * unit)),
      fc.integer({ min: -5000, max: 5000 }).map((count) => (count * unit).toFixed(3)),
    );
  const rows = fc.sample(fc.tuple(column(1), column(0.125), column(1000)), { seed, numRuns: 501 });
  fs.writeFileSync(file, lines("a,b,c", ...rows.map((row) => row.join())));
}

beforeAll(() => {
  python = startPython(
    path.join(environment("imputer", pinned(SCIKIT_LEARN)), "python"),
    "imputer.py",
    folder,
  );
  writeTable(training, 1);
  writeTable(later, 2);
}, 600_000);

afterAll(async () => {
  await python?.stop();
  fs.rmSync(folder, { recursive: true });
});

test.each([
  ["mean", "mean"],
  ["median", "median"],
  ["mode", "most_frequent"],
])("%s", async (method, strategy) => {
  const program = `fill numeric(*) ${method}`;
  await run({ program, inputs: [training], output, saveFills: fills });
  await run({ program, inputs: [later], output, useFills: fills });
  const rows = fs.readFileSync(output, "utf8").trimEnd().split("\n").slice(1);
  const expected = await python.call("impute", strategy, training, later);
  expect(rows.map((row) => row.split(",").map(parseFloat))).toEqual(
    expected.map((row) => row.map((value) => expect.closeTo(value, 7))),
  );
});
