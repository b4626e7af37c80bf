import { jsonString } from "../../../types/untyped/json-text.js";
import { tokenMatcher, tokenTexts } from "../../../types/untyped/null-tokens.js";
import { decodeLosslessly } from "../../../kernel/lossless.js";
import { BACKSLASH, QUOTE, SPACE } from "../bytes.js";

/** Whether the value between two positions, which is not `null`, counts as null. */
export type TokenTest = (bytes: Buffer, start: number, end: number) => boolean;

/** A token matches the text of a string, and the spelling of any other value. Undefined when there are none. */
export function tokenTest(tokens: readonly string[]): TokenTest | undefined {
  if (tokens.length === 0) return undefined;
  const isToken = tokenMatcher(tokens);
  // Nearly every value is ruled out by its first byte, before any string is made.
  const leads = new Uint8Array(256);
  for (const text of tokenTexts(tokens)) leads[text === "" ? QUOTE : Buffer.from(text)[0]] = 1;
  leads[BACKSLASH] = leads[SPACE] = 1;

  return (bytes, start, end) => {
    const quoted = bytes[start] === QUOTE;
    if (leads[bytes[quoted ? start + 1 : start]] === 0) return false;
    const source = decodeLosslessly(bytes, start, end);
    return isToken(quoted ? jsonString(source) : source);
  };
}
