// How a column's name is written, in a program and in a message.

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
