// Java's replacement strings: `$1` and `${name}` are groups, and a backslash quotes what follows.
import { dataError, quoteForMessage } from "../../core/errors.js";
import type { Regex } from "./regex.js";

type Replacer = (match: RegExpExecArray) => string;

const TOKEN = /[^\\$]+|\\(.)|\$(\d+)|\$\{([a-zA-Z\d]+)\}|(.)/gs;

const latest = new WeakMap<Regex, { readonly text: string; readonly replacer: Replacer }>();

/** Plain text, and the places in a match of the groups between. */
export function replacementParts(regex: Regex, replacement: string): (string | number)[] {
  const refuse = (fault: string): never => {
    throw dataError("INVALID_REGEXP_REPLACE", `The replacement ${quoteForMessage(replacement)} ${fault}.`, {
      hint: String.raw`$1 is the first group. For a plain dollar sign write r"\$", and for a backslash r"\\".`,
    });
  };
  return [...replacement.matchAll(TOKEN)].flatMap(([text, quoted, digits, name, stray]) => {
    if (stray) return refuse(`has a stray ${stray}`);
    if (name) return [regex.place(regex.groupNamed(name) ?? refuse(`names no group by ${text}`))];
    if (!digits) return [quoted ?? text];
    // Digits count only while their number is still that of a group.
    let count = digits.length;
    while (count > 0 && Number(digits.slice(0, count)) > regex.groupCount) count--;
    if (count === 0) refuse(`names no group by ${text}`);
    return [regex.place(Number(digits.slice(0, count))), digits.slice(count)];
  });
}

/** As in Java, a bad replacement is an error only once there is a match to replace. */
export function compileReplacement(regex: Regex, text: string): Replacer {
  const known = latest.get(regex);
  if (known?.text === text) return known.replacer;
  const parts = replacementParts(regex, text);
  const replacer: Replacer = (match) => {
    let result = "";
    for (const part of parts) result += typeof part === "string" ? part : (match[part] ?? "");
    return result;
  };
  latest.set(regex, { text, replacer });
  return replacer;
}
