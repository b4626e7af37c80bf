// JSON and objects have no header, so a mistyped key shows only in the keys that the records turn out to have.
import { printName } from "../../../core/names.js";
import type { Plan } from "../plan.js";
import { type Warning, warning } from "./warnings.js";

/** Whether two keys differ only in case, or by one insertion, deletion, replacement or swap. */
function isNearMiss(a: string, b: string): boolean {
  if (a.toLowerCase() === b.toLowerCase()) return true;
  const [short, long] = [[...a], [...b]].sort((x, y) => x.length - y.length);
  // Any two keys of one character are one edit apart.
  if (long.length - short.length > 1 || long.length === 1) return false;
  const at = long.findIndex((char, index) => char !== short[index]);
  const rest = (chars: string[], from: number): string => chars.slice(from).join("");
  if (long.length > short.length) return rest(long, at + 1) === rest(short, at);
  const swapped = long[at] === short[at + 1] && long[at + 1] === short[at];
  return rest(long, at + (swapped ? 2 : 1)) === rest(short, at + (swapped ? 2 : 1));
}

const keysRead = (plan: Plan): string[] =>
  plan.inputs.flatMap(({ name, mentioned }) => (mentioned ? [name] : []));

/** The test for the keys whose presence `keyWarnings` needs to know; undefined if there are none. */
export function watchedKeys(plan: Plan): ((key: string) => boolean) | undefined {
  const read = keysRead(plan);
  const { ifKeyExists } = plan.warnings;
  if (read.length + ifKeyExists.size === 0) return undefined;
  return (key) => ifKeyExists.has(key) || read.some((name) => isNearMiss(name, key));
}

/** Each key that the program reads and that is not among those `seen`, with the key that was likely meant. */
function unseenKeys(plan: Plan, seen: ReadonlySet<string>): { name: string; meant?: string }[] {
  // A key that the program reads too is known to its author, as in coalesce(tel1, tel2).
  const read = new Set(keysRead(plan));
  const others = [...seen].filter((key) => !read.has(key));
  return [...read].flatMap((name) =>
    seen.has(name) ? [] : { name, meant: others.find((key) => isNearMiss(name, key)) },
  );
}

/** The keys that were read and never seen, less those that have a warning of their own. */
export const unexplainedKeys = (plan: Plan, seen: ReadonlySet<string>): string[] =>
  unseenKeys(plan, seen).flatMap(({ name, meant }) => (meant === undefined ? name : []));

/** The warnings for an input whose records had these watched keys. */
export function keyWarnings(plan: Plan, seen: ReadonlySet<string>): Warning[] {
  const misspelled = unseenKeys(plan, seen).flatMap(({ name, meant }) => {
    if (meant === undefined) return [];
    const message = `No record has the key ${printName(name)}, so it was read as null.`;
    return warning(
      "MISSPELLED_KEY",
      message,
      `Did you mean ${printName(meant)}? Keys must match exactly, in case too.`,
    );
  });
  return [...misspelled, ...[...seen].flatMap((key) => plan.warnings.ifKeyExists.get(key) ?? [])];
}
