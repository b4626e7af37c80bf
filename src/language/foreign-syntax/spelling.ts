import { FILL_METHODS, type FillMethod } from "../../fills/registry.js";
import { quoted } from "../../types/cast/remedies.js";
import { readToken } from "../lexer.js";

const OTHER_NAMES: Partial<Record<FillMethod, string>> = {
  forward: "forwards ffill pad down locf previous prev forward_fill",
  backward: "backwards bfill backfill back up nocb next backward_fill",
  linear: "interpolate interpolation approx",
  mean: "avg average",
  mode: "most_frequent",
};

/** The method that other tools know by this word. */
export const methodCalled = (word: string): FillMethod | undefined =>
  FILL_METHODS.find((method) =>
    [method, ...(OTHER_NAMES[method]?.split(" ") ?? [])].includes(word.toLowerCase()),
  );

/** Program text on one line, with its strings in double quotes, so that the shell's single quotes can hold it. */
export function shellSafe(text: string): string {
  let result = "";
  for (let at = 0, token; (token = readToken({ text }, at)).kind !== "end"; at = token.end) {
    if (at > 0 && token.start > at) result += " ";
    result += token.kind === "string" ? quoted(token.text) : text.slice(token.start, token.end);
  }
  return result;
}
