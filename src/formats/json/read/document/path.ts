// The path that `--records` takes, such as `data.items` or `results[0].rows`.
import { programError, quoteForMessage } from "../../../../core/errors.js";
import { backticked } from "../../../../core/names.js";

/** Keys and indexes, from the top of a document. */
export type DocumentPath = readonly (string | number)[];

/** It also takes the marks that jq and JSONPath put around one: `.data[]` and `$.data[*]`. */
export function parseDocumentPath(text: string): DocumentPath {
  const plain = String(text).replace(/^\$(?=[.[])|\[\*?\]$/g, "");
  const dotted = /^[.[]/.test(plain) ? plain : `.${plain}`;
  const steps = [...dotted.matchAll(/\.?\[(\d+)\]|\.`((?:[^`]|``)*)`|\.([^.[`*]+)/gy)];
  if (typeof text !== "string" || steps.map(([whole]) => whole).join("") !== dotted) {
    throw programError("INVALID_OPTION", `--records cannot be ${quoteForMessage(String(text))}.`, {
      hint: "Give the path to one array, as in data.items or results[0].rows. A key that holds a dot goes in backticks.",
    });
  }
  return steps.map(([, index, quoted, bare]) => bare ?? quoted?.replaceAll("``", "`") ?? Number(index));
}

export const printDocumentPath = (path: DocumentPath): string =>
  path
    .map((step) =>
      typeof step === "number" ? `[${step}]` : `.${/^$|^\$$|[.[`*]/.test(step) ? backticked(step) : step}`,
    )
    .join("")
    .replace(/^\./, "");
