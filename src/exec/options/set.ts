// The options that a program gives itself with `set`.
import { NullfixError, programError, type ProgramText, withDetails } from "../../core/errors.js";
import { similarNames } from "../../core/similar-names.js";
import { foreignSyntaxHint } from "../../language/foreign-syntax/advice.js";
import { parseRecipe } from "../../language/parser/parse.js";
import { type SetClause, type SetValue, valuesOf } from "../../language/parser/set.js";
import { refuseOption } from "../options.js";
import type { CommandName } from "./commands.js";
import type { OptionEntry } from "./entry.js";
import { flagName, OPTION_ENTRIES } from "./registry.js";

/** What runs the program: a command, or the operators on JavaScript records. `run` and its like are a repair. */
export type Runner = CommandName | "records";

/** An option's name in a `set`. */
export const setName = (option: string): string => flagName(option).replaceAll("-", "_");

export const setsOf = (program: readonly ProgramText[]): SetClause[] =>
  program.flatMap((source) => parseRecipe(source).sets);

/** Whether every use of the option counts, rather than one. */
export const addsUp = ({ repeats, join }: OptionEntry): boolean => repeats === true || join !== undefined;

function unknownName({ name, span }: SetClause): NullfixError {
  const names = OPTION_ENTRIES.flatMap(([option, { settable }]) => (settable ? [setName(option)] : []));
  const near = name.length > 2 ? similarNames(name, names).at(0) : undefined;
  const assignment = foreignSyntaxHint(span.source.text.slice(span.start));
  const hints = [
    near ? `Did you mean ${near}?` : `It takes ${names.join(", ")}.`,
    assignment ? `To assign to a column, leave out \`set\`. ${assignment}` : "",
  ];
  return programError("PARSE_SYNTAX_ERROR", `\`set\` has no option ${name}.`, {
    span,
    hint: hints.join("\n").trim(),
  });
}

/** The option that a `set` names, whether or not a program may give it. */
export function optionOf(clause: SetClause): readonly [option: string, entry: OptionEntry] {
  const name = clause.name.toLowerCase();
  const found = OPTION_ENTRIES.find(
    ([option, { commands }]) => commands.length > 0 && setName(option) === name,
  );
  if (!found) throw unknownName(clause);
  return found;
}

function checkPlace({ name, isLate }: SetClause, option: string, entry: OptionEntry, runner: Runner): void {
  if (!entry.settable) {
    refuseOption(
      `A program cannot set ${name}.`,
      `\`set\` takes the flags for nulls, types and reading, and none that writes a file or loads code. Give --${flagName(option)} when you run the program.`,
    );
  }
  if (isLate)
    refuseOption("This `set` comes after a statement.", "It holds for the whole run, so put it first.");
  if (runner === "records" && entry.settable === "bytes") {
    refuseOption(
      `set ${name} has no meaning for JavaScript records.`,
      "Leave it out, or run the program over bytes, with `run` or `createTransform`.",
    );
  }
  if (runner !== "records" && !entry.commands.includes(runner))
    refuseOption(`set ${name} does not go with \`nullfix ${runner}\`.`, "Leave it out.");
}

/** The value as the library takes it. */
function convert(values: readonly SetValue[], name: string, entry: OptionEntry): unknown {
  if (values.length > 1 && !addsUp(entry)) refuseOption(`${name} takes one value.`, "Keep one of them.");
  if (!entry.value) {
    return typeof values[0] === "boolean"
      ? values[0]
      : refuseOption(`${name} is a switch.`, `Write set ${name} = true.`);
  }
  const texts = values.map((value) =>
    typeof value === "string"
      ? value
      : refuseOption(`${name} is not a switch.`, `Write set ${name} = "${entry.value}".`),
  );
  if (entry.repeats) return texts;
  if (entry.join) return texts.reduce(entry.join);
  const value = entry.parse ? entry.parse(texts[0], name) : texts[0];
  entry.check?.(value, name);
  return value;
}

function sum(entry: OptionEntry, earlier: unknown, later: unknown): unknown {
  if (entry.join) return entry.join(earlier as string, later as string);
  // A value that is no list is passed on for its own check, unless it is `nullIn` as an object.
  return typeof later === "object" ? [earlier, later].flat() : later;
}

/** The caller's options, with those that the program sets. Those that repeat add up; otherwise the caller's win. */
export function withSetOptions<Options extends object>(
  program: readonly ProgramText[],
  options: Options,
  runner: Runner,
): Options {
  const given = options as Record<string, unknown>;
  const set: Record<string, unknown> = {};
  for (const clause of setsOf(program)) {
    try {
      const [option, entry] = optionOf(clause);
      checkPlace(clause, option, entry, runner);
      const value = convert(valuesOf(clause), clause.name, entry);
      const earlier = set[option];
      if (earlier === undefined) set[option] = value;
      else if (addsUp(entry)) set[option] = sum(entry, earlier, value);
      else if (earlier !== value && given[option] === undefined)
        refuseOption(`${clause.name} is set twice, to different values.`, "Keep one of them.");
    } catch (error) {
      throw error instanceof NullfixError ? withDetails(error, { span: clause.span }) : error;
    }
  }
  if (Object.keys(set).length === 0) return options;
  for (const [option, entry] of OPTION_ENTRIES) {
    if (set[option] === undefined || given[option] === undefined) continue;
    set[option] = addsUp(entry) ? sum(entry, set[option], given[option]) : given[option];
  }
  return { ...options, ...set };
}
