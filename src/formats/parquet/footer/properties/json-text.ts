// JSON that is edited as text. Parsing it whole would round long integers, and fail on the NaN that Python writes.
import { UnreadableProperty } from "./changes.js";

/** The parts between the commas of an object or array, and for an object between its colons too. */
function split(json: string, open: string, close: string): string[] {
  const text = json.trim();
  if (!text.startsWith(open) || !text.endsWith(close)) throw new UnreadableProperty();
  const parts: string[] = [];
  let [depth, start, isQuoted] = [0, 1, false];
  for (let i = 1; i < text.length - 1; i++) {
    const char = text[i];
    if (isQuoted && char === "\\") i++;
    else if (char === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (char === "{" || char === "[") depth++;
    else if (char === "}" || char === "]") depth--;
    else if (depth === 0 && (char === "," || char === ":")) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    }
  }
  if (depth !== 0 || isQuoted) throw new UnreadableProperty();
  const last = text.slice(start, -1).trim();
  return last === "" && parts.length === 0 ? [] : [...parts, last];
}

export const itemsOf = (json: string | undefined): string[] => split(json ?? "[]", "[", "]");

export function membersOf(json: string | undefined): Map<string, string> {
  const parts = split(json ?? "{}", "{", "}");
  const members = new Map<string, string>();
  for (let i = 0; i < parts.length; i += 2) {
    const key = stringOf(parts[i]);
    if (key === undefined || i + 1 === parts.length) throw new UnreadableProperty();
    members.set(key, parts[i + 1]);
  }
  return members;
}

/** Undefined for any value but a string. */
export function stringOf(json: string | undefined): string | undefined {
  if (!json?.startsWith('"')) return undefined;
  try {
    return JSON.parse(json) as string;
  } catch {
    throw new UnreadableProperty();
  }
}

const arrayOf = (items: readonly string[]): string => `[${items.join(",")}]`;

export const objectOf = (members: Iterable<readonly [string, string]>): string =>
  `{${Array.from(members, ([key, value]) => `${JSON.stringify(key)}:${value}`).join(",")}}`;

/** The object with these members set, or removed where undefined. It is the same text if none changes. */
export function withMembers(json: string, edits: Record<string, string | undefined>): string {
  const members = membersOf(json);
  const changed = Object.entries(edits).filter(([key, value]) => members.get(key) !== value);
  for (const [key, value] of changed) {
    if (value === undefined) members.delete(key);
    else members.set(key, value);
  }
  return changed.length === 0 ? json : objectOf(members);
}

/** The array with these items. It is the same text if they are its own. */
export function withItems(json: string | undefined, items: readonly string[]): string | undefined {
  const own = itemsOf(json);
  return own.length === items.length && own.every((item, i) => item === items[i]) ? json : arrayOf(items);
}
