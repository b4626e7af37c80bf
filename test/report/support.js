import fs from "node:fs";
import path from "node:path";
import { run } from "../../src/index.js";
import { folder } from "../support/command.js";

const textOf = (html) =>
  html
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ")
    .trim();

/** Repairs `files` with a report, and gives the page with the text of its parts. */
export async function reportOf(program, files, options) {
  const cwd = folder(files);
  const at = (name) => path.join(cwd, name);
  const place = options?.outDir ? { outDir: at(options.outDir) } : { output: at(options?.output ?? "out") };
  const inputs = Object.keys(files).map(at);
  await run({ program, inputs, report: at("report.html"), ...options, ...place });
  const page = fs.existsSync(at("report.html")) ? fs.readFileSync(at("report.html"), "utf8") : "";
  const html = page.replaceAll(cwd + path.sep, "");
  const sections = [...html.matchAll(/<section class="column".*?<h2>(.*?)<\/h2>(.*?)<\/section>/g)];
  return {
    html,
    text: textOf(html.slice(html.indexOf("<main>"))),
    columns: Object.fromEntries(sections.map(([, name, body]) => [textOf(name), textOf(body)])),
    output: place.output && fs.readFileSync(place.output),
  };
}

/** For each plot of a page, the points of its paths of one class. Both run from 0 to 1, and y upward. */
export const pointsOf = (html, kind) =>
  [...html.matchAll(/<div class="plot.*?<\/svg>/g)].map(([plot]) =>
    [...(plot.match(`class="${kind}" d="(.*?)"`)?.[1] ?? "").matchAll(/(\d+) (\d+)/g)].map(([, x, y]) => ({
      x: x / 2000,
      y: 1 - y / 300,
    })),
  );

export const table = (header, count, row) =>
  `${header}\n${Array.from({ length: count }, (_, at) => `${row(at)}\n`).join("")}`;
