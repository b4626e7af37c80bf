// Two things in our command lines are beyond yargs-parser: a value attached to a short flag, as in `-dtab` or
// `-qo out.csv`, and a program that starts with a hyphen. They are respelled here before it sees them.
import { FLAGS } from "./flags.js";

/** No argument can hold this character, so it marks one that is no flag. */
const PLAIN = "\0";

const LONG_NAMES: ReadonlyMap<string, string> = new Map([
  ["h", "help"],
  ["V", "version"],
  ...[...FLAGS].flatMap(([name, { short }]) => (short ? [[short, name] as const] : [])),
]);

/** A program may open with a comment, and an expression with a minus sign. Neither is a flag. */
const isFlag = (arg: string): boolean =>
  /^--[a-z][a-z_-]*(=|$)/i.test(arg) || /^-[a-z]([^\s(]*|\s)$/i.test(arg) || /^-[ef]\S/.test(arg);

export const unmarked = (word: unknown): string => String(word).replace(PLAIN, "");

/** The arguments, with every short flag that exists in its long form, and a mark on each word that is no flag. */
export function respell(argv: readonly string[]): string[] {
  const words: string[] = [];
  const pending = [...argv];
  for (let arg; (arg = pending.shift()) !== undefined;) {
    const previous = words.at(-1) ?? "";
    if (FLAGS.get(previous.slice(2))?.value && previous.startsWith("--")) words.push(PLAIN + arg);
    else if (arg === "--") return [...words, arg, ...pending];
    else if (!isFlag(arg)) words.push(PLAIN + arg);
    else if (arg.startsWith("--")) words.push(arg);
    else {
      const [name, attached] = [LONG_NAMES.get(arg[1]), arg.slice(2)];
      words.push(name ? `--${name}` : arg.slice(0, 2));
      if (attached === "") continue;
      if (name && !FLAGS.get(name)?.value) pending.unshift(`-${attached}`);
      else words.push(PLAIN + (name ? attached : attached.replace(/^=/, "")));
    }
  }
  return words;
}
