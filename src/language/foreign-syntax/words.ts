// Statements that are nearly ours, and Miller's verbs.
import { printName } from "../../core/names.js";
import { quoted } from "../../types/cast/remedies.js";
import { methodCalled, shellSafe } from "./spelling.js";

const NAME = "(?:[\\p{L}\\p{N}_*.]|`[^`]*`)+";
const COLUMNS = String.raw`${NAME}(?:\s*,\s*${NAME})*(?:\s+except\s*\([^)]*\))?`;
const OPTIONS = String.raw`(?:\s+(?:(?:group(?:ed)?|partition|order)\s*by|per|by|limit|maxgap|along|within|round)\b.*)?`;
const LITERAL = String.raw`-?\.?\d[\d.]*|'[^']*'|"[^"]*"|true|false`;

/** The groups of `pattern`, if it matches the whole text. */
const whole = (pattern: string, text: string): (string | undefined)[] | undefined =>
  new RegExp(`^(?:${pattern})$`, "isu").exec(text)?.slice(1);

function fillBy(columns = "*", word = "", options = ""): string | undefined {
  const method = methodCalled(word);
  const ours = options
    .replace(/(?<=\s)((group(ed)?|partition)\s*by|per)(?=\s)/i, "by")
    .replace(/(?<=\s)order\s*by(?=\s)/i, "along");
  return method && shellSafe(`fill ${columns} ${method}${ours}`);
}

function fromFill(text: string): string | undefined {
  const rest = whole(String.raw`(?:fill|fillna|impute)\s+(?:(?:nulls|missing)\s+in\s+)?(.*)`, text)?.[0];
  if (rest === undefined) return undefined;
  const link = String.raw`(?:(?:with|using|by)\s+(?:the\s+)?)?`;
  const named = whole(
    String.raw`(?!with\s)(${COLUMNS})\s+${link}(\w+)(?:\(\s*(?:\1\s*)?\))?(${OPTIONS})`,
    rest,
  );
  const unnamed = whole(String.raw`${link}(\w+)(?:\s+(${COLUMNS}))??(${OPTIONS})`, rest);
  const byMethod = (named && fillBy(...named)) ?? (unnamed && fillBy(unnamed[1], unnamed[0], unnamed[2]));
  if (byMethod !== undefined) return byMethod;
  const [columns = "*", value] =
    whole(String.raw`(?:(${COLUMNS})\s+)??with\s+(.+)`, rest) ??
    whole(String.raw`(?:(${COLUMNS})(?:\s*=\s*|\s+))?(${LITERAL})`, rest) ??
    [];
  if (value === undefined || (/^fill\s/i.test(text) && /\swith\s/i.test(rest))) return undefined;
  return shellSafe(`fill ${columns} with ${value}`);
}

/** `n = mean(n)` and `n = coalesce(n, avg(n) OVER (PARTITION BY g))`. */
function fromAggregate(text: string): string | undefined {
  const call = String.raw`(mean|avg|average|median|mode)\(\s*\1\s*\)(?:\s+over\s*\(\s*(?:partition\s+by\s+(${COLUMNS}))?\s*\))?`;
  const [column, word, groups] =
    whole(String.raw`(${NAME})\s*=\s*${call}`, text) ??
    whole(String.raw`(${NAME})\s*=\s*(?:coalesce|nvl|ifnull)\(\s*\1\s*,\s*${call}\s*\)`, text) ??
    [];
  return word && fillBy(column, word, groups && ` by ${groups}`);
}

function fromMiller(text: string): string | undefined {
  const names = (list: string): string => list.split(",").map(printName).join(", ");
  const down = whole(String.raw`fill-down(?:\s+(?:--all|-a|--only-if-blank))*(?:\s+-f\s+([^\s'"]+))?`, text);
  if (down) return `fill ${down[0] === undefined ? "*" : names(down[0])} forward`;
  const empty = whole(String.raw`fill-empty(?:\s+-v\s+(?:(${LITERAL})|([^\s'"]+)))?`, text);
  if (empty) return `fill * with ${empty[0] === undefined ? quoted(empty[1] ?? "N/A") : shellSafe(empty[0])}`;
  const cut = whole(String.raw`cut\s+-x\s+-f\s+([^\s'"]+)`, text)?.[0];
  if (cut !== undefined) return `drop ${names(cut)}`;
  const [target, first, second] =
    whole(String.raw`(?:put\s+)?\$(\w+)\s*=\s*\$(\w+)\s*\?{2,3}\s*(\$\w+|${LITERAL})`, text) ?? [];
  if (target === undefined || first === undefined || second === undefined) return undefined;
  const fallback = second.startsWith("$") ? printName(second.slice(1)) : shellSafe(second);
  return `${printName(target)} = coalesce(${printName(first)}, ${fallback})`;
}

function fromVerb(text: string): string | undefined {
  const [verb, columns, options] =
    whole(
      String.raw`([fb]fill|backfill|locf|interpolate|(?:for|back)ward_fill)(?:\s+(${COLUMNS}))??(${OPTIONS})`,
      text,
    ) ?? [];
  if (verb !== undefined) return fillBy(columns, verb, options);
  const renamed = [
    [/^(filter|keep\s+if)\s+(?!=)/i, "where "],
    [/^(alter\s+table\s+\S+\s+)?drop\s+columns?\s+/i, "drop "],
    [/^(drop_na|drop_nulls|dropnulls?|drop\s+nulls?\s+in)(?=\s|$)/i, "dropna"],
  ] as const;
  const found = renamed.find(([theirs]) => theirs.test(text));
  return found && shellSafe(text.replace(found[0], found[1]));
}

export const fromWords = (text: string): string | undefined =>
  fromMiller(text) ?? fromFill(text) ?? fromAggregate(text) ?? fromVerb(text);
