// nullfix beside the least that could be done: starting Node, and a map written by hand.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { SELECT } from "../jobs.js";
import { NULLFIX } from "../measure.js";
import { median, race } from "../race.js";
import { count, duration, judged, ratio } from "../report.js";
import { table } from "../tables.js";

const OBJECTS_SCRIPT = fileURLToPath(new URL("../objects.js", import.meta.url));

async function startUp({ rounds }) {
  const commands = [
    [process.execPath, "-e", ""],
    [...NULLFIX, SELECT, await table("plain", 9)],
  ];
  const contenders = commands.map((command) => ({
    title: "start-up",
    unchecked: true,
    forms: () => [command],
  }));
  const [, ours] = await race(contenders, rounds * 10);
  return { ...ours, title: "a ten-line file", baseline: '`node -e ""`' };
}

function overObjects(keys, { rows, rounds }) {
  const records = Math.ceil(rows / 5);
  const args = [OBJECTS_SCRIPT, keys, records, rounds].map(String);
  const times = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  return {
    title: `\`repair()\` on ${count(records)} objects of ${keys} keys`,
    baseline: "a hand-written RxJS `map`",
    seconds: median(times.map(([, ours]) => ours)),
    ratio: median(times.map(([byHand, ours]) => ours / byHand)),
  };
}

export const overhead = {
  title: "Start-up and the library",
  jobs: [
    { name: "startup", maxSlowdown: 2.25, measure: startUp },
    ...[3, 12, "varying"].map((keys) => ({
      name: `objects-${keys}`,
      maxSlowdown: 1.5,
      measure: (settings) => overObjects(keys, settings),
    })),
  ],
  columns: () => ["Work", "Time", "Beside", "Ratio", "Target"],

  async run({ measure, maxSlowdown }, settings) {
    const result = await measure(settings);
    const slowdown = judged(ratio(result.ratio), result.ratio <= maxSlowdown);
    return [result.title, duration(result.seconds), result.baseline, slowdown, maxSlowdown];
  },
};
