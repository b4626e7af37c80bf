// The one rule for null tokens: a token matches a whole text, in the same case, once both have lost the
// spaces at their ends. A tab or any other white space is part of the text.

const SPACE = 0x20;

export function trimSpaces(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) === SPACE) start++;
  while (end > start && text.charCodeAt(end - 1) === SPACE) end--;
  return text.slice(start, end);
}

/** The texts that count as null once they are trimmed, for code that compares bytes or writes SQL. */
export const tokenTexts = (tokens: readonly string[]): string[] => [...new Set(tokens.map(trimSpaces))];

/** Tells whether a text is one of the tokens. */
export function tokenMatcher(tokens: readonly string[]): (text: string) => boolean {
  const texts = new Set(tokenTexts(tokens));
  return (text) => texts.has(trimSpaces(text));
}

/** What Python writes for numbers that JSON lacks. As tokens they match bare words too. The JSON kernel knows them in this order. */
export const BARE_WORDS = ["NaN", "Infinity", "-Infinity"];
