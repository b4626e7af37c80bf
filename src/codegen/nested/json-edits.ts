// Changes the parts of an array or an object in JSON text, and keeps every other character.
import { locateElements, locateMembers } from "../../types/untyped/json-text.js";

/** Is given a part's source, and gives its new one. Undefined is a member that is absent. */
type Edit<Key> = (source: string | undefined, key: Key) => string | undefined;

export function editElements(source: string, edit: Edit<number>): string {
  let result = "";
  let copied = 0;
  locateElements(source).forEach(({ start, end }, index) => {
    const before = source.slice(start, end);
    const after = edit(before, index);
    if (after === before) return;
    result += source.slice(copied, start) + after;
    copied = end;
  });
  return result + source.slice(copied);
}

/**
 * `chosen` is a test, or else names, which are added if they are absent. Of a name that is repeated only the last
 * member counts, unless all of them are to be `removed`.
 */
export function editMembers(
  source: string,
  chosen: readonly string[] | ((name: string) => boolean),
  removes: boolean,
  edit: Edit<string>,
): string {
  const members = locateMembers(source);
  const names = typeof chosen === "function" ? [] : chosen;
  const places = new Map(names.map((name) => [name, -1]));
  members.forEach(({ name }, at) => places.has(name) && places.set(name, at));
  const isChosen = (name: string, at: number): boolean =>
    typeof chosen === "function" ? chosen(name) : removes ? places.has(name) : places.get(name) === at;

  const end = members.at(-1)?.end ?? source.indexOf("{") + 1;
  let result = source.slice(0, members[0]?.keyStart ?? end);
  let isEmpty = true;
  members.forEach(({ name, keyStart, start, end }, at) => {
    const before = source.slice(start, end);
    const after = isChosen(name, at) ? edit(before, name) : before;
    if (after === undefined) return;
    // A member goes with the comma before it; the first has none, and takes the one after it.
    result += source.slice(isEmpty ? keyStart : members[at - 1].end, start) + after;
    isEmpty = false;
  });
  for (const [name, at] of places) {
    const added = at < 0 ? edit(undefined, name) : undefined;
    if (added === undefined) continue;
    result += `${isEmpty ? "" : ","}${JSON.stringify(name)}:${added}`;
    isEmpty = false;
  }
  return result + source.slice(end);
}
