// Two ways of drawing shares: a bar, and a strip that is shaded slice by slice.
import { levelOf } from "../core/wording.js";
import { markup, type Markup } from "./markup.js";

const TOP_LEVEL = 9;

/** Even one cell among thousands must show, so the faintest shade is far from nothing. */
const opacityOf = (level: number): string => (0.2 + (0.8 * (level - 1)) / (TOP_LEVEL - 1)).toFixed(1);

/** One path for each shade. `stroke` draws a run of slices of that shade. */
export function shades(
  counts: readonly number[],
  sizes: readonly number[],
  stroke: (from: number, length: number) => string,
): Markup[] {
  const paths = Array<string>(TOP_LEVEL + 1).fill("");
  const levels = counts.map((count, at) => levelOf(Math.min(count, sizes[at]), sizes[at], TOP_LEVEL));
  for (let from = 0, to = 0; from < levels.length; from = to) {
    while (levels[to] === levels[from]) to++;
    paths[levels[from]] += stroke(from, to - from);
  }
  return paths.flatMap((path, level) =>
    level > 0 && path ? [markup`<path opacity="${opacityOf(level)}" d="${path}"/>`] : [],
  );
}

/** The slices from left to right. All but the last have the same size. */
export function strip(counts: readonly number[], sizes: readonly number[]): Markup {
  const length = sizes.reduce((sum, size) => sum + size, 0) / sizes[0] || 1;
  return markup`<svg class="strip" viewBox="0 -.5 ${length} 1" preserveAspectRatio="none" aria-hidden="true">
    ${shades(counts, sizes, (from, run) => `M${from} 0h${run}`)}</svg>`;
}

/** `parts` are counts by their class. */
export function bar(whole: number, parts: Readonly<Record<string, number>>): Markup {
  return markup`<span class="bar">${Object.entries(parts).map(
    ([kind, count]) =>
      count > 0 && markup`<i class="${kind}" style="width:${((100 * count) / whole).toFixed(2)}%"></i>`,
  )}</span>`;
}
