// The results as Markdown.
import os from "node:os";

export const megabytes = (amount) => (amount ? `${Math.round(amount).toLocaleString("en")} MB` : "unknown");
export const verdict = (target, met) => `${target}: ${met ? "met" : "**missed**"}`;

export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n## ${title}\n`, line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n"));
}

export function printMachine(peers) {
  const memory = Math.round(os.totalmem() / 2 ** 30);
  const cores = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`;
  console.log(
    `# Benchmark\n\n${cores}, ${memory} GiB, ${os.type()} ${os.arch()}, Node ${process.versions.node}.`,
  );
  if (peers.length > 0)
    console.log(`Peers: ${peers.map((peer) => `${peer.title} ${peer.version}`).join("; ")}.`);
  console.log("Times are medians of whole processes. A ratio is a row's time over the first row's.");
}

/** A result's `target` judges its ratio. */
export function printRace(title, results) {
  const rows = results.map((result) => [
    result.title,
    result.seconds < 0.2 ? `${Math.round(result.seconds * 1000)} ms` : `${result.seconds.toFixed(2)} s`,
    megabytes(result.megabytes),
    result.ratio.toFixed(2),
    result.runs,
    result.agreement,
    result.target?.(result) ?? "",
  ]);
  printTable(title, ["Contender", "Time", "Peak memory", "Ratio", "Runs", "Output", "Target"], rows);
}
