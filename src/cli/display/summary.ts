import { printName } from "../../core/names.js";
import type { Summary } from "../../exec/job.js";
import { MAX_MISSING_KEYS, printKey } from "../../fills/lookup/missing-keys.js";
import { counted, grouped, percent, visible } from "../../core/wording.js";

type StatementSummary = Summary["statements"][number];

const WIDTH = 80;
const MAX_STATEMENT_LENGTH = 400;
const MAX_SOURCE_LENGTH = 60;

/** What `--summary` prints, with a line end after each line. */
export function formatSummary({ read, inserted, written, dropped, rejected, statements }: Summary): string {
  const totals =
    `${counted(read, "record")} read, ${inserted === undefined ? "" : `${grouped(inserted)} inserted, `}${grouped(written)} written, ` +
    `${grouped(dropped)} dropped, ${grouped(rejected)} rejected`;
  return [...statements.flatMap(describe), totals].map((line) => `${line}\n`).join("");
}

function describe(summary: StatementSummary): string[] {
  const { statement, changed, nulls, sources, notFound, chosen = [], inserted, gaps = 0 } = summary;
  const shares = sources
    .filter(({ count }) => count > 0)
    .map(({ source, count }) => `${oneLine(source, MAX_SOURCE_LENGTH)} ${percent(count, changed, 0)}`);
  const heading = [
    oneLine(statement, MAX_STATEMENT_LENGTH),
    ...chosen.map(({ selector, columns }) => {
      const names = columns.length > 0 ? `: ${columns.map(printName).join(", ")}` : "";
      return `  ${oneLine(`${selector} chose ${counted(columns.length, "column")}${names}`, MAX_STATEMENT_LENGTH)}`;
    }),
  ];
  if (inserted !== undefined) {
    const left = gaps > 0 ? `, ${counted(gaps, "longer gap")} left` : "";
    return [...heading, `  ${counted(inserted, "record")} inserted${left}`];
  }
  // where, check, dropna and drop write no cells, so they have no sources.
  if (sources.length === 0 && changed === 0 && nulls === 0) return [...heading, "  0 cells changed"];
  const remaining = `${counted(nulls, "null")} ${nulls === 1 ? "remains" : "remain"}`;
  return [
    ...heading,
    `  ${counted(changed, "cell")} changed, ${remaining}`,
    ...listSources(shares),
    ...listNotFound(notFound),
  ];
}

function listNotFound(notFound: StatementSummary["notFound"]): string[] {
  if (notFound === undefined || notFound.keys === 0) return [];
  const { keys, records, examples } = notFound;
  const count = `${keys === MAX_MISSING_KEYS ? "at least " : ""}${counted(keys, "key")}`;
  const shown = [...examples.map(printKey), ...(keys > examples.length ? ["…"] : [])];
  return [`  ${count} not found, in ${counted(records, "record")}: ${visible(shown.join(", "))}`];
}

function listSources(shares: readonly string[]): string[] {
  const lines: string[] = [];
  shares.forEach((share, index) => {
    const item = index < shares.length - 1 ? `${share},` : share;
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < WIDTH) lines[last] += ` ${item}`;
    else lines.push(`${last < 0 ? "  from" : "      "} ${item}`);
  });
  return lines;
}

function oneLine(text: string, longest: number): string {
  const chars = [
    ...text
      .split(/\r?\n/)
      .map((line) => line.trim())
      .join(" "),
  ];
  return visible(chars.length > longest ? `${chars.slice(0, longest - 1).join("")}…` : chars.join(""));
}
