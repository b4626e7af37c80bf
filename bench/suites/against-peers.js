// nullfix beside other tools, file to file.
import { nullfix, race } from "../race.js";
import { duration, judged, megabytes, ratio } from "../report.js";
import { noteResult } from "../results.js";
import { rowsOf, table } from "../tables.js";

export const againstPeers = (title, jobs) => ({
  title,
  jobs,
  usesPeers: true,
  columns: ({ peers }) => [
    "Job",
    "nullfix",
    "Peak memory",
    ...peers.map((peer) => peer.title),
    "Target for Polars",
  ],

  async run(job, { peers, rows, rounds }) {
    const input = await table(job.table, rowsOf(job.table, rows));
    const rivals = peers
      .filter((peer) => peer.runs(job))
      .map((peer) => ({ ...peer, forms: (output) => peer.forms(peer.program, { ...job, input, output }) }));
    const [ours, ...theirs] = await race([nullfix(job, input), ...rivals], rounds, job.to);
    noteResult(job.name, ours, theirs);
    const peerCell = (peer) => {
      const result = theirs.find(({ name }) => name === peer.name);
      if (!result) return peer.runs(job) ? "**failed**" : "";
      const target = peer.name === "polars" ? job.minSpeedup : 1;
      return `${judged(ratio(result.ratio), result.ratio >= target)} (${megabytes(result.megabytes)})`;
    };
    const memory = judged(megabytes(ours.megabytes), !(ours.megabytes >= job.maxMegabytes));
    return [job.name, duration(ours.seconds), memory, ...peers.map(peerCell), job.minSpeedup];
  },
});
