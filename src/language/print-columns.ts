import { backticked, printName } from "../core/names.js";
import { wordAt } from "./lexer.js";
import type { Columns, PathStep, Selector } from "./syntax.js";

export const printStep = (step: PathStep): string =>
  typeof step === "string" ? `.${printName(step)}` : step.kind === "glob" ? `.${printSelector(step)}` : "[*]";

export function printSelector(selector: Selector): string {
  if (selector.kind === "test")
    return `${selector.test}(${printColumns(selector.columns)}${selector.share ? `, ${selector.share}` : ""})`;
  if (selector.kind === "nested")
    return [selector.column, ...selector.steps].map(printStep).join("").slice(1);
  if (selector.kind === "range") return `${printName(selector.first)}..${printName(selector.last)}`;
  if (selector.kind === "path") return selector.names.map(printName).join(".");
  return selector.parts
    .map((part) => (wordAt(part, 0) === part && !/^\d/.test(part) ? part : backticked(part)))
    .join("*");
}

export function printColumns({ include, except }: Columns): string {
  const included = include.map(printSelector).join(", ");
  return except.length === 0 ? included : `${included} except (${except.map(printSelector).join(", ")})`;
}
