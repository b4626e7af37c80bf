// Runs contenders in turn, round after round, so that a drift in the machine's speed falls on all alike.
import fs from "node:fs";
import path from "node:path";
import { compareOutputs } from "./compare.js";
import { NULLFIX, SCRATCH, measure } from "./measure.js";

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The contender that runs a job of jobs.js. */
export const nullfix = ({ program, flags }, input) => ({
  title: "nullfix",
  forms: (output) => [[...NULLFIX, "-q", program, input, ...flags, "-o", output]],
});

/** Tries each of a contender's forms, checks its output, and keeps the fastest. */
async function qualify(contender, output, expected) {
  const trials = [];
  for (const command of contender.forms(output)) {
    const run = await measure(command, output, contender);
    if (expected && !contender.unchecked) await compareOutputs(expected, output, contender.unordered);
    trials.push({ ...contender, command, output, runs: [run] });
  }
  return trials.sort((a, b) => a.runs[0].seconds - b.runs[0].seconds)[0];
}

/**
 * The first contender sets the output that the others must match, and the time that theirs is divided by.
 * One that fails is reported and left out, and the benchmark then exits with 1.
 */
export async function race([first, ...others], rounds, extension = "csv") {
  const expected = path.join(SCRATCH, `expected.${extension}`);
  const output = path.join(SCRATCH, `output.${extension}`);
  const leader = await qualify(first, expected);
  const field = [leader];
  for (const contender of others) {
    try {
      field.push(await qualify(contender, output, expected));
    } catch (error) {
      console.error(`${contender.title} failed: ${error.message}`);
      process.exitCode = 1;
    }
  }
  for (let round = 1; round < rounds; round++) {
    for (const entry of field.filter(({ slow }) => !slow)) {
      entry.runs.push(await measure(entry.command, entry.output, entry));
    }
  }
  for (const file of [expected, output]) fs.rmSync(file, { recursive: true, force: true });
  const typical = median(leader.runs.map((run) => run.seconds));
  return field.map(({ runs, ...entry }) => ({
    ...entry,
    seconds: median(runs.map((run) => run.seconds)),
    megabytes: Math.max(...runs.map((run) => run.megabytes)),
    ratio: median(
      runs.map((run, round) => run.seconds / (entry.slow ? typical : leader.runs[round].seconds)),
    ),
  }));
}
