// A column's values before and after the run. Shapes come from the samples, and the other figures are exact.
import { counted, grouped, label, percent } from "../../core/wording.js";
import { markup, type Markup } from "../../page/markup.js";
import { bar } from "../../page/shares.js";
import type { ColumnStats } from "../stats/column-stats.js";
import type { Scale } from "../stats/value-reader.js";
import type { Values } from "../stats/values.js";
import { horizontalAxis } from "./axis.js";
import { asPercent, DAY, edgesOf, ticksOf, writeDuration, writeValue } from "./scale.js";

const MAX_BINS = 44;
const MAX_CATEGORIES = 8;
/** The axis reaches this many times the spread of the usual values beyond them. Any further value is an outlier. */
const REACH = 1.5;

const weightOf = ({ count, sample }: Values): number => count / sample.length || 0;
const numbersIn = ({ sample }: Values): number[] => sample.filter((value) => typeof value === "number");
const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const isSampled = ({ kept, written, removed }: ColumnStats): boolean =>
  [kept, written, removed].some((values) => weightOf(values) > 1);

/** Whether the input had any value to compare with. */
const hasBefore = ({ kept, removed }: ColumnStats): boolean => kept.count + removed.count > 0;

/** Undefined for a column of categories. What the input had decides, since a fill may write a word among numbers. */
export function scaleOf(column: ColumnStats): Scale | undefined {
  const { scale, isText } = column.reader;
  const parts = hasBefore(column) ? [column.kept, column.removed] : [column.written];
  const share = sumOf(parts.map(({ measured }) => measured)) / sumOf(parts.map(({ count }) => count));
  return !isText && share >= 0.5 && parts.some((values) => numbersIn(values).length > 0) ? scale : undefined;
}

/** The axis spans all but the outliers, so that a replaced -999 does not squeeze the rest into one bar. */
function rangeOf({ kept, written, removed }: ColumnStats): [low: number, high: number] {
  const all = numbersIn(kept).concat(numbersIn(written), numbersIn(removed));
  const own = kept.measured > written.measured / 4 ? numbersIn(kept) : [];
  const usual = Float64Array.from(own.length > 0 ? own : all).sort();
  const margin = Math.floor(usual.length / 100);
  const [low, high] = [usual[margin], usual[usual.length - 1 - margin]];
  const reach = (high - low) * REACH || Infinity;
  const near = all.filter((value) => value >= low - reach && value <= high + reach);
  return [Math.min(...near), Math.max(...near)];
}

/** The unit of which all the values are multiples, or 0. Narrower bins would leave some empty. */
function resolutionOf(scale: Scale, values: readonly number[]): number {
  const units = scale === "time" ? [DAY, DAY / 24] : [1, 0.1, 0.01];
  const isMultiple = (value: number, unit: number): boolean =>
    Math.abs(value / unit - Math.round(value / unit)) < 1e-9;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return units.find((unit) => unit <= largest && values.every((value) => isMultiple(value, unit))) ?? 0;
}

function histograms(column: ColumnStats, scale: Scale): Markup {
  const { kept, written, removed } = column;
  const unit = resolutionOf(scale, numbersIn(kept.measured > 0 ? kept : written));
  const edges = edgesOf(scale, ...rangeOf(column), MAX_BINS, unit);
  const last = edges.length - 1;
  // The first bin and the last are for the outliers.
  const binned = (values: Values): number[] => {
    const counts = Array<number>(last + 2).fill(0);
    for (const value of numbersIn(values))
      counts[edges.findLastIndex((edge) => edge <= value) + 1] += weightOf(values);
    return counts;
  };
  const [same, added, lost] = [kept, written, removed].map(binned);
  const totals = same.map((count, bin) => count + Math.max(added[bin], lost[bin]));
  const top = Math.max(...totals);
  // A spike of written values would leave nothing to see of the input's shape.
  const zoom = Math.floor(top / Math.max(...same.map((count, bin) => count + lost[bin])));
  const about = isSampled(column) ? "about " : "";
  const [low, high] = [edges[0], edges[last]].map((edge) => writeValue(scale, edge));
  const nameOf = (bin: number): string =>
    bin === 0
      ? `below ${low}`
      : bin > last
        ? `from ${high}`
        : `from ${writeValue(scale, edges[bin - 1])}, below ${writeValue(scale, edges[bin])}`;
  const hasOutliers = [totals[0] > 0, totals[last + 1] > 0];
  const row = (name: string, changed: number[], kind: string, zoom: number): Markup => {
    const part = (count: number, kind: string): Markup | false =>
      count > 0 && markup`<i class="${kind}" style="height:${asPercent((count * zoom) / top)}"></i>`;
    const bins = totals.map((_, bin) => {
      const counts = `${about}${grouped(Math.round(same[bin]))} kept, ${grouped(Math.round(changed[bin]))} ${kind}`;
      return markup`<b title="${nameOf(bin)}: ${counts}">${part(changed[bin], kind)}${part(same[bin], "kept")}</b>`;
    });
    return markup`<h4>${name}${zoom > 1 && `, enlarged ${grouped(zoom)} times`}</h4>${between(
      hasOutliers[0] && bins[0],
      markup`<div class="bins">${bins.slice(1, -1)}</div>`,
      hasOutliers[1] && bins[last + 1],
    )}`;
  };
  // A bin that holds one value has its label under its middle.
  const shift = Math.abs(edges[1] - edges[0] - unit) < unit / 100 ? unit / 2 : 0;
  return markup`<div class="histograms" role="img" aria-label="The distribution before and after">
    ${hasBefore(column) && row("Before", lost, "removed", zoom)}
    ${row("After", added, "written", 1)}
    ${between(
      hasOutliers[0] && markup`<small>lower</small>`,
      horizontalAxis(ticksOf(scale, edges[0] - shift, edges[last] - shift, scale === "time" ? 4 : 7, unit)),
      hasOutliers[1] && markup`<small>higher</small>`,
    )}</div>`;
}

const between = (left: Markup | false, middle: Markup, right: Markup | false): Markup =>
  markup`<div class="row">${left}${middle}${right}</div>`;

/** Walks the sorted samples together, until half of their weight is passed. */
function medianOf(parts: readonly Values[]): number {
  const lists = parts.map((values) => ({
    sorted: Float64Array.from(numbersIn(values)).sort(),
    weight: weightOf(values),
    at: 0,
  }));
  const half = sumOf(lists.map(({ sorted, weight }) => sorted.length * weight)) / 2;
  let below = 0;
  const next = (): number => {
    const list = lists.reduce((a, b) =>
      (a.sorted[a.at] ?? Infinity) <= (b.sorted[b.at] ?? Infinity) ? a : b,
    );
    below += list.weight;
    return list.sorted[list.at++];
  };
  let median = NaN;
  while (below < half) median = next();
  return half > 0 && below === half ? (median + next()) / 2 : median;
}

/** The count, the least, the median, the mean, the greatest and the standard deviation. */
function figuresOf(scale: Scale, all: readonly Values[]): string[] {
  const parts = all.filter(({ measured }) => measured > 0);
  const count = sumOf(parts.map(({ measured }) => measured));
  const mean = sumOf(parts.map((part) => part.mean * (part.measured / count)));
  const scatter = sumOf(parts.map((part) => part.scatter + part.measured * (part.mean - mean) ** 2));
  const deviation = Math.sqrt(scatter / (count - 1));
  const [min, max] = [Math.min(...parts.map(({ min }) => min)), Math.max(...parts.map(({ max }) => max))];
  // Enough digits to tell the values apart.
  const digits = Math.min(
    4 + Math.max(Math.floor(Math.log10(Math.abs(mean) / (max - min || Infinity))), 0),
    15,
  );
  const write = (value: number): string =>
    Number.isNaN(value) || count === 0
      ? ""
      : writeValue(
          scale,
          scale === "time" && max - min > 7 * DAY ? Math.floor(value / DAY) * DAY : value,
          digits,
        );
  const isEstimate = parts.some((part) => weightOf(part) > 1) && max > min;
  return [
    grouped(count),
    write(min),
    `${isEstimate ? "≈" : ""}${write(medianOf(parts))}`,
    write(mean),
    write(max),
    count < 2 ? "" : scale === "time" ? writeDuration(deviation) : writeValue(scale, deviation, 4),
  ];
}

function figures(column: ColumnStats, scale: Scale): Markup {
  const { kept, written, removed } = column;
  const sets: [string, Values[]][] = hasBefore(column)
    ? [
        ["Before", [kept, removed]],
        ["Written", [written]],
        ["After", [kept, written]],
      ]
    : [["Written", [written]]];
  const values = sets.map(([, parts]) => figuresOf(scale, parts));
  return markup`<table class="figures">
    <thead><tr><td></td>${sets.map(([name]) => markup`<th class="number">${name}</th>`)}</tr></thead>
    <tbody>${["Count", "Minimum", "Median", "Mean", "Maximum", "Std. dev."].map(
      (name, row) =>
        markup`<tr><th scope="row">${name}</th>${values.map((set) => markup`<td class="number">${set[row]}</td>`)}</tr>`,
    )}</tbody></table>`;
}

/** By text, since a value may have been sampled as a number before its column turned out to be text. */
function tally(values: Values, scale: Scale | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const value of values.sample) {
    const text = typeof value === "number" && scale === "time" ? writeValue(scale, value) : String(value);
    counts.set(text, (counts.get(text) ?? 0) + weightOf(values));
  }
  return counts;
}

/** The commonest values, half of them chosen among those that were written. */
function categories(column: ColumnStats): Markup {
  const { kept, written, removed, reader } = column;
  const [same, added, lost] = [kept, written, removed].map((values) => tally(values, reader.scale));
  const rows = [...new Set([...same.keys(), ...added.keys(), ...lost.keys()])]
    .map((value) => ({ value, counts: [same, added, lost].map((counts) => counts.get(value) ?? 0) }))
    .sort((a, b) => sumOf(b.counts) - sumOf(a.counts));
  // Among many values, one that the samples hold once may be any, such as one telephone number of a million.
  const isCommon = ({ counts }: (typeof rows)[number]): boolean =>
    rows.length <= MAX_CATEGORIES ||
    sumOf([kept, written, removed].map((values, at) => counts[at] / (weightOf(values) || 1))) >
      (isSampled(column) ? 3.5 : 1.5);
  const changed = rows
    .filter(({ counts }) => counts[1] + counts[2] > 0)
    .sort((a, b) => b.counts[1] + b.counts[2] - a.counts[1] - a.counts[2]);
  const chosen = new Set(
    [...new Set([...changed.filter(isCommon).slice(0, MAX_CATEGORIES / 2), ...rows.filter(isCommon)])].slice(
      0,
      MAX_CATEGORIES,
    ),
  );
  const others = rows.filter((row) => !chosen.has(row));
  const listed = rows
    .filter((row) => chosen.has(row))
    .map(({ value, counts }) => {
      const text = label(value);
      return { name: markup`<th scope="row" title="${text}">${text}</th>`, counts };
    });
  if (others.length > 0)
    listed.push({
      name: markup`<td class="soft">${listed.length > 0 ? "all others" : "all rare"}</td>`,
      counts: [0, 1, 2].map((at) => sumOf(others.map(({ counts }) => counts[at]))),
    });
  const [before, after] = [kept.count + removed.count, kept.count + written.count];
  const top = Math.max(
    ...listed.flatMap(({ counts }) => [
      (counts[0] + counts[2]) / before || 0,
      (counts[0] + counts[1]) / after || 0,
    ]),
  );
  const cells = (count: number, changed: number, kind: string, whole: number): Markup => {
    const part = Math.round(count + changed);
    return markup`<td class="number" title="${isSampled(column) && "about "}${counted(part, "value")}">${percent(part, whole)}</td>
      <td>${bar(top * whole, { kept: count, [kind]: changed })}</td>`;
  };
  return markup`<table class="categories">
    <thead><tr><td class="value"></td>${hasBefore(column) && markup`<th class="number">Before</th><td></td>`}<th class="number">After</th><td></td></tr></thead>
    <tbody>${listed.map(
      ({ name, counts }) => markup`<tr>${name}
        ${hasBefore(column) && cells(counts[0], counts[2], "removed", before)}
        ${cells(counts[0], counts[1], "written", after)}</tr>`,
    )}</tbody></table>`;
}

export function distribution(column: ColumnStats): Markup {
  const scale = scaleOf(column);
  const { kept, written } = column;
  const unmeasured = ([written, kept] as const).flatMap((values) => {
    const count = values.count - values.measured;
    if (scale === undefined || count === 0) return [];
    const example = values.sample.find((value) => typeof value === "string");
    const what = counted(count, values === kept ? "kept value" : "written value");
    return `Not drawn, since ${count === 1 ? `it is no ${scale}` : `they are no ${scale}s`}: ${what}${example === undefined ? "" : `, such as ${label(example)}`}.`;
  });
  const notes = [...unmeasured, ...(isSampled(column) ? ["The bars are drawn from a random sample."] : [])];
  return markup`<div class="distribution"><h3>Distribution</h3>
    ${scale ? [histograms(column, scale), figures(column, scale)] : categories(column)}
    ${notes.length > 0 && markup`<p class="note">${notes.join(" ")}</p>`}</div>`;
}
