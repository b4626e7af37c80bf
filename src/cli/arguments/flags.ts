import {
  type CommandName,
  flagName,
  OPTION_ENTRIES,
  type OptionEntry,
  type OptionName,
} from "../../exec/options/registry.js";

export const COMMANDS: readonly string[] = [
  "eval",
  "explain",
  "functions",
  "profile",
  "sql",
  "spark",
  "completion",
] satisfies CommandName[];

export interface Flag extends OptionEntry {
  readonly option: OptionName;
}

/** Every flag of every command, by its long name. */
export const FLAGS: ReadonlyMap<string, Flag> = new Map(
  OPTION_ENTRIES.filter(([, { commands }]) => commands.length > 0).map(([option, entry]) => [
    flagName(option),
    { ...entry, option },
  ]),
);
