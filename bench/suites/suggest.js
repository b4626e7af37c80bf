// `nullfix suggest`: how near its recipes come to the lost values, and what finding them costs.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { environment, pinned, SCIKIT_LEARN } from "../../scripts/python.js";
import { NULLFIX, SCRATCH } from "../measure.js";
import { race } from "../race.js";
import { count, duration, judged, megabytes, ratio } from "../report.js";
import { cached, FULL_ROWS, table, writeText } from "../tables.js";
import { TRUTHS, truthText } from "../truths.js";

const SKLEARN_SCRIPT = fileURLToPath(new URL("../python/with_sklearn.py", import.meta.url));
const SMALL_ROWS = 8000;
const MAX_ERROR_RATIO = 1.1;
const MAX_SLOWDOWN = 10;
const MAX_MEGABYTES = 500;

const outputOf = ([command, ...args]) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30 });

/** The mean absolute error of a CSV text that has only the column `y`. A cell that is still null makes it NaN. */
function errorOf(text, lost) {
  const cells = text.split("\n");
  let sum = 0;
  for (const [record, truth] of lost) sum += Math.abs(parseFloat(cells[record + 1]) - truth);
  return sum / lost.size;
}

export const suggestedErrors = {
  title: "The errors of suggested recipes",
  jobs: Object.entries(TRUTHS).map(([name, truth]) => ({ name: `suggest-${name}`, ...truth })),
  columns: () => [
    "Table",
    "Suggested",
    "By hand",
    "Ratio",
    "Plain median",
    "KNN",
    "Iterative",
    "First statement",
  ],

  async run(job, { rows }) {
    const [file, lost] = [path.join(SCRATCH, "truth.csv"), new Map()];
    await writeText(
      file,
      truthText(job, job.rows ? Math.ceil((job.rows * rows) / FULL_ROWS) : SMALL_ROWS, lost),
    );
    const { recipe, columns } = JSON.parse(outputOf([...NULLFIX, "suggest", "--json", file]));
    const [ours, byHand, median] = [recipe, job.byHand, "fill y median"].map((program) =>
      errorOf(outputOf([...NULLFIX, "-e", program, "-e", "select y", file]), lost),
    );
    const python = path.join(environment("imputer", pinned(SCIKIT_LEARN)), "python");
    // KNN compares every pair of records, and a column for each of 2,000 stations does not fit in memory.
    const imputers = ["knn", "iterative"].map((method) =>
      job.rows ? "not run" : errorOf(outputOf([python, SKLEARN_SCRIPT, method, file]), lost).toPrecision(3),
    );
    return [
      job.title,
      ...[ours, byHand].map((error) => error.toPrecision(3)),
      judged(ratio(ours / byHand), ours <= byHand * MAX_ERROR_RATIO),
      median.toPrecision(3),
      ...imputers,
      `\`${columns[0].statement?.split("; ")[0]}\``,
    ];
  },
};

const manySeries = (rows) =>
  cached(`many-series-${rows}.csv`, (file) =>
    writeText(file, truthText(TRUTHS["many-series"], rows, { set() {} })),
  );

export const suggestCost = {
  title: "What suggest costs",
  jobs: [
    { name: "suggest-sensors", title: "sensors", share: 1, input: (rows) => table("sensors", rows) },
    { name: "suggest-sensors-x10", title: "sensors", share: 10, input: (rows) => table("sensors", rows) },
    { name: "suggest-groups", title: TRUTHS["many-series"].title, share: 1, input: manySeries },
  ],
  columns: () => ["Table", "Rows", "Time", "Times `profile`", "Peak memory"],

  async run({ title, share, input }, { rows, rounds }) {
    const file = await input(rows * share);
    const contender = (command) => ({
      title: command,
      unchecked: true,
      forms: () => [[...NULLFIX, command, file]],
    });
    const [, result] = await race(["profile", "suggest"].map(contender), share > 1 ? 1 : rounds);
    if (!result) return [title, count(rows * share), "**failed**", "", ""];
    return [
      title,
      count(rows * share),
      duration(result.seconds),
      judged(ratio(result.ratio), result.ratio <= MAX_SLOWDOWN),
      judged(megabytes(result.megabytes), !(result.megabytes >= MAX_MEGABYTES)),
    ];
  },
};
