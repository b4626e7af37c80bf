// Checks that Spark still gives the recorded answers. ORACLE_SAMPLE is how many expressions of each grid are
// asked, or "all", and ORACLE_SEED chooses them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { gridNames, readAnswers } from "../oracle/grid.js";
import { askSpark } from "../oracle/spark.js";

const { ORACLE_SAMPLE = "100", ORACLE_SEED = "1" } = process.env;

function sampleOf(recorded) {
  if (ORACLE_SAMPLE === "all") return recorded;
  const length = Math.min(Number(ORACLE_SAMPLE), recorded.length);
  const subset = fc.shuffledSubarray(recorded, { minLength: length, maxLength: length });
  return fc.sample(fc.noBias(subset), { seed: Number(ORACLE_SEED), numRuns: 1 })[0];
}

test("live Spark gives the recorded answers", { timeout: 3_600_000 }, async () => {
  const grids = gridNames().map(readAnswers);
  const sample = grids.flatMap(({ answers }) => sampleOf([...answers]));
  const live = await askSpark(sample.map(([sql]) => sql));
  expect(sample.length).toBeGreaterThan(0);
  // Java versions print some floating-point numbers differently.
  for (const { versions } of grids) expect(live.versions).toEqual(versions);
  expect(sample.map(([sql], i) => [sql, live.answers[i]])).toEqual(sample);
});
