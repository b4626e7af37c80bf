import type { FillMethod } from "../../fills/registry.js";
import { quoted } from "../../types/cast/remedies.js";
import { readToken } from "../lexer.js";

const METHODS: Readonly<Record<FillMethod, string>> = {
  forward: "forward forwards ffill pad down locf previous prev forward_fill",
  backward: "backward backwards bfill backfill back up nocb next backward_fill",
  linear: "linear interpolate interpolation approx",
  mean: "mean avg average",
  median: "median",
  mode: "mode most_frequent",
};

/** The method that other tools know by this word. */
export const methodCalled = (word: string): FillMethod | undefined =>
  (Object.keys(METHODS) as FillMethod[]).find((method) =>
    METHODS[method].split(" ").includes(word.toLowerCase()),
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
