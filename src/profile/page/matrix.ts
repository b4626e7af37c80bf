import { regroup } from "../findings/phrases.js";
import { type Report, sliceSizes } from "../findings/report.js";
import { grouped, label, percent } from "../../core/wording.js";
import { markup, type Markup } from "../../page/markup.js";
import { shades, strip } from "../../page/shares.js";

/** The overview joins neighbouring columns until it has no more than this many. */
const MAX_BANDS = 250;
const OVERVIEW_SLICES = 64;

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
  markup`<span class="legend">few ${strip([1, 25, 50, 75, 100], Array<number>(5).fill(100))} all null</span>`;
