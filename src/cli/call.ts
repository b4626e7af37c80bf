import fs from "node:fs";
import { programError, quoteForMessage, type Source } from "../core/errors.js";
import { checkOptions, type JobOptions, refuseOption } from "../exec/options.js";
import { systemError } from "../io/system-error.js";
import { shellWord } from "../profile/shell.js";
import { commandAdvice } from "./call-advice.js";
import { type CommandName, COMMANDS, type Flag, FLAGS } from "./flags.js";
import { flagAdvice } from "./foreign-flags.js";

/** The flags in camelCase. Those that were not given are absent. */
export interface Flags extends JobOptions {
  readonly quiet?: boolean;
  readonly preview?: boolean;
  readonly summary?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly code?: boolean;
  readonly table?: string;
  readonly master?: string;
  readonly noMultiline?: boolean;
}

/** A command line, taken apart. */
export interface Call {
  readonly command: CommandName;
  readonly flags: Flags;
  /** What `-e` and `-f` gave, in order. */
  readonly recipes: readonly Source[];
  readonly positionals: readonly string[];
  /** For `spark`, what follows `--`. */
  readonly rest: readonly string[];
  readonly asks?: "help" | "version";
}

const SIZE_UNITS = "bkmg";

function valueOf(name: string, text: string): string | number {
  if (name === "delimiter" || name === "out-delimiter") return /^(\\t|tab)$/i.test(text) ? "\t" : text;
  if (name === "jobs" || name === "skip")
    return /^\d+$/.test(text)
      ? Number(text)
      : refuseOption(`--${name} cannot be ${quoteForMessage(text)}.`, "Give a whole number.");
  if (name !== "max-record-size") return text;
  const [, digits, unit] =
    /^(\d+)\s*([kmg]?)i?b?$/i.exec(text) ??
    refuseOption(`--${name} cannot be ${quoteForMessage(text)}.`, "Give bytes, or a size such as 256M.");
  return Number(digits) * 1024 ** SIZE_UNITS.indexOf(unit.toLowerCase() || "b");
}

function readRecipe(file: string): Source {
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

function unknownFlag(written: string, arg: string, next: string | undefined): never {
  const attached = arg.slice(written.length).replace(/^=/, "");
  return refuseOption(`There is no flag ${written}.`, flagAdvice(written, arg === written ? next : attached));
}

/** A program may open with a comment, and an expression with a minus sign. Neither is a flag. */
const isFlag = (arg: string): boolean =>
  /^--[a-z][a-z-]*(=|$)/i.test(arg) || /^-[a-z]([^\s(]*|\s)$/i.test(arg) || /^-[ef]\S/.test(arg);

/**
 * Parsing is done here, and not by yargs, since loading that takes as long as Node's own start. A flag that
 * takes a value takes the next argument as it is, so `--null -999` and `--null 007` mean what they say.
 */
export function parseCommandLine(argv: readonly string[]): Call {
  const given: [string, Flag, string | undefined][] = [];
  let positionals: string[] = [];
  let asks: Call["asks"];
  const pending = [...argv];
  while (pending.length > 0 && pending[0] !== "--") {
    const arg = pending.shift() as string;
    if (!isFlag(arg)) positionals.push(arg);
    else if (arg === "--help" || arg === "-h") asks = "help";
    else if (arg === "--version" || arg === "-V") asks ??= "version";
    else {
      const isLong = arg.startsWith("--");
      const written = isLong ? arg.split("=", 1)[0] : arg.slice(0, 2);
      const [name, flag] =
        [...FLAGS].find(([long, { short }]) => written === (isLong ? `--${long}` : `-${short}`)) ??
        unknownFlag(written, arg, pending[0]);
      const attached = arg.length > written.length ? arg.slice(written.length + Number(isLong)) : undefined;
      if (!flag.value && attached !== undefined) {
        if (isLong) refuseOption(`${written} takes no value.`, `Write ${written} by itself.`);
        pending.unshift(`-${attached}`);
      }
      given.push([
        name,
        flag,
        flag.value &&
          (attached ??
            pending.shift() ??
            refuseOption(`${written} needs a value.`, `Write ${written} ${flag.value}.`)),
      ]);
    }
  }
  const hasRecipe = given.some(([name]) => name === "expression" || name === "file");
  const named = COMMANDS.includes(positionals[0]) && (!hasRecipe || argv[0] === positionals[0]);
  const command = named ? (positionals.shift() as CommandName) : "repair";
  if (command !== "spark") positionals = [...positionals, ...pending.splice(0).slice(1)];

  const flags: Record<string, unknown> = {};
  const recipes: Source[] = [];
  for (const [name, flag, text] of asks ? [] : given) {
    if (!flag.commands.includes(command)) {
      refuseOption(
        `--${name} does not go with ${command === "repair" ? "a repair" : `\`nullfix ${command}\``}.`,
        (named ? undefined : commandAdvice(positionals[0])) ??
          `It is for ${flag.commands.map((each) => (each === "repair" ? "a repair" : each)).join(", ")}.`,
      );
    }
    const key = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (text === undefined) flags[key] = true;
    else if (name === "expression" || name === "file")
      recipes.push(name === "file" ? readRecipe(text) : { text });
    else if (flag.repeats) flags[key] = [...((flags[key] as string[] | undefined) ?? []), text];
    else if (name === "schema" && key in flags) flags[key] = `${flags[key]}, ${text}`;
    else flags[key] = valueOf(name, text);
  }
  if (flags.output === "-") delete flags.output;
  checkOptions(flags);
  return { command, flags, recipes, positionals, rest: pending.slice(1), asks };
}

/** The program and the inputs of a command that takes both. */
export function programOf({ recipes, positionals }: Call): {
  program: readonly Source[];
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
