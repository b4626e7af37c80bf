import fs from "node:fs";
import yargsParser from "yargs-parser";
import { programError, type ProgramText, quoteForMessage } from "../../core/errors.js";
import { refuseOption } from "../../exec/options.js";
import { checkOptions } from "../../exec/options/check.js";
import { type CommandName, NAMED_COMMANDS } from "../../exec/options/commands.js";
import type { CommandOptions } from "../../exec/options/registry.js";
import { systemError } from "../../io/system-error.js";
import { listed } from "../../language/fill-rules.js";
import { shellWord } from "../../profile/shell.js";
import { type Flag, FLAGS, PARSER_CONFIGURATION, yargsOptions } from "./flags.js";
import { flagAdvice } from "./foreign-flags.js";
import { commandAdvice } from "./usage-hints.js";
import { respell, unmarked } from "./words.js";

const commandLabel = (command: CommandName): string =>
  command === "repair" ? "a repair" : `\`nullfix ${command}\``;

/** A command line, taken apart. */
export interface CommandLine {
  readonly command: CommandName;
  /** Those that were not given are absent. */
  readonly flags: CommandOptions;
  /** What `-e` and `-f` gave, in order. */
  readonly recipes: readonly ProgramText[];
  readonly positionals: readonly string[];
  /** For `spark`, what follows `--`. */
  readonly rest: readonly string[];
  readonly asks?: "help" | "version";
}

function readRecipe(file: string): ProgramText {
  try {
    const bytes = fs.readFileSync(file);
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), file };
  } catch (error) {
    if (error instanceof TypeError)
      throw programError("INVALID_PROGRAM", "The recipe is not UTF-8.", { file, hint: "Save it as UTF-8." });
    const { code, message, hint } = systemError(error, "read this recipe", file);
    throw programError(code, message, { file, hint });
  }
}

const DECLARED = [...FLAGS].map(([name, flag]) => ({ name, ...yargsOptions(flag) }));

/** A run uses yargs-parser alone, since loading all of yargs takes as long as Node's own start. */
const PARSER_OPTIONS: yargsParser.Options = {
  string: DECLARED.flatMap(({ name, type }) => (type === "string" ? name : [])),
  narg: {
    help: 0,
    version: 0,
    ...Object.fromEntries(DECLARED.map(({ name, nargs }) => [name, nargs as number])),
  },
  configuration: PARSER_CONFIGURATION,
};

/** yargs-parser takes any flag, and says of a value that is wanted or unwanted only that it is so. */
function checkUsage({ argv, error }: yargsParser.DetailedArguments, words: readonly string[]): void {
  const unknown = Object.keys(argv).find(
    (name) => name !== "_" && name !== "--" && !Object.hasOwn(PARSER_OPTIONS.narg ?? {}, name),
  );
  if (unknown !== undefined) {
    const written = words.includes(`-${unknown}`) ? `-${unknown}` : `--${unknown}`;
    const [value] = [argv[unknown]].flat();
    refuseOption(
      `There is no flag ${written}.`,
      flagAdvice(written, typeof value === "string" ? unmarked(value) : undefined),
    );
  }
  if (!error) return;
  const name = error.message.slice(error.message.lastIndexOf(" ") + 1);
  const value = FLAGS.get(name)?.value;
  if (value) refuseOption(`--${name} needs a value.`, `Write --${name} ${value}.`);
  refuseOption(`--${name} takes no value.`, `Write --${name} by itself.`);
}

function valueOf(name: string, { value, repeats, join, parse }: Flag, texts: readonly string[]): unknown {
  if (!value) return true;
  if (repeats) return texts;
  return join ? texts.reduce(join) : texts.map((text) => (parse ? parse(text, `--${name}`) : text)).at(-1);
}

/** What `-e` and `-f` gave. yargs-parser lists each by itself, and the words tell their order. */
function recipesOf(words: readonly string[], texts: Record<"expression" | "file", string[]>): ProgramText[] {
  return words.flatMap((word) => {
    const name = /^--(expression|file)(?:=|$)/.exec(word)?.[1] as "expression" | "file" | undefined;
    const text = name && texts[name].shift();
    return text === undefined ? [] : name === "file" ? readRecipe(text) : { text };
  });
}

export function parseCommandLine(argv: readonly string[]): CommandLine {
  const words = respell(argv);
  const parsed = yargsParser.detailed(words, PARSER_OPTIONS);
  checkUsage(parsed, words);
  const { _, "--": afterDashes = [], help, version, ...given } = parsed.argv;
  const textsOf = (name: string): string[] => [given[name] ?? []].flat().map(unmarked);
  const [positionals, rest] = [_.map(unmarked), afterDashes.map(String)];
  const hasRecipe = "expression" in given || "file" in given;
  const named = NAMED_COMMANDS.includes(positionals[0]) && (!hasRecipe || argv[0] === positionals[0]);
  const command = named ? (positionals.shift() as CommandName) : "repair";
  if (command !== "spark") for (const word of rest.splice(0)) positionals.push(word);
  const call = { command, flags: {}, recipes: [], positionals, rest };
  if (help || version) return { ...call, asks: help ? "help" : "version" };

  const flags: Record<string, unknown> = {};
  for (const name of Object.keys(given)) {
    const flag = FLAGS.get(name) as Flag;
    if (!flag.commands.includes(command)) {
      refuseOption(
        `--${name} does not go with ${commandLabel(command)}.`,
        (named ? undefined : commandAdvice(positionals[0])) ??
          `It goes with ${listed(flag.commands.map(commandLabel), "and")}.`,
      );
    }
    if (name !== "expression" && name !== "file") flags[flag.option] = valueOf(name, flag, textsOf(name));
  }
  checkOptions(flags);
  const recipes = recipesOf(words, { expression: textsOf("expression"), file: textsOf("file") });
  return { ...call, flags, recipes };
}

/** The program and the inputs of a command that takes both. */
export function programOf({ recipes, positionals }: CommandLine): {
  program: readonly ProgramText[];
  inputs: readonly string[];
} {
  if (recipes.length > 0) return { program: recipes, inputs: positionals };
  const [text, ...inputs] = positionals;
  if (text === undefined)
    refuseOption(
      "There is no program.",
      "Try nullfix 'amount = zeroifnull(amount)' orders.csv, or nullfix --help.",
    );
  if (/^[^\s=(]+$/.test(text) && !/^dropna;?$/i.test(text) && fs.existsSync(text)) {
    throw programError(
      "PARSE_SYNTAX_ERROR",
      `${quoteForMessage(text)} is a file, where the program should be.`,
      {
        hint: `The program comes first: nullfix 'fill * with 0' ${shellWord(text)}\nFor a recipe use -f. To see what is missing: nullfix profile ${shellWord(text)}`,
      },
    );
  }
  return { program: [{ text }], inputs };
}
