// The option `lookups`, and the files that it names.
import { quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { refuseOption, type StreamOptions } from "../options.js";

/** The path of a file or a folder, or records. */
export type LookupSource = string | Iterable<object>;

function splitPair(pair: unknown): [name: string, file: string] {
  const [, name, file] = /^([^=]+)=(.+)$/s.exec(typeof pair === "string" ? pair : "") ?? [];
  if (name !== undefined) return [name, file];
  return refuseOption(
    `--lookup takes NAME=FILE, and got ${quoteForMessage(String(pair))}.`,
    "Write --lookup cities=cities.csv, and in the program: fill zip from cities on city.",
  );
}

/** What was given for each table, by its name. */
export function lookupSources({ lookups = [] }: Pick<StreamOptions, "lookups">): Map<string, LookupSource> {
  if (typeof lookups !== "object" || lookups === null)
    refuseOption("lookups must be an object.", 'Write lookups: { cities: "cities.csv" }.');
  const sources = new Map<string, LookupSource>();
  for (const [name, source] of Array.isArray(lookups) ? lookups.map(splitPair) : Object.entries(lookups)) {
    if (sources.has(name))
      refuseOption(`--lookup names ${printName(name)} twice.`, "Give each table a name of its own.");
    sources.set(name, source);
  }
  return sources;
}

export const howToGiveTable = (name: string): string => `Name its file, as in --lookup ${name}=FILE.`;
