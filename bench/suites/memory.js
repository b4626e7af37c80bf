// Whether peak memory stays the same at ten times the rows.
import { nullfix, race } from "../race.js";
import { count, judged, megabytes, ratio } from "../report.js";
import { peakBehindStalledReader } from "../stalled-reader.js";
import { rowsOf, table } from "../tables.js";

const MAX_GROWTH = 1.2;
const columns = () => ["Job", "Rows", "Peak memory", "At ten times the rows", "Growth", "Target"];

const row = (job, rows, once, tenfold) => [
  job.name,
  count(rows),
  judged(megabytes(once), !(once >= job.maxMegabytes)),
  megabytes(tenfold),
  once ? judged(ratio(tenfold / once), job.memoryGrows || tenfold <= once * MAX_GROWTH) : "",
  `under ${job.maxMegabytes} MB${job.memoryGrows ? "" : `, ${MAX_GROWTH}`}`,
];

export const memory = (title, jobs) => ({
  title: `${title}: memory`,
  jobs,
  columns,
  async run(job, settings) {
    const rows = rowsOf(job.table, settings.rows);
    const peak = async (count) => {
      const [result] = await race([nullfix(job, await table(job.table, count))], settings.rounds, job.to);
      return result.megabytes;
    };
    return row(job, rows, await peak(rows), await peak(rows * 10));
  },
});

export const backpressure = {
  title: "Memory of select, piped to a reader that stalls",
  jobs: [{ name: "stalled-reader", maxMegabytes: 200 }],
  columns,
  async run(job, { rows }) {
    const input = await table("plain", rows);
    const peak = (times) => peakBehindStalledReader(input, rows, times);
    return row(job, rows, await peak(1), await peak(10));
  },
};
