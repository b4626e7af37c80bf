// Remedies for a call that failed because of how its words reached us, and not because of what they say.
import fs from "node:fs";
import { type NullfixError, withHint } from "../../core/errors.js";
import { similarNames } from "../../core/similar-names.js";
import { NAMED_COMMANDS } from "../../exec/options/commands.js";
import { flagAdvice } from "./foreign-flags.js";

const SYNONYMS: Readonly<Record<string, string>> = {
  "describe stats summary summarize info inspect missing isna isnull": "profile",
  help: "--help",
  version: "--version",
  preview: "--preview",
};

function commandMeant(word: string): string | undefined {
  const synonym = Object.entries(SYNONYMS).find(([words]) => words.split(" ").includes(word.toLowerCase()));
  return synonym?.[1] ?? (/^[a-z]{3,}$/i.test(word) ? similarNames(word, NAMED_COMMANDS).at(0) : undefined);
}

/** Whether the first word is a mistyped command, which is then what to mend first. */
export function commandAdvice(word = ""): string | undefined {
  const command = commandMeant(word);
  return command && `Did you mean \`nullfix ${command}\`?`;
}

/** The words of a command line that are not flags, and the programs that `-e` and `-f` gave. */
interface Words {
  readonly recipes: readonly unknown[];
  readonly positionals: readonly string[];
}

/** What else a word may have been meant as, if it was taken for an input and there is no such file. */
function strayWordAdvice(word: string, positionals: readonly string[]): string | undefined {
  if (/^(-\d+|NA|N\/A|NULL|NaN|None)$/i.test(word))
    return `If it is a null token, give it a flag of its own: --null ${word}`;
  const at = positionals.indexOf(word);
  const followsLastInput = at > 0 && at === positionals.length - 1 && fs.existsSync(positionals[at - 1]);
  return followsLastInput ? "Check the spelling. If it is to be the output, put -o before it." : undefined;
}

function adviceFor({ code, file }: NullfixError, { recipes, positionals }: Words): string | undefined {
  if (code !== "PARSE_SYNTAX_ERROR" && code !== "PATH_NOT_FOUND") return undefined;
  // No flag of ours has such a name, so it was taken for an input, or for a program that is all comment.
  const at = positionals.findIndex(
    (word) => /^--[a-z]+[\d_.][\w.-]*(=|$)/i.test(word) && !fs.existsSync(word),
  );
  if (at >= 0) {
    const [written, ...attached] = positionals[at].split("=");
    const value = attached.length > 0 ? attached.join("=") : positionals.at(at + 1);
    return `There is no flag ${written}. ${flagAdvice(written, value)}`;
  }
  const [first = "", second] = positionals;
  if (code === "PATH_NOT_FOUND") {
    if (file === undefined || !positionals.includes(file)) return undefined;
    if (recipes.length === 0 && first === "dropna" && file === second && !/[./\\]/.test(second))
      return "If that is a column, put the whole program in quotes: nullfix 'dropna a, b' data.csv";
    return strayWordAdvice(file, positionals);
  }
  if (recipes.length > 0 || !/^[\w-]+$/.test(first)) return undefined;
  const isSplit = /^(fill|where|check|drop)$/i.test(first) || second === "=";
  if (isSplit && second !== undefined && !(fs.existsSync(second) && positionals.length === 2))
    return "The program is one argument, so put it in quotes: nullfix 'fill * with 0' data.csv";
  return commandAdvice(first);
}

export const withUsageHint = (error: NullfixError, words: Words): NullfixError =>
  withHint(error, adviceFor(error, words));
