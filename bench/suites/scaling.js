// Whether cost grows with the work: each job runs at one size and at ten times that size.
import { NULLFIX } from "../measure.js";
import { race } from "../race.js";
import { count, duration, judged, megabytes, ratio } from "../report.js";
import { FULL_ROWS, cached, table, writeText } from "../tables.js";

const MAX_GROWTH = 15;

function* lines(length, line) {
  for (let start = 0; start < length; start += 1000) {
    const indexes = Array.from({ length: Math.min(1000, length - start) }, (_, offset) => start + offset);
    yield indexes.map((index) => `${line(index)}\n`).join("");
  }
}

const generated = (name, length, line) => cached(name, (file) => writeText(file, lines(length, line)));

/** Ten records, with a third of their cells null. */
function manyColumns(size) {
  const cell = (line, column) => (line === 0 ? `c${column}` : (line + column) % 3 ? column : "");
  return generated(`columns-${size}.csv`, 11, (line) =>
    Array.from({ length: size }, (_, at) => cell(line, at)),
  );
}

/** Each record has one of the keys. The records are as many at every size, so the output grows in proportion. */
const manyKeys = (size) =>
  generated(`keys-${size}.jsonl`, 10_000, (id) => `{"id":${id},"k${id % size}":${id}}`);

/** Each group has four records, far apart, of which the second and third are null. */
const manyGroups = (size) =>
  generated(`groups-${size}.csv`, 4 * size + 1, (line) => {
    const index = line - 1;
    return line === 0 ? "key,value" : `g${index % size},${Math.floor(index / size) % 3 ? "" : index}`;
  });

const manyStatements = (size) =>
  generated(`statements-${size}.nullfix`, size, (index) => `s${index} = coalesce(mobile, home, "${index}");`);

const grouped = (method) => ({
  name: `groups-${method}`,
  title: `groups, \`fill value ${method} by key\``,
  size: 100_000,
  args: async (size) => [`fill value ${method} by key`, await manyGroups(size)],
});

export const scaling = {
  title: "Ten times the work",
  jobs: [
    {
      name: "columns",
      title: "columns, `fill * with 0`",
      size: 10_000,
      args: async (size) => ["fill * with 0", await manyColumns(size)],
    },
    {
      name: "keys",
      title: "JSON keys, to CSV",
      size: 1000,
      args: async (size) => ["id = zeroifnull(id)", await manyKeys(size)],
    },
    ...["forward", "linear", "median"].map(grouped),
    {
      name: "statements",
      title: "statements",
      size: 500,
      args: async (size) => ["-f", await manyStatements(size), await table("plain", 2000)],
    },
  ],
  columns: () => ["What grows", "From", "Cost", "At ten times", "Time", "Memory", "Target"],

  async run(job, { rows, rounds }) {
    const size = Math.ceil(job.size * Math.min(1, rows / FULL_ROWS));
    const contender = (args) => ({
      title: job.title,
      unchecked: true,
      forms: (output) => [[...NULLFIX, "-q", ...args, "-o", output]],
    });
    const [small, large] = await race(
      [await job.args(size), await job.args(size * 10)].map(contender),
      rounds,
    );
    const cost = (result) => `${duration(result.seconds)}, ${megabytes(result.megabytes)}`;
    const growth = (factor) => (factor ? judged(ratio(factor), factor <= MAX_GROWTH) : "");
    const grown = large
      ? [cost(large), growth(large.ratio), growth(large.megabytes / small.megabytes)]
      : ["**failed**", "", ""];
    return [job.title, count(size), cost(small), ...grown, MAX_GROWTH];
  },
};
