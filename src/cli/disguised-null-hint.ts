import { type ProgramText, quoteForMessage } from "../core/errors.js";
import { disguises } from "../profile/disguises.js";
import { findSuspects, type Suspect } from "../profile/findings/suspects.js";
import { shellFlag } from "../profile/shell.js";
import { createFigures, isTextKind, measure } from "../profile/stats/measure.js";
import { NonNumbers } from "../profile/stats/non-numbers.js";
import { visible } from "../core/wording.js";
import type { Settings } from "../types/settings.js";
import { trimSpaces } from "../types/untyped/null-tokens.js";
import { looseTextOf } from "../types/untyped/text.js";
import { Json, type Untyped } from "../types/untyped/untyped.js";

interface Sample {
  readonly name: string;
  readonly values: readonly Untyped[];
}

/**
 * A note on the first likely disguised null among the first values of the columns that a program reads.
 * One that the `program` spells out, as in `nullif(age, -999)`, is known to its author already.
 */
export function findHint(
  columns: readonly Sample[],
  settings: Settings,
  program: readonly ProgramText[] = [],
): string | undefined {
  const known = (token: string): boolean =>
    program.some(({ text }) =>
      /^-?\d[\d.]*$/.test(token)
        ? text.match(/-?\d[\d.]*/g)?.some((number) => Number(number) === Number(token))
        : text.includes(`'${token}'`) || text.includes(`"${token}"`),
    );
  for (const { name, values } of columns) {
    const suspect = suspectsInSample(values, settings).find(({ token }) => !known(token));
    if (!suspect) continue;
    const { token, reason } = suspect;
    // --null reaches every column, and in another the same text may be a value, as NA is among countries.
    const isValueElsewhere = columns.some(
      (other) =>
        other.values.some((value) => textIn(value, settings) === token) &&
        !suspectsInSample(other.values, settings).some((each) => each.token === token),
    );
    const here = shellFlag("--null-in", `${name}=${token}`);
    const remedy = isValueElsewhere
      ? `Add ${here} if that means null.`
      : `Add ${shellFlag("--null", token)} if that means null in every column, or ${here} for this one.`;
    return visible(`Column ${quoteForMessage(name)} holds ${quoteForMessage(token)} ${reason}. ${remedy}`);
  }
  return undefined;
}

const textIn = (value: Untyped, settings: Settings): string =>
  value === null || value === undefined ? "" : trimSpaces(looseTextOf(value, settings));

function suspectsInSample(values: readonly Untyped[], settings: Settings): Suspect[] {
  const candidates = new Map<string, number>();
  const others: string[] = [];
  for (const value of values) {
    const text = textIn(value, settings);
    // A blank that is not null was asked for, by --strict-nulls or by the writer of the JSON. No token reaches into `[null]`.
    if (text === "" || (value instanceof Json && /^[[{]/.test(value.source))) continue;
    if (disguises().has(text)) candidates.set(text, (candidates.get(text) ?? 0) + 1);
    else others.push(text);
  }
  // Measuring is what takes time, and only a column with both words and digits can have a suspect that is not listed.
  const withDigits = others.filter((text) => /\d/.test(text)).length;
  if (candidates.size === 0 && (withDigits === 0 || withDigits === others.length)) return [];
  const figures = createFigures();
  const nonNumbers = new NonNumbers();
  for (const text of others) if (isTextKind(measure(figures, text, 1, settings))) nonNumbers.add(text, 1);
  return findSuspects(figures, candidates, nonNumbers, settings).suspects;
}
