import { type CommandName, COMMANDS } from "../../exec/options/commands.js";
import { FILL_METHODS, fillMethod } from "../../fills/registry.js";
import { FLAGS, yargsOptions } from "./flags.js";
import { createYargs } from "./yargs.js";

const methodsOf = (kind: "neighbour" | "aggregate"): string =>
  FILL_METHODS.filter((name) => fillMethod(name).kind === kind).join("|");

const INTRODUCTION = `nullfix repairs missing values with Spark SQL's null functions.

Examples:
  $ printf 'name,mobile,home\\nAda,,555-0101\\nBo,,\\n' |
      nullfix 'mobile = coalesce(mobile, home, "none")'
  name,mobile,home
  Ada,555-0101,555-0101
  Bo,none,

  nullfix --null NA 'fill q* with 0; dropna id' survey.csv -o clean.csv
  nullfix 'fill temp linear by station along at' parts/ --out-dir fixed/
  nullfix profile survey.csv

Statements, separated by ;
  name = EXPR                 replace a column, or append it
  COLUMNS = EXPR              the same for each column, which _ stands for
  select ITEM, ... [where EXPR]
  flag COLUMNS                append NAME_missing for each
  fill COLUMNS with EXPR      coalesce each column with EXPR
  fill COLUMNS ${methodsOf("neighbour")} [by COLUMNS] [limit N]
       [maxgap N] [along COLUMN [desc|unsorted]] [within N [UNIT]] [round N]
  fill COLUMNS ${methodsOf("aggregate")} [by COLUMNS] [round N]
  fill COLUMNS METHOD across  any of those, along the record
  fill COLUMNS from TABLE on KEY [= NAME], ...
  complete along COLUMN [desc] every N [UNIT] [by COLUMNS] [maxgap N]
  where EXPR                  keep the records for which it is true
  check EXPR                  any other record is a bad record
  dropna [COLUMNS] [any|all|thresh N]
  drop COLUMNS
  set NAME = VALUE            first of all: a flag for nulls, types or reading
  COLUMNS is a list such as: a, q*, q1..q9, buyer.*, items[*].qty,
  numeric(*), text(*), empty(*), sparse(*, 0.5)
`;

const WIDTH = 80;

const ENDING =
  "Exit code: 0 on success, 1 for a fault in the data or in I/O, 2 for one in the call or the program.";

export async function helpFor(command: CommandName): Promise<string> {
  const help = createYargs()
    .wrap(WIDTH)
    .usageConfiguration({ "hide-types": true })
    .help(false)
    .version(false);
  help.updateStrings({ "Commands:": "Usage:" }).usage("").epilogue(ENDING);
  for (const [name, { usage, describe }] of Object.entries(COMMANDS))
    if (command === "repair" || name === command)
      help.command(name === "repair" ? usage : `${name} ${usage}`.trim(), describe);
  for (const [name, flag] of FLAGS) {
    if (!flag.commands.includes(command)) continue;
    const { choices, describe, ...options } = yargsOptions(flag);
    // yargs shows no name for a value, so it is given as a part of the flag's.
    help.option(`${name} ${flag.value ?? ""}`.trim(), {
      ...options,
      describe: `${describe}${choices ? `: ${choices.join(", ")}` : ""}${flag.repeats ? " (repeats)" : ""}`,
    });
  }
  return `${command === "repair" ? `${INTRODUCTION}\n` : ""}${(await help.getHelp()).trimStart()}\n`;
}
