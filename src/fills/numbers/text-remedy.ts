import { printName } from "../../core/names.js";
import { numberRemedy } from "../../types/cast/number-remedy.js";
import { trimBlanks } from "../../types/cast/parse-text.js";
import { nullRemedy } from "../../types/cast/remedies.js";
import type { Settings } from "../../types/settings.js";
import { stringIn } from "../../types/untyped/accessors.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";

/** What to advise when a fill that computes meets a value that is no number. */
export function textRemedy(name: string, method: string, value: Untyped, settings: Settings): string {
  const column = printName(name);
  const text = trimBlanks(looseTextOf(value, settings));
  const reading =
    (stringIn(value) === undefined ? undefined : nullRemedy(text)) ??
    numberRemedy(text, settings, "cast", column);
  const instead = method === "linear" ? "forward" : "mode";
  return [
    reading ?? "If it stands for a missing value, name it with --null-in.",
    `If the column is not one of numbers, leave it out, as in \`fill * except (${column}) ${method}\`, or write \`fill ${column} ${instead}\`.`,
  ].join("\n");
}
