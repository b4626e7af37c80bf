import yargs, { type Argv } from "yargs";
import type { CommandName } from "../../exec/options/registry.js";
import { FLAGS } from "../arguments/flags.js";
import { USAGE } from "../arguments/help.js";

function completer(): Argv {
  const parser = yargs()
    .scriptName("nullfix")
    .exitProcess(false)
    .parserConfiguration({ "boolean-negation": false, "camel-case-expansion": false });
  const addFlags = (target: Argv, command: CommandName): Argv => {
    for (const [name, { commands, value, choices, help }] of FLAGS) {
      if (commands.includes(command))
        target.option(name, { type: value ? "string" : "boolean", choices, describe: help, global: false });
    }
    return target;
  };
  for (const [command, [, summary]] of Object.entries(USAGE).slice(1))
    parser.command(command, summary, (sub) => addFlags(sub, command as CommandName));
  return addFlags(parser, "repair").completion("completion", false);
}

/** Prints the script for the user's shell, or answers that script when it calls back. */
export async function complete(argv: readonly string[]): Promise<void> {
  if (argv[0] === "completion") completer().showCompletionScript();
  else await completer().parseAsync(argv);
}
