import { dataError, programError, quoteForMessage } from "../../../core/errors.js";
import { checkItems, checkLength, joinParts, LONG_VALUE } from "../../../core/limits.js";
import { arrayType, BOOLEAN, INT, STRING } from "../../../types/data-type.js";
import type { Context, Definition } from "../../definition.js";
import { apply, type Expr } from "../../expr.js";
import { Regex } from "../../regex/regex.js";
import { compileReplacement } from "../../regex/replacement.js";
import { compiled, expectAll } from "../../signature.js";
import { sliceCharacters } from "./characters.js";
import { compileLike } from "./like.js";

function escapeOf(arg: Expr | undefined, context: Context): string {
  if (!arg) return "\\";
  const known = context.fold(arg);
  const value = known.kind === "constant" && known.type.kind === "string" ? known.value : null;
  if (typeof value === "string" && value.length === 1) return value;
  throw programError("INVALID_ESC", `The escape of ${context.name} must be one constant character.`, {
    hint: 'Write it as in x LIKE "10!%" ESCAPE "!".',
  });
}

const likeFunction =
  (normal: (text: string) => string): Definition["build"] =>
  (given, context) => {
    const escape = escapeOf(given[2], context);
    const args = expectAll(given, [STRING, STRING, STRING], context);
    const matcher = compiled(args[1], args, context, (pattern) => compileLike(normal(pattern), escape));
    return apply(context.name, args, BOOLEAN, (text: string, pattern: string) =>
      matcher(pattern)(normal(text)),
    );
  };

const regexOf = (args: readonly Expr[], context: Context): ((pattern: string) => Regex) =>
  compiled(args[1], args, context, (pattern) => new Regex(pattern));

function checkPosition(arg: Expr, context: Context): void {
  const known = context.fold(arg);
  const hint = "Give a constant of 1 or more, or leave it out to start at the beginning.";
  if (known.kind !== "constant") {
    throw programError("DATATYPE_MISMATCH", "regexp_replace takes a constant position.", {
      hint,
    });
  }
  if (known.value !== null && (known.value as number) < 1) {
    const message = `regexp_replace cannot start at position ${known.value as number}.`;
    throw programError("DATATYPE_MISMATCH", message, { hint });
  }
}

function replaceMatches(regex: Regex, text: string, replacement: string): string {
  let result = "";
  let end = 0;
  // `+` only links strings, at a cost in memory for each link, so a long result is joined from its parts.
  let parts: string[] | undefined;
  let length = 0;
  for (let match = regex.first(text); match; match = regex.next(match)) {
    result += text.slice(end, match.index) + compileReplacement(regex, replacement)(match);
    end = match.index + match[0].length;
    if (result.length <= LONG_VALUE) continue;
    // Joining two pieces of it copies them into one plain string, and frees the links.
    (parts ??= []).push([result.slice(0, 1), result.slice(1)].join(""));
    checkLength((length += result.length), result.length);
    result = "";
  }
  return parts ? joinParts([...parts, result, text.slice(end)], "") : result + text.slice(end);
}

function extractGroup(regex: Regex, text: string, group: number): string {
  const match = regex.first(text);
  if (!match) return "";
  if (group >= 0 && group <= regex.groupCount) return match[regex.place(group)] ?? "";
  const message = `The regular expression ${quoteForMessage(regex.pattern)} has no group ${group}.`;
  throw dataError("INVALID_PARAMETER_VALUE", message, {
    hint: "Put the part to extract in parentheses, or ask for group 0, the whole match.",
  });
}

function splitAt(regex: Regex, text: string, limit: number): string[] {
  const pieces: string[] = [];
  let end = 0;
  for (let match = regex.first(text); match && pieces.length !== limit - 1; match = regex.next(match)) {
    // As in Java, an empty match at the start makes no empty piece. Spark adds the same for "" at the end.
    const after = match.index + match[0].length;
    if (after === 0 || (regex.pattern === "" && after === text.length)) continue;
    checkItems(pieces.push(text.slice(end, match.index)), 1);
    end = after;
  }
  pieces.push(text.slice(end));
  return pieces;
}

export const PATTERNS: readonly Definition[] = [
  {
    names: ["like"],
    signature: "text [NOT] LIKE pattern [ESCAPE character]",
    summary:
      "Whether the whole text fits the pattern: `%` is any run of characters and `_` any one. The escape is a backslash by default.",
    examples: [
      { call: "'unknown' LIKE 'unk%'", result: "true" },
      { call: "'100' LIKE '10!%' ESCAPE '!'", result: "false" },
    ],
    arity: [2, 3],
    build: likeFunction((text) => text),
  },
  {
    names: ["ilike"],
    signature: "text [NOT] ILIKE pattern [ESCAPE character]",
    summary: "`LIKE`, ignoring case.",
    examples: [{ call: "'N/A' ILIKE 'n_a'", result: "true" }],
    arity: [2, 3],
    build: likeFunction((text) => text.toLowerCase()),
  },
  {
    names: ["rlike"],
    signature: "text [NOT] RLIKE regex",
    summary: "Whether a Java regular expression matches anywhere in the text.",
    examples: [{ call: String.raw`'-999' RLIKE r'^-9+$'`, result: "true" }],
    arity: [2, 2],
    build(given, context) {
      const args = expectAll(given, [STRING, STRING], context);
      const regex = regexOf(args, context);
      return apply(
        "rlike",
        args,
        BOOLEAN,
        (text: string, pattern: string) => regex(pattern).first(text) !== null,
      );
    },
  },
  {
    names: ["regexp_replace"],
    signature: "regexp_replace(text, regex, replacement[, position])",
    summary:
      "Replaces every match, from a position on. In the replacement, `$1` and `${name}` are groups and a backslash quotes the next character.",
    examples: [
      { call: "regexp_replace('$1,250.00', '[$,]', '')", result: "1250.00" },
      { call: String.raw`regexp_replace('09/03', r'(\d+)/(\d+)', '$2-$1')`, result: "03-09" },
    ],
    arity: [3, 4],
    build(given, context) {
      const args = expectAll(given, [STRING, STRING, STRING, INT], context);
      if (args.length > 3) checkPosition(args[3], context);
      const regex = regexOf(args, context);
      const run = (text: string, pattern: string, replacement: string, position = 1): string => {
        const before = position > 1 ? sliceCharacters(text, 0, position - 1) : "";
        if (position > 1 && before === text) return text;
        return before + replaceMatches(regex(pattern), text.slice(before.length), replacement);
      };
      return apply("regexp_replace", args, STRING, run);
    },
  },
  {
    names: ["regexp_extract"],
    signature: "regexp_extract(text, regex[, group])",
    summary:
      "A group of the first match: group 1 by default, or 0 for all of it. Empty when nothing matches.",
    examples: [{ call: String.raw`regexp_extract('about 12 kg', r'(\d+)')`, result: "12" }],
    arity: [2, 3],
    build(given, context) {
      const args = expectAll(given, [STRING, STRING, INT], context);
      const regex = regexOf(args, context);
      const run = (text: string, pattern: string, group = 1): string =>
        extractGroup(regex(pattern), text, group);
      return apply("regexp_extract", args, STRING, run);
    },
  },
  {
    names: ["split"],
    signature: "split(text, regex[, limit])",
    summary:
      "The pieces between matches of a regular expression. A positive limit is the most pieces to make.",
    examples: [{ call: "split('a, b;c', '[,;] ?')", result: '["a","b","c"]' }],
    arity: [2, 3],
    build(given, context) {
      const args = expectAll(given, [STRING, STRING, INT], context);
      const regex = regexOf(args, context);
      const run = (text: string, pattern: string, limit = 0): string[] =>
        splitAt(regex(pattern), text, limit);
      return apply("split", args, arrayType(STRING), run);
    },
  },
];
