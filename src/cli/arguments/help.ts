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

  nullfix profile survey.csv
  nullfix --null NA 'fill q* with 0; dropna id' survey.csv -o clean.csv
  nullfix 'fill temp linear by station along at' parts/ --out-dir fixed/

A program is one argument, in single quotes. It has statements with ; between:
  name = EXPR                 set or add a column; EXPR is Spark SQL
  COLUMNS = EXPR              set each column; _ in EXPR stands for it
  fill COLUMNS with EXPR      replace each null with a value
  fill COLUMNS ${methodsOf("neighbour")} [by COLUMNS] [limit N]
       [maxgap N] [along COLUMN [desc|unsorted]] [within N [UNIT]] [round N]
                              fill from neighbouring records; by names the
                              groups, and along the column that orders them
  fill COLUMNS ${methodsOf("aggregate")} [by COLUMNS] [round N]
                              fill from the whole column, or from each group
  fill COLUMNS METHOD across  fill from the other cells of the same record
  fill COLUMNS from TABLE on KEY [= NAME], ...
                              fill from the table that --lookup gives
  complete along COLUMN [desc] every N [UNIT] [by COLUMNS] [maxgap N]
                              insert the records that a series lacks
  flag COLUMNS                add NAME_missing, which is true for each null
  dropna [COLUMNS] [any|all|thresh N]
                              drop the records that have nulls
  where EXPR                  keep the records for which EXPR is true
  check EXPR                  stop at a record for which EXPR is not true
  select ITEM, ... [where EXPR]
                              keep or compute just these columns, as in SQL
  drop COLUMNS                remove columns
  set NAME = VALUE            give a flag for nulls, types or reading; put it
                              before the other statements

COLUMNS is a list such as: a, \`unit price\`, q*, q1..q9, buyer.*, items[*].qty,
numeric(*), text(*), empty(*), sparse(*, 0.5). Only blank cells are null, unless
you name others with --null.
`;

const WIDTH = 80;

const ENDING =
  "The exit code is 0 on success, 1 for a fault in the data or in reading or writing a file, and 2 for a fault in the command line or the program.";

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
