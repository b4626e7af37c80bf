// The results of the races against peers, as `--save` stores them and chart.js reads them.
import fs from "node:fs";
import { machine } from "./report.js";

export const RESULTS_FILE = new URL("results.json", import.meta.url);

const jobs = {};
const rounded = (number) => Number(number.toFixed(2));

/** Notes nullfix's time and memory, and each peer's time as a multiple of that. */
export function noteResult(name, ours, theirs) {
  const ratios = Object.fromEntries(theirs.map((peer) => [peer.name, rounded(peer.ratio)]));
  jobs[name] = { seconds: rounded(ours.seconds), megabytes: Math.round(ours.megabytes), ...ratios };
}

/** Replaces the stored results, so that all of them come from one run. */
export function saveResults(peers, { rows, rounds }) {
  const versions = Object.fromEntries(peers.map((peer) => [peer.name, peer.version]));
  const results = { machine: machine(), peers: versions, rows, rounds, jobs };
  fs.writeFileSync(RESULTS_FILE, `${JSON.stringify(results, null, 2)}\n`);
}
