// The option registry as yargs options. yargs makes the help and the completion from them, and yargs-parser a run's flags.
import type { Options } from "yargs";
import type { OptionEntry } from "../../exec/options/entry.js";
import { flagName, OPTION_ENTRIES, type OptionName } from "../../exec/options/registry.js";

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

/** A flag takes one value or none, so that it never takes an input's name for its own. */
export const yargsOptions = ({ value, short, help, choices, group }: Flag): Options => ({
  type: value ? "string" : "boolean",
  nargs: value ? 1 : 0,
  alias: short,
  describe: help,
  choices,
  group: `${group}:`,
  global: false,
});

/** With these, `-999`, `007` and `--` are values like any other, and `--no-header` is a flag of its own. */
export const PARSER_CONFIGURATION = {
  "boolean-negation": false,
  "camel-case-expansion": false,
  "dot-notation": false,
  "nargs-eats-options": true,
  "parse-numbers": false,
  "parse-positional-numbers": false,
  "populate--": true,
};
