// The results as Markdown.
import os from "node:os";

export const count = (number) => number.toLocaleString("en");
export const megabytes = (amount) => (amount ? `${count(Math.round(amount))} MB` : "unknown");
export const duration = (seconds) =>
  seconds < 0.2 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
export const ratio = (number) => number.toFixed(number < 10 ? 2 : 0);

/** A figure beside its target: marked if it misses. */
export const judged = (text, met) => (met ? text : `**${text}, missed**`);

export const printRow = (cells) =>
  console.log(`| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`);

export function printHeader(title, columns) {
  console.log(`\n## ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => "---"));
}

export function machine() {
  const memory = Math.round(os.totalmem() / 2 ** 30);
  const cores = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`;
  return `${cores}, ${memory} GiB, ${os.type()} ${os.arch()}, Node ${process.versions.node}`;
}

export function printMachine(peers, { rows, rounds }) {
  console.log(`# Benchmark\n\n${machine()}.`);
  console.log(`Rows: ${count(rows)}. Rounds: ${rounds}. Times are medians of whole processes.`);
  if (peers.length === 0) return;
  console.log(`Peers: ${peers.map((peer) => `${peer.title} ${peer.version}`).join("; ")}.`);
  console.log("A peer's figure is its time as a multiple of nullfix's.");
}
