import { counted, grouped, percent } from "../../core/wording.js";
import { markup, type Markup } from "../../page/markup.js";
import { strip } from "../../page/shares.js";
import type { Plan } from "../../plan/logical/plan.js";
import { MAX_RUN } from "../stats/close-up.js";
import { type ColumnStats, SHOWN_GROUPS } from "../stats/column-stats.js";
import type { Series } from "../stats/series.js";
import type { Slices } from "../stats/slices.js";
import type { Scale } from "../stats/value-reader.js";
import { distribution, scaleOf } from "./distribution.js";
import { type Plot, plot } from "./plot.js";
import { codeOf, nameOf } from "./text.js";

const MAX_SOURCES = 6;
const MAX_KEYS = 4;

export const cellsOf = ({ kept, written, missingAt }: ColumnStats): number =>
  kept.count + written.count + missingAt.total;

/** The values that gave way to others. */
export const replacedIn = ({ written, filled }: ColumnStats): number => written.count - filled;

/** The values that became null. */
export const emptiedIn = (column: ColumnStats): number => column.removed.count - replacedIn(column);

export function stripOf(slices: Slices, records: number): Markup {
  const { counts, sizes } = slices.over(records);
  return strip(counts, sizes);
}

function outcome(column: ColumnStats): string {
  const { filled, inserted, isNew, hasCells, missingAt } = column;
  const share = hasCells ? ` of ${counted(cellsOf(column), "cell")}` : "";
  const parts: [number, string][] = [
    [
      filled,
      isNew
        ? "written in a new column"
        : `filled${inserted > 0 ? ` (${grouped(inserted)} in inserted records)` : ""}`,
    ],
    [replacedIn(column), "replaced"],
    [emptiedIn(column), "made null"],
  ];
  const done = parts
    .filter(([count]) => count > 0)
    .map(([count, what], at) => `${grouped(count)}${at === 0 ? share : ""} ${what}`);
  if (!hasCells) return `${done.join(", ")}. Of a path into a nested value, only the changes are seen.`;
  const left = missingAt.total;
  return `${done.join(", ")}. ${left === 0 ? "No null remains" : `${counted(left, "null")} ${left === 1 ? "remains" : "remain"}`}.`;
}

function sourcesOf({ sources, written }: ColumnStats, { statements }: Plan): Markup {
  const all = sources
    .flatMap((counts, statement) => counts.flatMap((count, source) => ({ statement, source, count })))
    .sort((a, b) => b.count - a.count);
  const items = all.slice(0, MAX_SOURCES).map(
    ({ statement, source, count }) =>
      markup`<span>${codeOf(statements[statement].sources[source], 40)} 
        ${statements.length > 1 && `in statement ${statement + 1}: `}${percent(count, written.count, 0)}</span>`,
  );
  return markup`<p class="sources">${items}${all.length > MAX_SOURCES && "…"}</p>`;
}

/** A thinned series is followed by its close-up, which takes the place of the last group. */
function seriesPlots(column: ColumnStats, candidates: readonly Series[], scale: Scale): Markup {
  const { by, along, axis } = column.grouping;
  const keys = [...by.slice(0, MAX_KEYS).map(nameOf), ...(by.length > MAX_KEYS ? ["…"] : [])].join(", ");
  const order = along === undefined ? "by record number" : `along ${nameOf(along)}`;
  const draw = (
    group: string,
    description: string,
    shape: Pick<Plot, "points" | "first" | "last" | "width">,
  ): Markup =>
    markup`<h4>${group !== "" && markup`<b>${nameOf(group)}</b> `}${description}</h4>
      ${plot({ ...shape, x: axis.scale === "time" ? "time" : "number", y: scale, description })}`;
  const plots = candidates.map((series) => {
    const points = series.finish();
    const { group, written, count, partial, first, last, width } = series;
    const facts = [
      `${grouped(written)} of ${grouped(count)} written`,
      ...(partial ? ["from its first written value on"] : []),
      ...(width > 0 ? ["thinned to its highs and lows"] : []),
    ];
    return draw(group, facts.join(", "), { points, first, last, width });
  });
  const [{ group, width, closeUp }] = candidates;
  const points = width > 0 ? closeUp.finish() : [];
  if (points.length > 0) {
    const run = closeUp.longest < MAX_RUN ? "its longest run" : "a long run";
    const shape = { points, first: points[0].x, last: points[points.length - 1].x, width: 0 };
    plots.splice(1, 0, draw(group, `close-up of ${run} of written values`, shape));
  }
  const shown = candidates.slice(0, SHOWN_GROUPS - Number(points.length > 0));
  const others = column.written.measured - shown.reduce((sum, { written }) => sum + written, 0);
  return markup`<div class="series of${Math.min(plots.length, SHOWN_GROUPS)}">
    <h3>Series <small>${order}${by.length > 0 && `, for each ${keys}`}</small></h3>${plots.slice(0, SHOWN_GROUPS)}
    ${others > 0 && markup`<p class="note">Not drawn: ${counted(others, "written value")} elsewhere.</p>`}</div>`;
}

/** For a column that has no line to draw. */
function positions({ writtenAt, missingAt }: ColumnStats, records: number): Markup {
  return markup`<div class="series"><h3>Where <small>by record number</small></h3>
    <h4>Written</h4><div class="written">${stripOf(writtenAt, records)}</div>
    ${missingAt.total > 0 && markup`<h4>Null</h4>${stripOf(missingAt, records)}`}
    <div class="axis"><span>1</span><span>${grouped(records)}</span></div></div>`;
}

/** `groups` is how many series it may draw. */
export function columnSection(
  column: ColumnStats,
  id: string,
  plan: Plan,
  records: number,
  groups: number,
): Markup {
  const scale = scaleOf(column);
  const shown = column.shownSeries().slice(0, groups);
  return markup`<section class="column" id="${id}">
    <div class="heading"><h2>${nameOf(column.name)}</h2><p>${outcome(column)}</p>${sourcesOf(column, plan)}</div>
    <div class="charts${!scale && " even"}">${distribution(column)}
      ${scale && shown.length > 0 ? seriesPlots(column, shown, scale) : positions(column, records)}
    </div></section>`;
}
