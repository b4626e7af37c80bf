import * as at from "../assembly/figures.js";
import { disguises } from "../disguises.js";
import { type Figures, measure, type Notation, numeralsIn, sumOf, valuesIn } from "../stats/measure.js";
import type { NonNumbers } from "../stats/non-numbers.js";

/** A spelling that probably stands for a missing value. */
export interface Suspect {
  readonly token: string;
  readonly count: number;
  /** What about the column's other values makes it suspect. */
  readonly reason: string;
}

export interface SuspectAnalysis {
  /** The commonest first. */
  readonly suspects: Suspect[];
  /** Of all the other values. */
  readonly figures: Figures;
}

/** The share of a column's values that makes it a column of one kind. */
export const DOMINANT_SHARE = 0.9;

const valueOf = (token: string): number => Number(token.replace(",", "."));
const sizeOf = (token: string): number =>
  disguises().get(token) === "number" ? Math.abs(valueOf(token)) : -1;

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

const MIN_NUMBERS = 3;
const MAX_TOKEN_LENGTH = 24;

/** Whether a text that is on no list may be a disguise. One with a digit, such as `<5` or `1,200`, tells of a value. */
const mayDisguise = (text: string, count: number): boolean =>
  count > 1 && text.length <= MAX_TOKEN_LENGTH && !/\p{Nd}|[\0\ud800-\udfff]/u.test(text);

/** The few repeated texts in what is otherwise a column of numbers or dates, and the figures without them. */
function suspectsByEvidence(
  all: Figures,
  { counts = new Map() }: NonNumbers,
  notation: Notation,
): SuspectAnalysis {
  const repeated = [...counts].filter(([text, count]) => mayDisguise(text, count));
  const figures = all.slice();
  for (const [text, count] of repeated) measure(figures, text, -count, notation);
  const kind = columnKindOf(figures);
  const values = valuesIn(figures);
  // An instrument may be silent most of the time, but it says so in one way.
  const commonest = Math.max(0, ...repeated.map(([, count]) => count));
  const isMeasured =
    (kind === "dates" || (kind === "numbers" && figures[at.HIGHEST] > -figures[at.MINUS_LOWEST])) &&
    values >= Math.max(MIN_NUMBERS, commonest / 100, (valuesIn(all) - commonest) / 2);
  // Beside C2 or 12A, the numbers are codes too.
  const hasCodes = [...counts].some(([text, count]) => count > 1 && /^(?=.*\d)[A-Z\d]+$/.test(text));
  if (!isMeasured || hasCodes) return { suspects: [], figures: all };
  return { suspects: repeated.map(([token, count]) => ({ token, count, reason: `among ${kind}` })), figures };
}

/** Judges a column's listed `candidates` against the figures of its other values, among which its `nonNumbers` are counted. */
export function findSuspects(
  others: Figures,
  candidates: ReadonlyMap<string, number>,
  nonNumbers: NonNumbers,
  notation: Notation,
): SuspectAnalysis {
  const { suspects, figures: ordinary } = suspectsByEvidence(others, nonNumbers, notation);
  const figures = ordinary.slice();
  // Small numbers go first: once 99 is taken as an ordinary value, it widens the range that 999 is held against.
  const inOrder = [...candidates].sort(([a], [b]) => sizeOf(a) - sizeOf(b) || compareText(a, b));
  for (const [token, count] of inOrder) {
    const reason = reasonToSuspect(
      token,
      count,
      disguises().get(token) === "number" ? figures : ordinary,
      ordinary,
    );
    if (reason) suspects.push({ token, count, reason });
    else measure(figures, token, count, notation);
  }
  return { suspects: suspects.sort((a, b) => b.count - a.count || compareText(a.token, b.token)), figures };
}

type ColumnKind = "numbers" | "dates" | "booleans" | "codes" | "symbols" | "words" | "nothing";

function columnKindOf(figures: Figures): ColumnKind {
  const most = valuesIn(figures) * DOMINANT_SHARE;
  if (most === 0) return "nothing";
  if (numeralsIn(figures) >= most) return "numbers";
  if (sumOf(figures, at.DATES, at.TIMESTAMPS) >= most) return "dates";
  if (figures[at.BOOLEANS] >= most) return "booleans";
  if (figures[at.CODES] >= most) return "codes";
  return figures[at.SYMBOLS] >= most ? "symbols" : "words";
}

function reasonToSuspect(
  token: string,
  count: number,
  range: Figures,
  ordinary: Figures,
): string | undefined {
  const columnKind = columnKindOf(ordinary);
  const among = columnKind === "nothing" ? "with no real value beside it" : `among ${columnKind}`;
  switch (disguises().get(token)) {
    case "marker":
      return among;
    case "initials":
      return columnKind === "codes" ? undefined : among;
    case "mark":
      return columnKind === "symbols" ? undefined : among;
    case "word":
      return columnKind === "numbers" || columnKind === "dates" || columnKind === "booleans"
        ? among
        : undefined;
    case "date":
      return columnKind === "dates" && isFarDate(token, range) ? "far from the other dates" : undefined;
    case "number":
      if (numeralsIn(range) * 2 <= valuesIn(range)) return /^-999/.test(token) ? among : undefined;
      return isFarNumber(token, count, range) ? spanOf(range) : undefined;
    case undefined:
      return undefined;
  }
}

function spanOf(figures: Figures): string {
  const brief = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const [low, high] = [brief(-figures[at.MINUS_LOWEST]), brief(figures[at.HIGHEST])];
  return low === high ? `far from ${low}` : `outside ${low} to ${high}`;
}

function isFarDate(token: string, figures: Figures): boolean {
  const year = Number(token.slice(0, 4));
  return year === 9999 || year + 25 <= -figures[at.MINUS_FIRST_YEAR];
}

function isFarNumber(token: string, count: number, figures: Figures): boolean {
  const value = valueOf(token);
  const [low, high] = [-figures[at.MINUS_LOWEST], figures[at.HIGHEST]];
  // -999 and -9.99 are rarely meant. -1, -9 and 99 often are, so they need more against them.
  const isRarelyMeant = token.replace(/[^1-9]/g, "").length >= 3;
  if (value > 0) {
    const factor = isRarelyMeant && Number.isInteger(value) ? 3 : 5;
    return value >= factor * Math.max(high, -low) && (isRarelyMeant || high > 0);
  }
  if (low < 0) return value <= (isRarelyMeant ? 3 : 5) * low && low - value > (high - low) / 2;
  if (isRarelyMeant) return true;
  if (value === -1 && high < 3) return false;
  const frequent = count >= 3 && count * 10 >= valuesIn(figures);
  return (value !== -1 && low - value > high - low) || (frequent && (low >= 1 || high >= 20));
}
