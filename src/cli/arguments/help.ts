import type { CommandName } from "../../exec/options/registry.js";
import { FILL_METHODS, fillMethod } from "../../fills/registry.js";
import { FLAGS } from "./flags.js";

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
  fill COLUMNS from TABLE on KEY [= NAME], ...
  complete along COLUMN [desc] every N [UNIT] [by COLUMNS] [maxgap N]
  where EXPR                  keep the records for which it is true
  check EXPR                  any other record is a bad record
  dropna [COLUMNS] [any|all|thresh N]
  drop COLUMNS
  set NAME = VALUE            first of all: a flag for nulls, types or reading
  COLUMNS is a list such as: a, q*, q1..q9, buyer.*, items[*].qty
`;

export const USAGE: Record<CommandName, readonly [usage: string, summary: string]> = {
  repair: ["PROGRAM [INPUT...]", "repair files, folders or standard input"],
  profile: ["profile [INPUT...]", "show what is missing, and what hides as NA or -999"],
  eval: ["eval [EXPR]", "print a value; without EXPR, one for each line read"],
  explain: ["explain PROGRAM [INPUT]", "show the typed plan and the engine"],
  functions: ["functions [NAME]", "list the functions, or describe one"],
  sql: ["sql PROGRAM [INPUT]", "print the program as Spark SQL"],
  spark: ["spark PROGRAM INPUT", "run it on Spark; spark-submit's flags follow --"],
  completion: ["completion", "print a completion script for bash or zsh"],
};

const WIDTH = 80;

const INDENT = 34;

/** A term, and its description wrapped beside it. */
function entry(term: string, description: string): string {
  const lines = description.match(new RegExp(`\\S.{0,${WIDTH - INDENT - 1}}(?= |$)`, "g")) ?? [];
  return `  ${term}`.padEnd(INDENT) + lines.join(`\n${" ".repeat(INDENT)}`);
}

export function helpFor(command: CommandName): string {
  const usage = (command === "repair" ? Object.values(USAGE) : [USAGE[command]]).map(([words, summary]) =>
    entry(`nullfix ${words}`, summary),
  );
  const groups = new Map<string, string[]>();
  for (const [name, { group, commands, short, value, help, choices, repeats }] of FLAGS) {
    if (!commands.includes(command)) continue;
    const written = `${short ? `-${short},` : "   "} --${name} ${value ?? ""}`.trimEnd();
    const words = `${choices ? `${help}: ${choices.join(", ")}` : help}${repeats ? " (repeats)" : ""}`;
    groups.set(group, [...(groups.get(group) ?? []), entry(written, words)]);
  }
  const sections = [...groups].map(([group, lines]) => `${group}:\n${lines.join("\n")}\n`);
  const ending =
    "Exit code: 0 on success, 1 for a fault in the data or in I/O, 2 for one in the\ncall or the program.\n";
  return [
    ...(command === "repair" ? [INTRODUCTION] : []),
    `Usage:\n${usage.join("\n")}\n`,
    ...sections,
    ending,
  ].join("\n");
}
