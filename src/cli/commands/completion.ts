import type { Argv } from "yargs";
import { type CommandName, COMMANDS, NAMED_COMMANDS } from "../../exec/options/commands.js";
import { FLAGS, yargsOptions } from "../arguments/flags.js";
import { createYargs } from "../arguments/yargs.js";

function withFlags(target: Argv, command: CommandName): Argv {
  // The flag that is being completed has no value yet, so none is demanded.
  for (const [name, flag] of FLAGS)
    if (flag.commands.includes(command)) target.option(name, { ...yargsOptions(flag), nargs: undefined });
  return target;
}

function completer(): Argv {
  const parser = createYargs();
  for (const command of NAMED_COMMANDS as CommandName[])
    parser.command(command, COMMANDS[command].describe, (sub) => withFlags(sub, command));
  return withFlags(parser, "repair").completion("completion", false);
}

/** Prints the script for the user's shell, or answers that script when it calls back. */
export async function complete(argv: readonly string[]): Promise<void> {
  if (argv[0] === "completion") completer().showCompletionScript();
  else await completer().parseAsync(argv);
}
