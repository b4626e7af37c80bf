import { levelOf, regroup } from "../report/phrases.js";
import { type ColumnReport, type Report, sliceSizes } from "../report/report.js";
import { grouped, label, percent } from "../../core/wording.js";
import { markup, type Markup } from "./markup.js";

const TOP_LEVEL = 9;
/** The overview joins neighbouring columns until it has no more than this many. */
const MAX_BANDS = 250;
const OVERVIEW_SLICES = 64;

/** Even one null among thousands must show, so the faintest shade is far from nothing. */
const opacityOf = (level: number): string => (0.2 + (0.8 * (level - 1)) / (TOP_LEVEL - 1)).toFixed(1);

/** One path for each shade. `stroke` draws a run of slices of that shade. */
function shades(
  counts: readonly number[],
  sizes: readonly number[],
  stroke: (from: number, length: number) => string,
): Markup[] {
  const paths = Array<string>(TOP_LEVEL + 1).fill("");
  const levels = counts.map((count, at) => levelOf(count, sizes[at], TOP_LEVEL));
  for (let from = 0, to = 0; from < levels.length; from = to) {
    while (levels[to] === levels[from]) to++;
    paths[levels[from]] += stroke(from, to - from);
  }
  return paths.flatMap((path, level) =>
    level > 0 && path ? [markup`<path opacity="${opacityOf(level)}" d="${path}"/>`] : [],
  );
}

/** One column's row of the matrix, from the first record to the last. */
export function strip(column: ColumnReport, report: Report, sizes: readonly number[]): Markup {
  const length = report.records / report.sliceSize || 1;
  return markup`<svg class="strip" viewBox="0 -.5 ${length} 1" preserveAspectRatio="none" aria-hidden="true">
    ${shades(column.strip, sizes, (from, run) => `M${from} 0h${run}`)}</svg>`;
}

/** All the columns side by side, with the records running down. Each band links to its first column. */
export function overview(report: Report): Markup {
  const { columns, records } = report;
  const perBand = Math.ceil(columns.length / MAX_BANDS);
  const sizes = regroup(sliceSizes(report), OVERVIEW_SLICES);
  const bands = Array.from({ length: Math.ceil(columns.length / perBand) }, (_, x) => {
    const members = columns.slice(x * perBand, (x + 1) * perBand);
    const strips = members.map((column) => regroup(column.strip, OVERVIEW_SLICES));
    const counts = sizes.map((_, at) => strips.reduce((sum, counts) => sum + counts[at], 0));
    const nulls = members.reduce((sum, column) => sum + column.nulls, 0);
    const names = [...new Set([members[0], members[members.length - 1]])].map(({ name }) => label(name));
    return markup`<a href="#c${x * perBand}" tabindex="-1">
      <title>${names.join(" to ")}: ${percent(nulls, records * members.length)} null</title>
      ${shades(
        counts,
        sizes.map((size) => size * members.length),
        (from, run) => `M${x} ${from}v${run}`,
      )}
      <rect x="${x - 0.5}" width="1" height="${sizes.length}"/></a>`;
  });
  return markup`<section>
    <h2>Overview</h2>
    <p>Columns run across${perBand > 1 && `, ${grouped(perBand)} to a band,`} and records down. Click one to find it below.</p>
    <svg class="overview" viewBox="-.5 0 ${bands.length} ${sizes.length}" preserveAspectRatio="none" 
      role="img" aria-label="Where the nulls of all columns fall">${bands}</svg>
    <div class="axis"><span>${label(columns[0].name)}</span><span>${label(columns[columns.length - 1].name)}</span></div>
  </section>`;
}

export const legend = (): Markup =>
  markup`<span class="legend">few <svg class="strip" viewBox="0 -.5 5 1" preserveAspectRatio="none" aria-hidden="true">
    ${shades([1, 25, 50, 75, 100], Array<number>(5).fill(100), (from, run) => `M${from} 0h${run}`)}</svg> all null</span>`;
