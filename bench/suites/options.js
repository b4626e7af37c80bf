// nullfix beside its own select on the plain table: what an option or another kind of input costs.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { DIALECTS, dialectTable } from "../dialects.js";
import { ENCODINGS, encodedTable } from "../encodings.js";
import { JOBS, SELECT } from "../jobs.js";
import { NULLFIX, SCRATCH } from "../measure.js";
import { nullfix, race } from "../race.js";
import { duration, judged, megabytes, ratio } from "../report.js";
import { partitions, table } from "../tables.js";

const select = { program: SELECT, flags: [] };

function withFlags(job) {
  const sideFile = job.sideFile ? [job.sideFile, path.join(SCRATCH, "side-file.jsonl")] : [];
  const quoted = job.flags.map((flag) => (flag.includes(" ") ? `'${flag}'` : flag));
  return {
    ...job,
    title: `\`${job.sideFile ?? quoted.join(" ")}\``,
    contender: (input) => ({
      ...nullfix({ ...job, flags: [...job.flags, ...sideFile] }, input),
      sideFile: sideFile[1],
      unchecked: job.changesOutput,
    }),
  };
}

export const options = {
  title: "What options cost",
  jobs: [
    ...JOBS.filter((job) => job.group === "options").map(withFlags),
    ...Object.entries(DIALECTS).map(([name, dialect]) => ({
      name,
      title: dialect.title ?? `\`${dialect.flags.join(" ")}\``,
      maxSlowdown: dialect.maxSlowdown,
      contender: async (_input, rows) => ({
        ...nullfix({ ...select, flags: dialect.flags }, await dialectTable(dialect, rows)),
        unchecked: true,
      }),
    })),
    {
      name: "footer",
      title: "`--footer 1`",
      maxSlowdown: 1.5,
      contender: (input) => ({ ...nullfix({ ...select, flags: ["--footer", "1"] }, input), unchecked: true }),
    },
    {
      name: "use-fills",
      title: "a median fill with `--use-fills`",
      maxSlowdown: 1.5,
      contender(input) {
        const [program, fills] = ["fill amount, fee median by city", path.join(SCRATCH, "fills.json")];
        const [command, ...args] = [...NULLFIX, program, input, "--save-fills", fills];
        execFileSync(command, args, { stdio: ["ignore", "ignore", "inherit"] });
        return { ...nullfix({ program, flags: ["--use-fills", fills] }, input), unchecked: true };
      },
    },
    ...Object.keys(ENCODINGS).map((name) => ({
      name,
      title: `\`--encoding ${name}\`, in and out`,
      maxSlowdown: 2.5,
      contender: async (_input, rows) => ({
        ...nullfix({ ...select, flags: ["--encoding", name] }, await encodedTable(name, rows)),
        unchecked: true,
      }),
    })),
    {
      name: "pipe",
      title: "`cat FILE | nullfix`",
      maxSlowdown: 1.6,
      contender: (input) => ({ forms: () => [["sh", "-c", 'cat "$0" | "$@"', input, ...NULLFIX, SELECT]] }),
    },
    {
      name: "partitions",
      title: "the same records in 64 files",
      maxSlowdown: 1.5,
      contender: async (_input, rows) => nullfix(select, await partitions(rows, 64)),
    },
    {
      name: "profile",
      title: "`nullfix profile`",
      maxSlowdown: 2,
      contender: (input) => ({ unchecked: true, forms: () => [[...NULLFIX, "profile", input]] }),
    },
  ],
  columns: () => ["Variation", "Time", "Peak memory", "Times select", "Target"],

  async run({ title, contender, maxSlowdown }, { rows, rounds }) {
    const input = await table("plain", rows);
    const [, result] = await race(
      [nullfix(select, input), { ...(await contender(input, rows)), title }],
      rounds,
    );
    if (!result) return [title, "**failed**", "", "", maxSlowdown];
    const slowdown = judged(ratio(result.ratio), result.ratio <= maxSlowdown);
    return [title, duration(result.seconds), megabytes(result.megabytes), slowdown, maxSlowdown];
  },
};
