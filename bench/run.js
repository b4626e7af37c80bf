// `npm run bench`: Markdown on standard output, and progress on standard error.
import { parseArgs } from "node:util";
import { PEERS } from "./peers.js";
import { printMachine } from "./report.js";
import { PEER_WORKLOADS, WORKLOADS } from "./workloads.js";

const USAGE = `Usage: npm run bench -- [FLAGS]

  --workloads A,B  of ${Object.keys(WORKLOADS).join(", ")}
  --peers A,B      of ${Object.keys(PEERS).join(", ")}; or none
                   csv-parse and spark run only on plain unless they are named here
  --rounds N       how often each contender runs (3); the slow peers run once
  --scale FACTOR   on the number of rows (1)
  --build-peers    build xan with cargo if it is missing`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readFlags() {
  const options = {
    workloads: { type: "string" },
    peers: { type: "string" },
    rounds: { type: "string", default: "3" },
    scale: { type: "string", default: "1" },
    "build-peers": { type: "boolean" },
    help: { type: "boolean" },
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(error.message);
  }
}

function chosen(list, known) {
  const names = list === "none" ? [] : (list?.split(",") ?? Object.keys(known));
  for (const name of names) if (!Object.hasOwn(known, name)) refuse(`There is no "${name}".`);
  return names;
}

function findPeer(name, build) {
  try {
    return [{ name, ...PEERS[name], ...PEERS[name].find(build) }];
  } catch (error) {
    const reason = error.code === "ENOENT" ? `${error.path} is not on PATH` : error.message;
    console.error(`Skipping ${PEERS[name].title}: ${reason}.`);
    return [];
  }
}

const flags = readFlags();
if (flags.help) {
  console.log(USAGE);
  process.exit(0);
}
const rounds = Number(flags.rounds);
const scale = Number(flags.scale);
if (!Number.isInteger(rounds) || rounds < 1) refuse("--rounds takes a whole number, 1 or more.");
if (!(scale > 0 && scale < Infinity)) refuse("--scale takes a number above 0.");
const workloads = chosen(flags.workloads, WORKLOADS);
const wanted = chosen(flags.peers, PEERS);
const peers = workloads.some((name) => name in PEER_WORKLOADS)
  ? wanted.flatMap((name) => findPeer(name, flags["build-peers"]))
  : [];

// With this set, every start of Node parses a bundle of certificates that no contender uses.
for (const env of [process.env, ...peers.map((peer) => peer.env ?? {})]) delete env.NODE_EXTRA_CA_CERTS;

printMachine(peers);
for (const name of workloads) {
  try {
    await WORKLOADS[name]({ peers, named: flags.peers !== undefined, rounds, scale });
  } catch (error) {
    console.error(`The workload ${name} failed: ${error.message}`);
    process.exitCode = 1;
  }
}
