// What is measured, and the target of each. A workload runs its contenders and prints its table.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { peakBehindStalledReader } from "./memory.js";
import { NULLFIX, PROGRAMS } from "./programs.js";
import { race } from "./race.js";
import { megabytes, printRace, printTable, verdict } from "./report.js";
import { parts, rowsOf, table } from "./tables.js";

const MEMORY_LIMIT = 200;
const count = (number) => number.toLocaleString("en");
const atLeast = (limit) => (result) => verdict(`at least ${limit}`, result.ratio >= limit);
const atMost = (limit) => (result) => verdict(`at most ${limit}`, result.ratio <= limit);
const smallEnough = (result) =>
  result.megabytes ? verdict(`under ${MEMORY_LIMIT} MB`, result.megabytes < MEMORY_LIMIT) : "";

const nullfix = (title, args, target) => ({
  title,
  target,
  forms: (output) => [[...NULLFIX, ...args, "-o", output]],
});

const againstPeers =
  (job, shape, timesPolars) =>
  async ({ peers, named, rounds, scale }) => {
    const rows = rowsOf(shape, scale);
    const input = table(shape, rows);
    const rivals = peers
      .filter((peer) => !peer.verySlow || named || (job === "select" && shape === "plain"))
      .map((peer) => ({
        ...peer,
        forms: (output) => peer.forms(peer.program, { job, shape, input, output }),
        target: atLeast(peer.name === "polars" ? timesPolars : 1),
      }))
      .filter((rival) => rival.forms("").length > 0);
    const contenders = [nullfix("nullfix", [PROGRAMS[job], input], smallEnough), ...rivals];
    const results = await race(contenders, rounds, shape === "jsonl" ? "jsonl" : "csv");
    printRace(
      `${job} on ${shape}: ${count(rows)} rows, ${megabytes(fs.statSync(input).size / 1e6)}`,
      results,
    );
  };

/** Jobs that the fast path does not take, on a fifth of the plain table. They have no targets. */
async function general({ peers, rounds, scale }) {
  const rows = rowsOf("plain", scale / 5);
  const input = table("plain", rows);
  const jobs = [
    ["grouped", "csv"],
    ["median", "csv"],
    ["select", "jsonl"],
    ["select", "parquet"],
  ];
  for (const [job, to] of jobs) {
    const rivals = peers
      .filter(({ name }) => name === "polars")
      .map((peer) => ({ ...peer, forms: (output) => peer.forms(peer.program, { job, input, output }) }));
    // Polars keeps the column as text, and in JSON a bare 0 would differ from that.
    const program = PROGRAMS[job].replace("zeroifnull(amount)", 'nvl(amount, "0")');
    const results = await race([nullfix("nullfix", [program, input]), ...rivals], rounds, to);
    printRace(`${job} on plain, to ${to}: ${count(rows)} rows`, results);
  }
}

/** Times nullfix against its own select on the plain table. */
const againstSelect =
  (title, variant) =>
  async ({ rounds, scale }) => {
    const rows = rowsOf("plain", scale);
    const input = table("plain", rows);
    const select = nullfix("select, file to file", [PROGRAMS.select, input]);
    printRace(title, await race([select, variant(input, rows)], rounds));
  };

const withFlags = (flags) => (input) =>
  nullfix(
    `\`${flags.map((flag) => (flag.includes(" ") ? `'${flag}'` : flag)).join(" ")}\``,
    [PROGRAMS.select, input, ...flags],
    atMost(1.3),
  );

/** Select with options that leave the branch-free loop, on a fifth of the plain table. They have no targets. */
async function options({ rounds, scale }) {
  const rows = rowsOf("plain", scale / 5);
  const args = [PROGRAMS.select, table("plain", rows)];
  const others = [
    ["--summary"],
    ["--null-as", "NULL"],
    ["--out-delimiter", "tab"],
    ["--escape-formulas"],
    ["--audit", os.devNull],
    ["--engine", "interpreted"],
  ].map((flags) => ({ ...nullfix(`\`${flags.join(" ")}\``, [...args, ...flags]), unchecked: true }));
  printRace(`Other options: ${count(rows)} rows`, await race([nullfix("select", args), ...others], rounds));
}

async function memory({ scale }) {
  const rows = rowsOf("plain", scale);
  const input = table("plain", rows);
  const once = await peakBehindStalledReader(input, rows, 1);
  const tenfold = await peakBehindStalledReader(input, rows, 10);
  printTable(
    "Memory of select, piped to a reader that stalls",
    ["Rows", "Peak memory", "Target"],
    [
      [count(rows), megabytes(once), smallEnough({ megabytes: once })],
      [count(rows * 10), megabytes(tenfold), once ? verdict("within 20%", tenfold <= once * 1.2) : ""],
    ],
  );
}

async function startup({ rounds }) {
  const node = { title: '`node -e ""`', forms: () => [[process.execPath, "-e", ""]] };
  const command = [...NULLFIX, PROGRAMS.select, table("plain", 9)];
  const ours = { title: "nullfix", forms: () => [command], unchecked: true, target: atMost(2) };
  printRace("Start-up, on a ten-line file", await race([node, ours], rounds * 10));
}

function library({ rounds, scale }) {
  console.log("\n## `repair()` over objects\n");
  const script = fileURLToPath(new URL("library.js", import.meta.url));
  execFileSync(process.execPath, [script, String(rounds), String(scale)], { stdio: "inherit" });
}

export const PEER_WORKLOADS = {
  plain: againstPeers("select", "plain", 3),
  quoted: againstPeers("select", "quoted", 3),
  wide: againstPeers("select", "wide", 3),
  jsonl: againstPeers("select", "jsonl", 2),
  compute: againstPeers("compute", "plain", 1.5),
  forward: againstPeers("forward", "plain", 2.5),
  general,
};

export const WORKLOADS = {
  ...PEER_WORKLOADS,
  pipe: againstSelect("Through a pipe", (input) => ({
    title: "`cat FILE \\| nullfix`",
    target: atMost(1.5),
    forms: () => [["sh", "-c", 'cat "$0" | "$@"', input, ...NULLFIX, PROGRAMS.select]],
  })),
  parts: againstSelect("The same records in 64 parts", (_input, rows) =>
    nullfix("a folder of 64 files", [PROGRAMS.select, parts(rows)], atMost(1.2)),
  ),
  tokens: againstSelect("Null tokens", withFlags(["--null", "NA", "--null", "NULL", "--null=-999"])),
  declared: againstSelect(
    "Declared columns",
    withFlags(["--schema", "id bigint, amount decimal(10,2), closed_at date"]),
  ),
  profile: againstSelect("profile on plain", (input) => ({
    title: "`nullfix profile`",
    target: atMost(2),
    unchecked: true,
    forms: () => [[...NULLFIX, "profile", input]],
  })),
  options,
  memory,
  startup,
  library,
};
