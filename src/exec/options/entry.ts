import type { CommandName } from "./commands.js";
import type { ValueRules } from "./values.js";

export interface OptionEntry extends ValueRules {
  /** The heading under which the help lists it. */
  readonly group: string;
  /** The commands that take its flag, which is its name with hyphens. None if only the library has it. */
  readonly commands: readonly CommandName[];
  readonly help: string;
  /** Its flag, where that is not its name with hyphens. */
  readonly flag?: string;
  /** The name of its value in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  /** Whether its value is an array, with an item for each use of the flag. */
  readonly repeats?: boolean;
  /** Whether a worker needs it to plan the program again. Each of `ProgramOptions` must say. */
  readonly sentToWorkers?: boolean;
  /** Whether formats find it in their options as it was given. Each of `FormatFlags` must say so. */
  readonly sentToFormats?: true;
  /** Where a program may give it with `set`: wherever it runs, or only over bytes. Never for one that writes a file or loads code. */
  readonly settable?: "anywhere" | "bytes";
  /** False keeps `nullfix profile` from repeating it, as it was given, in the repair command that it prints. */
  readonly echoed?: false;
}

type Entry = Omit<OptionEntry, "group" | "commands"> & Partial<Pick<OptionEntry, "commands">>;

/** Puts entries under a heading, and gives `commands` to those that name none. */
export function group<Entries extends Record<string, Entry>>(
  group: string,
  commands: readonly CommandName[],
  entries: Entries,
): { [Name in keyof Entries]: Entries[Name] & OptionEntry } {
  for (const entry of Object.values(entries))
    Object.assign(entry, { group, commands: entry.commands ?? commands });
  return entries as { [Name in keyof Entries]: Entries[Name] & OptionEntry };
}
