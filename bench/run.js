// `npm run bench`: Markdown on standard output, and progress on standard error.
import { parseArgs } from "node:util";
import { CHARTED, JOBS } from "./jobs.js";
import { PEERS } from "./peers.js";
import { printHeader, printMachine, printRow } from "./report.js";
import { saveResults } from "./results.js";
import { againstPeers } from "./suites/against-peers.js";
import { backpressure, memory, uploads } from "./suites/memory.js";
import { options } from "./suites/options.js";
import { overhead } from "./suites/overhead.js";
import { scaling } from "./suites/scaling.js";
import { suggestCost, suggestedErrors } from "./suites/suggest.js";
import { FULL_ROWS, TABLE_FOLDER, withLookup } from "./tables.js";

const PEER_GROUPS = {
  records: "One record at a time",
  fills: "Fills",
  convert: "Conversions",
  parquet: "Parquet",
  "many-columns": "Many columns",
  "nested-values": "Nested values",
  variations: "Variations",
  everyday: "Everyday programs",
};

/** A suite is a table: its `title`, its `columns`, its `jobs`, and `run`, which gives a job's row. */
const suitesOf = (makeSuite) =>
  Object.fromEntries(
    Object.entries(PEER_GROUPS).map(([group, title]) => {
      const jobs = JOBS.filter((job) => job.group === group);
      return [group, makeSuite(title, jobs)];
    }),
  );

const SUITES = {
  ...suitesOf(againstPeers),
  options,
  scaling,
  overhead,
  backpressure,
  uploads,
  "suggest-errors": suggestedErrors,
  "suggest-cost": suggestCost,
};

const USAGE = `Usage: npm run bench -- [FLAGS] [GROUP or JOB]...

  --rows N       of the longest tables (${FULL_ROWS}); the others shrink in proportion
  --rounds N     how often each contender runs (3); the slow peers run once
  --peers A,B    all, none, or of ${Object.keys(PEERS).join(", ")} (polars,duckdb)
  --memory       measure peak memory at these rows and at ten times as many, in place of a race
  --list         print each job's table and program, and run nothing
  --save         store the races against peers in bench/results.json, from which bench/chart.js draws
  --build-peers  build xan with cargo if it is missing

Groups and their jobs; all run unless some are named:
${Object.entries(SUITES)
  .map(([group, { jobs }]) => `  ${group}: ${jobs.map((job) => job.name).join(", ")}`)
  .join("\n")}

The name "charted" stands for the jobs in the README's chart.

Tables are made once, in ${TABLE_FOLDER}.`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const options = {
    rows: { type: "string", default: String(FULL_ROWS) },
    rounds: { type: "string", default: "3" },
    peers: { type: "string", default: "polars,duckdb" },
    memory: { type: "boolean" },
    save: { type: "boolean" },
    list: { type: "boolean" },
    "build-peers": { type: "boolean" },
    help: { type: "boolean" },
  };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

function wholeNumber(flag, text) {
  const number = Number(text);
  return Number.isInteger(number) && number >= 1
    ? number
    : refuse(`${flag} takes a whole number, 1 or more.`);
}

/** The suites that have a job among `names`, each with only those jobs. */
function chosenSuites(suites, names) {
  const groups = Object.entries(suites);
  const known = groups.flatMap(([group, { jobs }]) => [group, ...jobs.map((job) => job.name)]);
  for (const name of names) if (!known.includes(name)) refuse(`There is no group or job "${name}" to run.`);
  const isChosen = (group, job) => names.length === 0 || names.includes(group) || names.includes(job.name);
  return groups
    .map(([group, suite]) => ({ ...suite, jobs: suite.jobs.filter((job) => isChosen(group, job)) }))
    .filter(({ jobs }) => jobs.length > 0);
}

function findPeers(list, build) {
  const names = list === "none" ? [] : list === "all" ? Object.keys(PEERS) : list.split(",");
  return names.flatMap((name) => {
    if (!Object.hasOwn(PEERS, name)) refuse(`There is no peer "${name}".`);
    try {
      return [{ name, ...PEERS[name], ...PEERS[name].find(build) }];
    } catch (error) {
      const reason = error.code === "ENOENT" ? `${error.path} is not on PATH` : error.message;
      console.error(`Skipping ${PEERS[name].title}: ${reason}.`);
      return [];
    }
  });
}

const programs = (title, jobs) => ({
  title,
  jobs,
  columns: () => ["Job", "Table", "Output", "Program"],
  run: (job) => [job.name, job.table, job.to, `\`${job.program.replaceAll(/\n */g, " ")}\``],
});

const { values: flags, positionals } = readArguments();
const names = positionals.flatMap((name) => (name === "charted" ? CHARTED.flatMap(Object.keys) : name));
if (flags.help) {
  console.log(USAGE);
  process.exit(0);
}
const sizes = { rows: wholeNumber("--rows", flags.rows), rounds: wholeNumber("--rounds", flags.rounds) };
const suites = chosenSuites(
  flags.list ? suitesOf(programs) : flags.memory ? suitesOf(memory) : SUITES,
  names,
);
const peers = suites.some((suite) => suite.usesPeers) ? findPeers(flags.peers, flags["build-peers"]) : [];

// With this set, every start of Node parses a bundle of certificates that no contender uses.
for (const env of [process.env, ...peers.map((peer) => peer.env ?? {})]) delete env.NODE_EXTRA_CA_CERTS;

if (!flags.list) printMachine(peers, sizes);
for (const { title, jobs, columns, run } of suites) {
  const settings = { ...sizes, peers: peers.filter((peer) => jobs.some(peer.runs)) };
  printHeader(title, columns(settings));
  for (const job of jobs) {
    try {
      printRow(await run(flags.list ? job : await withLookup(job), settings));
    } catch (error) {
      console.error(`${job.name} failed: ${error.message}`);
      process.exitCode = 1;
    }
  }
}
if (flags.save && peers.length > 0) saveResults(peers, sizes);
