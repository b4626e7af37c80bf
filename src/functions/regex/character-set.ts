// Sets of characters, as JavaScript source for the `u` flag.

/** The inside of a class, or else an expression that matches one character. */
export type CharacterSet = { readonly members: string } | { readonly source: string };

export type Folding = "none" | "ascii" | "unicode";

const LAST_CASED = 0x1e943;

export const escaped = (code: number): string => {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
};

export const sourceOf = (set: CharacterSet): string => ("members" in set ? `[${set.members}]` : set.source);

export const complement = (set: CharacterSet): CharacterSet => ({
  source: "members" in set ? `[^${set.members}]` : `(?:(?!${set.source})[^])`,
});

export const intersection = (a: CharacterSet, b: CharacterSet): CharacterSet => ({
  source: `(?:(?=${sourceOf(a)})${sourceOf(b)})`,
});

export function union(sets: readonly CharacterSet[]): CharacterSet {
  const members = sets.map((set) => ("members" in set ? set.members : "")).join("");
  const others = sets.flatMap((set) => ("source" in set ? [set.source] : []));
  if (others.length === 0) return { members };
  // Inside a lookahead, alternatives that overlap cannot cause backtracking.
  return sets.length === 1 ? sets[0] : { source: `(?:(?=[${members}]|${others.join("|")})[^])` };
}

/** The other characters that are one of the range but for case. */
function otherCases(first: number, last: number, folding: Folding): string {
  const found = new Set<number>();
  for (let code = first; code <= Math.min(last, folding === "ascii" ? 0x7a : LAST_CASED); code++) {
    const character = String.fromCodePoint(code);
    const upper = character.toUpperCase();
    const forms = [
      character.toLowerCase(),
      ...(upper.length === character.length ? [upper, upper.toLowerCase()] : []),
    ];
    for (const form of forms) if (form.length === character.length) found.add(form.codePointAt(0)!);
  }
  return [...found].flatMap((code) => (code < first || code > last ? escaped(code) : [])).join("");
}

/** Case is spelled out, since JavaScript's `i` flag covers a whole expression and more than ASCII. */
export function range(first: number, last: number, folding: Folding): CharacterSet {
  const members = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
  return { members: folding === "none" ? members : members + otherCases(first, last, folding) };
}
