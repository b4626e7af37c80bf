import { asBadRecord, NullfixError, quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { numberRemedy } from "../../types/cast/number-remedy.js";
import { trimBlanks } from "../../types/cast/parse-text.js";
import { nullRemedy } from "../../types/cast/remedies.js";
import { type Field, isUntyped } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { stringIn } from "../../types/untyped/accessors.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { FillStep } from "../fill-step.js";
import { numbersOf } from "./arithmetic.js";

/** What to advise when a fill that computes meets a value that is no number. */
function textRemedy(name: string, method: string, value: Untyped, settings: Settings): string {
  const column = printName(name);
  const text = trimBlanks(looseTextOf(value, settings));
  const reading =
    (stringIn(value) === undefined ? undefined : nullRemedy(text)) ??
    numberRemedy(text, settings, "cast", column);
  const instead = method === "linear" ? "forward" : "mode";
  return [
    reading ?? "If it stands for a missing value, name it with --null-in.",
    `If the column does not hold numbers, write \`fill ${column} ${instead}\`, or leave it out with \`fill * except (${column}) ${method}\` or \`fill numeric(*) ${method}\`.`,
  ].join("\n");
}

/** The error for a value that a fill could not read as a number. */
export function cannotFill(
  caught: unknown,
  { method }: FillStep,
  { name, type }: Field,
  value: Untyped,
  settings: Settings,
): NullfixError {
  const error = asBadRecord(caught);
  const message = `Cannot fill ${quoteForMessage(name)} by ${method}. ${error.message}`;
  const hint = isUntyped(type) ? textRemedy(name, method, value, settings) : error.hint;
  return new NullfixError(error.blame, error.code, message, { ...error, hint });
}

/** A function that throws that error, or else gives null. */
export function numberCheck(step: FillStep, column: Field, settings: Settings): (value: Untyped) => null {
  const numbers = numbersOf(column.type, settings);
  return (value) => {
    try {
      numbers.read(value);
      return null;
    } catch (error) {
      throw cannotFill(error, step, column, value, settings);
    }
  };
}
