import { trimSpaces } from "../formats/csv/cells.js";
import { disguises } from "../profile/disguises.js";
import { createFigures, measure } from "../profile/measure.js";
import { shellFlag } from "../profile/shell.js";
import { judge, type Suspect } from "../profile/suspects.js";
import { shown } from "../types/errors.js";
import type { Settings } from "../types/settings.js";
import { looseTextOf } from "../types/untyped-text.js";
import type { Untyped } from "../types/untyped.js";
import { visible } from "../profile/wording.js";

interface Sample {
  readonly name: string;
  readonly values: readonly Untyped[];
}

/** A note on the first likely disguised null among the first values of the columns that a program reads. */
export function findHint(columns: readonly Sample[], settings: Settings): string | undefined {
  for (const { name, values } of columns) {
    const suspect = findSuspect(values, settings);
    if (!suspect) continue;
    const { token, reason } = suspect;
    return visible(
      `Column ${shown(name)} holds ${shown(token)} ${reason}. ` +
        `If that means null, add ${shellFlag("--null", token)}.`,
    );
  }
  return undefined;
}

function findSuspect(values: readonly Untyped[], settings: Settings): Suspect | undefined {
  const candidates = new Map<string, number>();
  const others: string[] = [];
  for (const value of values) {
    if (value === null || value === undefined) continue;
    const text = trimSpaces(looseTextOf(value, settings));
    // A blank that is not null was asked for, by --strict-nulls or by the writer of the JSON.
    if (text === "") continue;
    if (disguises().has(text)) candidates.set(text, (candidates.get(text) ?? 0) + 1);
    else others.push(text);
  }
  if (candidates.size === 0) return undefined;
  const figures = createFigures();
  for (const text of others) measure(figures, text, 1, settings);
  return judge(figures, candidates, settings).suspects[0];
}
