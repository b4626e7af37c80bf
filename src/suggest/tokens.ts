// Which of the spellings that a profile finds are made null, and which are left to the reader.
import { disguises } from "../profile/disguises.js";
import type { ColumnReport } from "../profile/findings/report.js";
import type { Suspect } from "../profile/findings/suspects.js";

export interface ColumnTokens {
  readonly certain: readonly Suspect[];
  readonly doubtful: readonly Suspect[];
}

/** Weather records write a trace of rain so. It is a reading, which a fill must not replace. */
const TRACE = /^(t|tr|trace)$/i;

const DOUBTS = new Map([
  ["initials", "may be a code like the others"],
  ["mark", "may be a symbol like the others"],
  ["word", "may be an answer like the others"],
]);

/** `listed` has the counts of the column's values that are known spellings of null, suspect or not. */
export function tokensOf({ suspects }: ColumnReport, listed: ReadonlyMap<string, number>): ColumnTokens {
  const traces = suspects.filter(({ token }) => TRACE.test(token));
  const unsuspected = [...listed].flatMap(([token, count]) => {
    const reason = DOUBTS.get(disguises().get(token) ?? "");
    return reason === undefined || suspects.some((each) => each.token === token)
      ? []
      : { token, count, reason };
  });
  return {
    certain: suspects.filter((suspect) => !traces.includes(suspect)),
    doubtful: [
      ...traces.map((trace) => ({ ...trace, reason: "may mean a trace" })),
      ...unsuspected.sort((a, b) => (a.token < b.token ? -1 : 1)),
    ],
  };
}
