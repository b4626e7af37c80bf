// How a column's name is written, in a program and in a message, and when two spellings are one heading.

// Any letter may be in a bare name. The gaps leave out spaces and the punctuation that word processors insert.
export const WORD_CHARACTER = String.raw`[\w\u00aa\u00b5\u00ba\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u167f\u1681-\u1fff\u2c00-\u2fff\u3005-\ufefe\uff10-\uffef]`;
const BARE_NAME = new RegExp(`^(?!\\d)${WORD_CHARACTER}+$`);

// Nothing is reserved, but as bare names these would mean something else in some places.
const KEYWORDS = new Set(
  (
    "null true false not case when then else and or as is in between like ilike rlike select interval distinct " +
    "from both leading trailing all any some thresh current_date current_time current_timestamp"
  ).split(" "),
);

export const backticked = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

export const printName = (name: string): string =>
  BARE_NAME.test(name) && !KEYWORDS.has(name.toLowerCase()) ? name : backticked(name);

/** A heading without the case and the surrounding spaces that matching ignores. */
export const normalizeHeading = (name: string): string => name.trim().toLowerCase();

/**
 * Finds a saved name among the columns of another input, which may spell a heading in another case. It gives the name
 * that was saved for `name`, if there is one. A saved name that some column has exactly stands for no other.
 */
export function savedNameFinder(
  saved: readonly string[],
  present: readonly string[],
): (name: string) => string | undefined {
  const [exact, taken] = [new Set(saved), new Set(present)];
  const others = new Map(
    saved.filter((name) => !taken.has(name)).map((name) => [normalizeHeading(name), name]),
  );
  return (name) => (exact.has(name) ? name : others.get(normalizeHeading(name)));
}
