import { isDeepStrictEqual } from "node:util";

const isObject = (value) => typeof value === "object" && value !== null;

/** Deep equality, except for the parts of which `accepts(before, after, path)` approves. */
export function equalExcept(before, after, accepts, path = []) {
  if (isDeepStrictEqual(before, after) || accepts(before, after, path)) return true;
  if (!isObject(before) || !isObject(after)) return false;
  const keys = Object.keys(before);
  return (
    keys.length > 0 &&
    isDeepStrictEqual(keys, Object.keys(after)) &&
    keys.every((key) => equalExcept(before[key], after[key], accepts, [...path, key]))
  );
}

/** Cuts JSON records into pieces of text, byte for byte. A piece that is the value of a record's member has its `key`. */
export function jsonMembers(text) {
  const pieces = [];
  let depth = 0;
  let previous;
  let value;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[{}[\]:,]|[^"{}[\]:,]+/g)) {
    if (depth === (value?.depth ?? -1) && (token === "," || token === "}")) value = undefined;
    if (value) pieces.at(-1).text += token;
    else pieces.push({ text: token });
    if (!value && token === ":") {
      value = { depth };
      pieces.push({ key: JSON.parse(previous), text: "" });
    }
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    previous = token;
  }
  return pieces;
}
