import { jsonKind } from "../../types/untyped/json-text.js";
import { Cell, Json, type Untyped } from "../../types/untyped/untyped.js";

/** A value like `previous`, which is a cell, a string or JSON, with another text. It keeps quotes and padding. */
export function respelled(previous: Untyped, text: string): Untyped {
  if (previous instanceof Json)
    return new Json(jsonKind(previous.source) === "string" ? JSON.stringify(text) : text);
  if (!(previous instanceof Cell)) return text;
  const old = previous.text.trim();
  const replace = (whole: string): string => whole.replace(old, () => text);
  // A quote within the text is escaped in a way that only its format knows.
  return previous.spelling.includes(old)
    ? new Cell(replace(previous.text), replace(previous.spelling), false)
    : text;
}
