import { counted, grouped, label, visible, wrapWords } from "../../core/wording.js";
import { clip, clipName, padStart, type Screen, screenOf, type Style, widest, widthOf } from "./terminal.js";

export interface Cell {
  readonly name: string;
  /** Whether the program reads this column. */
  readonly read: boolean;
  before: string | null;
  readonly after: string | null;
}

/** A record that was changed or inserted before its line, or one that was left out, as it was written. */
export type Entry =
  | { readonly line: number; readonly cells: readonly Cell[]; readonly isInserted?: boolean }
  | { readonly line: number; readonly outcome: string; readonly text: string };

/** The entries of one input. */
export interface InputPreview {
  readonly file: string;
  /** The columns that the program drops. */
  readonly removed: readonly string[];
  readonly renamed: readonly (readonly [from: string, to: string])[];
  readonly entries: Entry[];
}

export interface Preview {
  readonly inputs: InputPreview[];
  read: number;
  /** How many entries there are, and how many of those are inserted records. */
  shown: number;
  inserted: number;
  /** Whether every record was read. */
  whole: boolean;
}

interface Column {
  readonly name: string;
  /** For each entry. */
  readonly cells: (Cell | undefined)[];
  /** 0 if it changes, 1 if the program reads it, else 2. */
  rank: number;
  width: number;
}

const NULL = "∅";
const GAP = "  ";
const MAX_COLUMN_WIDTH = 32;
/** Columns that matter are squeezed down to this before any is left out. */
const MIN_COLUMN_WIDTH = 10;
const MAX_LISTED = 8;

const textOf = (value: string | null): string =>
  value === null ? NULL : value === NULL ? `"${NULL}"` : label(value);
export const isChanged = (cell: Cell): boolean => cell.before !== cell.after;

export function previewText(
  { inputs, read, shown, inserted, whole }: Preview,
  named: boolean,
  screen = screenOf(process.stdout),
): string {
  const tables = inputs
    .filter(({ entries }) => entries.length > 0)
    .map(({ file, entries }) => [
      ...(named ? [screen.paint("bold", visible(file))] : []),
      ...table(entries, screen),
    ]);
  const removed = [...new Set(inputs.flatMap((input) => input.removed))].map(label);
  const renamed = [
    ...new Set(inputs.flatMap((input) => input.renamed.map((names) => names.map(label).join(" to ")))),
  ];
  const changed = shown === inserted ? "None" : grouped(shown - inserted);
  const gained =
    inserted > 0 ? `, and ${whole ? "" : "at least "}${grouped(inserted)} would be inserted` : "";
  const count = `${changed} of ${whole ? "" : "the first "}${counted(read, "record")} would change${gained}.`;
  const notes = [
    ...(removed.length > 0 ? [clip(`Columns dropped: ${removed.join(", ")}.`, screen.width)] : []),
    ...(renamed.length > 0 ? [clip(`Columns renamed: ${renamed.join(", ")}.`, screen.width)] : []),
    ...wrapWords(`${count} Nothing was written.`.split(" "), screen.width, widthOf),
  ];
  return `${[...tables, notes].map((lines) => lines.map((line) => line.trimEnd()).join("\n")).join("\n\n")}\n`;
}

function columnsOf(entries: readonly Entry[]): Column[] {
  const columns = new Map<string, Column>();
  entries.forEach((entry, index) => {
    const seen = new Map<string, number>();
    for (const cell of "cells" in entry ? entry.cells : []) {
      seen.set(cell.name, (seen.get(cell.name) ?? 0) + 1);
      const key = `${seen.get(cell.name)} ${cell.name}`;
      const name = label(cell.name);
      const column = columns.get(key) ?? {
        name,
        cells: [],
        rank: 2,
        width: widthOf(clip(name, MAX_COLUMN_WIDTH)),
      };
      columns.set(key, column);
      column.cells[index] = cell;
      column.rank = Math.min(column.rank, isChanged(cell) ? 0 : cell.read ? 1 : 2);
      column.width = Math.max(
        column.width,
        widest([cell.before, cell.after].map((value) => clip(textOf(value), MAX_COLUMN_WIDTH))),
      );
    }
  });
  return [...columns.values()];
}

/** The columns that fit, in their own order. Changed ones have first claim, then those that the program reads. */
function fit(columns: readonly Column[], room: number): Column[] {
  const chosen = new Set<Column>();
  const claim = (column: Column, width: number): void => {
    if (width + GAP.length > room) return;
    room -= width + GAP.length;
    chosen.add(column);
  };
  const wanted = columns.filter(({ rank }) => rank < 2).sort((a, b) => a.rank - b.rank);
  for (const column of wanted) claim(column, Math.min(column.width, MIN_COLUMN_WIDTH));
  for (const column of chosen) {
    const extra = Math.min(room, Math.max(0, column.width - MIN_COLUMN_WIDTH));
    column.width = Math.min(column.width, MIN_COLUMN_WIDTH + extra);
    room -= extra;
  }
  for (const column of columns) if (column.rank === 2) claim(column, column.width);
  return columns.filter((column) => chosen.has(column));
}

function table(entries: readonly Entry[], screen: Screen): string[] {
  const { width, paint } = screen;
  const margin = widest(["line", ...entries.map(({ line }) => String(line))]);
  // Measuring every cell of a very wide table is slow, and needless when a record's changes cannot fit.
  const crowded = entries.some((entry) => "cells" in entry && entry.cells.filter(isChanged).length > width);
  if (crowded) return list(entries, margin, screen);
  const all = columnsOf(entries);
  const columns = fit(all, width - margin - 2);
  const left = all.filter((column) => !columns.includes(column));
  if (left.some(({ rank }) => rank === 0)) return list(entries, margin, screen);

  const lines = entries.flatMap((entry, index) => {
    const start = `${padStart(String(entry.line), margin)} ${paint("red", "-")}`;
    if ("outcome" in entry) return [start + GAP + outcomeOf(entry, width - margin - 4, screen)];
    if (entry.isInserted) {
      const texts = columns.map(({ cells: { [index]: cell }, width }) =>
        boxed(cell ? textOf(cell.after) : "", width, "green", screen),
      );
      return [[`${" ".repeat(margin)} ${paint("green", "+")}`, ...texts].join(GAP)];
    }
    const pairs = columns.map(({ cells: { [index]: cell }, width }) => {
      const changed = cell !== undefined && isChanged(cell);
      return [
        boxed(cell ? textOf(cell.before) : "", width, changed ? "red" : "dim", screen),
        boxed(changed ? textOf(cell.after) : "", width, "green", screen),
      ];
    });
    return [start, `${" ".repeat(margin)} ${paint("green", "+")}`].map((sign, side) =>
      [sign, ...pairs.map((pair) => pair[side])].join(GAP),
    );
  });
  const names = columns.map(({ name, width }) => boxed(name, width, "bold", screen));
  return [
    [`${paint("bold", padStart("line", margin))}  `, ...names].join(GAP),
    ...lines,
    ...(left.length > 0 ? [paint("dim", `No room for ${counted(left.length, "unchanged column")}.`)] : []),
  ];
}

/** A line for each changed cell, for when the changed columns do not fit side by side. */
function list(entries: readonly Entry[], margin: number, screen: Screen): string[] {
  const changes = entries.map((entry) => ("cells" in entry ? entry.cells.filter(isChanged) : []));
  const textsOf = ({ name, before, after }: Cell): string[] => [label(name), textOf(before), textOf(after)];
  const heading = ["column", "before", "after"];
  const rows = [heading, ...changes.flatMap((cells) => cells.slice(0, MAX_LISTED).map(textsOf))];
  let room = screen.width - margin - 3 * GAP.length;
  const widths = heading.map((_, at) => {
    const share = Math.floor(room / (heading.length - at));
    const width = widest(rows.map((texts) => clip(texts[at], share)));
    room -= width;
    return width;
  });
  const row = (line: string, texts: readonly string[], styles: readonly Style[]): string =>
    [padStart(line, margin), ...texts.map((text, at) => boxed(text, widths[at], styles[at], screen))].join(
      GAP,
    );
  const lines = entries.flatMap((entry, index) => {
    const line = "cells" in entry && entry.isInserted ? "+" : String(entry.line);
    if ("outcome" in entry)
      return [padStart(line, margin) + GAP + outcomeOf(entry, screen.width - margin - 2, screen)];
    const more = changes[index].length - MAX_LISTED;
    return [
      ...changes[index]
        .slice(0, MAX_LISTED)
        .map((cell, at) => row(at === 0 ? line : "", textsOf(cell), ["dim", "red", "green"])),
      ...(more > 0 ? [`${" ".repeat(margin)}${GAP}and ${grouped(more)} more`] : []),
    ];
  });
  return [row(screen.paint("bold", "line"), heading, ["bold", "bold", "bold"]), ...lines];
}

const outcomeOf = (
  { outcome, text }: { outcome: string; text: string },
  width: number,
  { paint }: Screen,
): string => paint("red", clip(`${outcome}: ${visible(text)}`, width));

/** The text in exactly `width` cells. */
function boxed(text: string, width: number, style: Style, { paint }: Screen): string {
  const clipped = clipName(text, width);
  return paint(style, clipped) + " ".repeat(width - widthOf(clipped));
}
