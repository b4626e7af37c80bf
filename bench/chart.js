// `node bench/chart.js`: draws docs/races.svg from the results that `npm run bench -- --save` stored.
import fs from "node:fs";
import { CHARTED } from "./jobs.js";
import { RESULTS_FILE } from "./results.js";

const CHART_FILE = new URL("../docs/races.svg", import.meta.url);
const [WIDTH, LEFT, RIGHT, TOP, ROW, GAP] = [760, 300, 700, 72, 20, 10];

// The page's colour is not known, since an image cannot see its theme. So the chart has a background of its own.
const STYLE = `
svg { --page: #ffffff; --text: #1f2328; --faint: #59636e; --grid: #d1d9e0; --bar: #2f6fbd; --mean: #b35900; }
@media (prefers-color-scheme: dark) {
  svg { --page: #0d1117; --text: #f0f6fc; --faint: #9198a1; --grid: #3d444d; --bar: #58a6ff; --mean: #f0a347; }
}
text { font: 13px system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; fill: var(--text, #1f2328); }
.page { fill: var(--page, #ffffff); }
.faint { fill: var(--faint, #59636e); font-size: 12px; }
.strong { font-weight: 600; }
.title { font-weight: 600; font-size: 16px; }
.grid { stroke: var(--grid, #d1d9e0); }
.level { stroke: var(--text, #1f2328); stroke-dasharray: 3 3; }
.bar { fill: var(--bar, #2f6fbd); }
.mean { fill: var(--mean, #b35900); }
`;

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const times = (ratio) => `${ratio.toFixed(1)}×`;
const label = (x, y, text, kind = "", anchor = "start") =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}"${kind && ` class="${kind}"`}>${escaped(text)}</text>`;

function chart({ machine, peers, rounds, jobs }) {
  const groups = CHARTED.map((group) =>
    Object.entries(group).map(([name, title]) => {
      if (!jobs[name]?.polars)
        throw new Error(
          `There is no result for ${name}. Run npm run bench -- --save --peers polars charted.`,
        );
      return { title, ratio: jobs[name].polars };
    }),
  );
  const ratios = groups.flat().map(({ ratio }) => ratio);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const most = Math.ceil(Math.max(...ratios, 1));
  const xOf = (ratio) => Math.round(LEFT + ((RIGHT - LEFT) * ratio) / most);

  const rows = [];
  let bottom = TOP;
  for (const group of [
    ...groups,
    [{ title: `Geometric mean of the ${ratios.length}`, ratio: mean, isMean: true }],
  ]) {
    for (const { title, ratio, isMean } of group) {
      const weight = isMean ? "strong" : "";
      rows.push(
        label(LEFT - 10, bottom + 14, title, weight, "end"),
        `<rect class="${isMean ? "mean" : "bar"}" x="${LEFT}" y="${bottom + 3}" width="${xOf(ratio) - LEFT}" height="14"/>`,
        label(Math.max(xOf(ratio), xOf(1)) + 6, bottom + 14, times(ratio), weight),
      );
      bottom += ROW;
    }
    bottom += GAP;
  }
  const line = (ratio, kind) =>
    `<line class="${kind}" x1="${xOf(ratio)}" x2="${xOf(ratio)}" y1="${TOP - 4}" y2="${bottom - GAP + 4}"/>`;
  const ticks = Array.from({ length: most + 1 }, (_, ratio) => [
    line(ratio, "grid"),
    label(xOf(ratio), TOP - 10, ratio === 1 ? "Polars" : `${ratio}×`, "faint", "middle"),
  ]);
  const height = bottom + 26;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>nullfix runs at ${mean.toFixed(1)} times the speed of Polars, as the geometric mean of ${ratios.length} jobs</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="page" width="${WIDTH}" height="${height}" rx="6"/>`,
    label(16, 28, `nullfix's speed as a multiple of Polars ${peers.polars}'s, file to file`, "title"),
    ...ticks.flat(),
    ...rows,
    line(1, "level"),
    label(16, height - 12, `Median of ${rounds} rounds of whole processes. ${machine}.`, "faint"),
    "</svg>\n",
  ].join("\n");
}

fs.writeFileSync(CHART_FILE, chart(JSON.parse(fs.readFileSync(RESULTS_FILE, "utf8"))));
