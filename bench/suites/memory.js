// Whether peak memory stays the same at ten times the rows.
import { fileURLToPath } from "node:url";
import { JOBS } from "../jobs.js";
import { start } from "../measure.js";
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

const UPLOADS = 24;
const MAX_UPLOAD_MEGABYTES = 400;
const UPLOAD_SCRIPT = fileURLToPath(new URL("../uploads.js", import.meta.url));

export const uploads = {
  title: `Memory of ${UPLOADS} calls of createTransform at once`,
  jobs: JOBS.filter(({ name }) => ["select", "forward-by", "linear-by"].includes(name)).map((job) => ({
    ...job,
    name: `uploads-${job.name}`,
  })),
  columns: () => ["Job", "Rows in each", "Seconds", "Peak memory", "Target"],
  async run(job, settings) {
    const rows = Math.ceil(rowsOf(job.table, settings.rows) / 10);
    const command = [process.execPath, UPLOAD_SCRIPT, UPLOADS, await table(job.table, rows), job.program];
    const result = await start(command.map(String), { stdout: "ignore" }).done;
    return [
      job.name,
      count(rows),
      result.seconds.toFixed(2),
      judged(megabytes(result.megabytes), !(result.megabytes >= MAX_UPLOAD_MEGABYTES)),
      `under ${MAX_UPLOAD_MEGABYTES} MB`,
    ];
  },
};
