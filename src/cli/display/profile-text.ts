import { cautions, listSpellings, patternCount, regroup, typeLabel } from "../../profile/findings/phrases.js";
import { recipeLines } from "../../profile/findings/recipe.js";
import { type ColumnReport, type Report, sliceSizes } from "../../profile/findings/report.js";
import { commandLines, type RepairCommand } from "../../profile/findings/repair-command.js";
import { counted, grouped, label, levelOf, percent, wrapWords } from "../../core/wording.js";
import { clip, clipName, padEnd, padStart, type Screen, screenOf, widest, widthOf } from "./terminal.js";

const HEIGHTS = "·▁▂▃▄▅▆▇█";
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const PATTERNS_SHOWN = 5;
const NAMES_IN_PATTERN = 12;

/** The report for a terminal. */
export function profileText(
  report: Report,
  repair: RepairCommand,
  screen = screenOf(process.stdout),
): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [screen.paint("bold", title), ...lines] : [];
  const parts = [
    wrap(headline(report), screen.width),
    report.columns.length > 0 ? table(report, screen) : [],
    cautions(report).flatMap((text) => wrap(text, screen.width).map((line) => screen.paint("yellow", line))),
    section("Spellings of null", spellings(report, screen)),
    section("Disguised nulls, not counted above", suspects(report, screen)),
    section("Missing together", patterns(report, screen)),
    section(
      "To repair it, put a program between the first quotes",
      report.records > 0 ? commandLines(repair, screen.width, widthOf) : [],
    ),
    section(
      "Or save this as a recipe, add statements, and run it with -f",
      report.records > 0 ? recipeLines(repair, screen.width, widthOf) : [],
    ),
  ];
  const written = parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => line.trimEnd()));
  return `${written.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

const wrap = (text: string, width: number): string[] => wrapWords(text.split(" "), width, widthOf);

function headline({ records, columns, nulls, complete }: Report): string {
  const size = `${counted(records, "record")}, ${counted(columns.length, "column")}`;
  if (nulls === 0) return `${size}, no nulls.`;
  const share = percent(nulls, records * columns.length);
  return `${size}, ${counted(nulls, "null")} (${share}), ${counted(complete, "complete record")}.`;
}

function table(report: Report, { width, paint }: Screen): string[] {
  const { columns, records } = report;
  const any = report.nulls > 0;
  const cells = (heading: string, cell: (column: ColumnReport) => string): string[] => [
    heading,
    ...columns.map(cell),
  ];
  const names = cells("column", ({ name }) => label(name));
  const types = cells("type", (column) => clip(label(typeLabel(column)), 16));
  const figures = [
    cells("nulls", ({ nulls }) => grouped(nulls)),
    cells(any ? "share" : "", ({ nulls }) => (nulls > 0 ? percent(nulls, records) : "")),
    cells(any ? "gap" : "", ({ longestGap }) => (longestGap ? grouped(longestGap.length) : "")),
  ].map((texts) => {
    const most = widest(texts);
    return texts.map((text) => padStart(text, most));
  });
  const typeWidth = widest(types);
  // The name, the bar and the strip share what the figures leave. The pictures give way first.
  const room = width - typeWidth - figures.reduce((sum, texts) => sum + texts[0].length, 0) - 11;
  const nameWidth = Math.min(widest(names), Math.max(8, Math.floor(room / 2), room - 20));
  const barWidth = Math.max(2, Math.min(10, Math.floor((room - nameWidth) / 3)));
  const stripWidth = Math.max(5, Math.min(64, room - nameWidth - barWidth));
  const sizes = regroup(sliceSizes(report), stripWidth);

  const row = (at: number, bar: string, strip: string): string =>
    `${padEnd(clipName(names[at], nameWidth), nameWidth)}  ${padEnd(types[at], typeWidth)}  ` +
    `${figures[0][at]}  ${figures[1][at]} ${bar}  ${figures[2][at]}  ${strip}`;
  const lines = columns.map(({ nulls, strip }, index) => {
    if (nulls === 0) return row(index + 1, "", "");
    const eighths = levelOf(nulls, records, barWidth * 8);
    const bar = ("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7]).padEnd(barWidth);
    const heights = regroup(strip, stripWidth).map((count, at) => HEIGHTS[levelOf(count, sizes[at], 8)]);
    const drawn = heights.join("").replace(/·+|[^·]+/g, (run) => paint(run[0] === "·" ? "dim" : "cyan", run));
    return row(index + 1, paint("cyan", bar), drawn);
  });
  return [paint("bold", row(0, " ".repeat(barWidth), any ? "where" : "").trimEnd()), ...lines];
}

/** Each term, and beside it a list that flows on under itself. */
function definitions(rows: readonly (readonly [string, readonly string[]])[], width: number): string[] {
  const termWidth = Math.min(widest(rows.map(([term]) => term)), Math.floor(width / 3));
  const room = width - termWidth - 4;
  return rows.flatMap(([term, items]) => {
    const pieces = items.map((item, at) => clipName(item, room - 1) + (at < items.length - 1 ? "," : ""));
    return wrapWords(pieces, room, widthOf).map(
      (line, at) => `  ${padEnd(at === 0 ? clipName(term, termWidth) : "", termWidth)}  ${line}`,
    );
  });
}

function spellings({ columns, nulls }: Report, { width }: Screen): string[] {
  const all = new Set(columns.flatMap((column) => column.spellings.map(({ spelling }) => spelling)));
  if (all.size === 1)
    return definitions([["every column", [`${label([...all][0])} ×${grouped(nulls)}`]]], width);
  const spelled = columns.filter((column) => column.nulls > 0);
  return definitions(
    spelled.map((column) => [label(column.name), listSpellings(column)]),
    width,
  );
}

function suspects({ columns }: Report, { width, paint }: Screen): string[] {
  const found = columns.flatMap(({ name, suspects }) =>
    suspects.map(({ token, count, reason }) => [label(name), label(token), `×${grouped(count)}`, reason]),
  );
  const [names, tokenWidth, countWidth] = [0, 1, 2].map((at) => widest(found.map((row) => row[at])));
  const nameWidth = Math.min(names, Math.floor(width / 3));
  const room = Math.max(8, width - nameWidth - tokenWidth - countWidth - 7);
  return found.map(
    ([name, token, count, reason]) =>
      `  ${padEnd(clipName(name, nameWidth), nameWidth)}  ${paint("yellow", padStart(token, tokenWidth))} ` +
      `${padEnd(count, countWidth)}  ${clip(reason, room)}`,
  );
}

function patterns(report: Report, { width }: Screen): string[] {
  const shown = report.patterns.slice(0, PATTERNS_SHOWN);
  const counts = shown.map(patternCount);
  const shares = shown.map(({ count }) => percent(count, report.records));
  return definitions(
    shown.map(({ missing }, at) => {
      const names = missing.slice(0, NAMES_IN_PATTERN).map(label);
      if (missing.length > names.length) names.push(`and ${grouped(missing.length - names.length)} more`);
      return [`${padStart(counts[at], widest(counts))}  ${padStart(shares[at], widest(shares))}`, names];
    }),
    width,
  );
}
