// A series as a line, with a dot for each written value and a tick under it for each null. Where it has been thinned,
// the line is a band from each bucket's lowest value to its highest, and a stroke joins the two dots of a bucket.
import { markup, type Markup } from "../../page/markup.js";
import { type Point, State } from "../stats/point.js";
import type { Scale } from "../stats/value-reader.js";
import { horizontalAxis } from "./axis.js";
import { asPercent, ticksOf } from "./scale.js";

const WIDTH = 2000;
const HEIGHT = 300;
/** A stretch without records breaks the line if it is this many times the usual step, and wide enough to see. */
const LONG_STEP = 8;
const VISIBLE_SHARE = 0.01;

export interface Plot {
  /** Along the axis. */
  readonly points: readonly Point[];
  readonly first: number;
  readonly last: number;
  /** That of a bucket, if the points have been thinned. */
  readonly width: number;
  readonly x: Scale;
  readonly y: Scale;
  readonly description: string;
}

/** The kept points, cut where the input has a gap. A gap within one bucket shows only by its marks. */
function runsOf({ points, first, last, width }: Plot): Point[][] {
  const steps = points.slice(1).flatMap(({ x }, at) => (x > points[at].x ? x - points[at].x : []));
  const usual = Math.max(steps.sort((a, b) => a - b)[steps.length >> 1] ?? 0, width / 4);
  const long = Math.max(usual * LONG_STEP, (last - first) * VISIBLE_SHARE);
  const runs: Point[][] = [];
  let hasGap = false;
  for (const point of points) {
    if (point.state !== State.Kept) {
      hasGap = true;
      continue;
    }
    const previous = runs.at(-1)?.at(-1)?.x ?? -Infinity;
    const isApart = width === 0 || Math.floor(point.x / width) - Math.floor(previous / width) > 1;
    if (point.x - previous > long || (hasGap && isApart)) runs.push([]);
    runs[runs.length - 1].push(point);
    hasGap = false;
  }
  return runs;
}

/** The lowest and the highest point of each bucket. */
function extremesOf(points: readonly Point[], width: number): [low: Point, high: Point][] {
  const buckets = new Map<number, Point[]>();
  for (const point of points) {
    const bucket = Math.floor(point.x / width);
    buckets.set(
      bucket,
      [...(buckets.get(bucket) ?? []), point].sort((a, b) => a.y - b.y),
    );
  }
  return [...buckets.values()].map((own) => [own[0], own[own.length - 1]]);
}

/** Along the highs, and back along the lows. */
function outlineOf(run: readonly Point[], width: number): Point[] {
  const extremes = extremesOf(run, width);
  return [...extremes.map(([, high]) => high), ...extremes.map(([low]) => low).reverse()];
}

export function plot(series: Plot): Markup {
  const { points, first, last, width, description } = series;
  const values = points.flatMap(({ y, state }) => (state === State.Missing ? [] : y));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const across = ({ x }: Point): number =>
    Math.round(WIDTH * (last > first ? (x - first) / (last - first) : 0.5));
  const place = (point: Point): string =>
    `${across(point)} ${Math.round(HEIGHT * (high > low ? (high - point.y) / (high - low) : 0.5))}`;
  const marks = (state: State, draw: (point: Point) => string): string =>
    [...new Set(points.filter((point) => point.state === state).map(draw))].join("");
  const runs = runsOf(series);
  const written = points.filter(({ state }) => state === State.Written);
  const paths = {
    kept: runs
      .map((run) =>
        run.length > 1 ? `M${(width > 0 ? outlineOf(run, width) : run).map(place).join(" ")}` : "",
      )
      .join(""),
    alone: runs.map((run) => (run.length > 1 ? "" : `M${place(run[0])}h0`)).join(""),
    missing: marks(State.Missing, (point) => `M${across(point)} ${HEIGHT + 12}v22`),
    spread: (width > 0 ? extremesOf(written, width) : [])
      .map(([low, high]) => (low === high ? "" : `M${place(low)} ${place(high)}`))
      .join(""),
    written: marks(State.Written, (point) => `M${place(point)}h0`),
  };
  const levels = ticksOf(series.y, low, high, 5);
  const grid = levels.map(({ share }) => `M0 ${Math.round(HEIGHT * (1 - share))}h${WIDTH}`).join("");
  const wholeSteps = series.x === "number" && points.every(({ x }) => Number.isInteger(x)) ? 1 : 0;
  const gutter = Math.max(...levels.map(({ text }) => text.length), 4);
  return markup`<div class="plot ${width > 0 && "thinned"}" style="--gutter:${gutter}ch">
    <div class="levels">${levels.map(({ text, share }) => markup`<span style="bottom:${asPercent(share)}">${text}</span>`)}</div>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${description}">
      <path class="grid" d="${grid}"/>
      ${Object.entries(paths).map(([kind, path]) => path !== "" && markup`<path class="${kind}" d="${path}"/>`)}
    </svg>
    ${horizontalAxis(ticksOf(series.x, first, last, 7, wholeSteps))}</div>`;
}
