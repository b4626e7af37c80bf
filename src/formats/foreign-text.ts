import { dataError, type NullfixError, quoteForMessage } from "../core/errors.js";
import { childrenOf, type Expr } from "../functions/expr.js";
import { expressionsOf } from "../plan/logical/steps.js";
import type { Conversion } from "./format.js";

export function mixedEncodingError(text: string): NullfixError {
  return dataError(
    "UNDECODABLE_TEXT",
    `This line is not UTF-8, so the program's ${quoteForMessage(text)} cannot be used with it.`,
    {
      hint: "Name the file's encoding, as in --encoding windows-1252.",
    },
  );
}

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** Text beyond ASCII that the run brings to the file, which is right only if the file is UTF-8. */
export function foreignText({ plan, options }: Omit<Conversion, "writeSpec">): string | undefined {
  const texts = [
    options.nullAs ?? "",
    ...plan.inputs.flatMap(({ tokens }) => tokens),
    ...plan.outputs.flatMap(({ name, input }) => (input < 0 ? [name] : [])),
    ...plan.steps.flatMap((step) => (step.kind === "fill" ? (step.lookup?.foreignText ?? []) : [])),
  ];
  const collect = (expr: Expr): void => {
    if (expr.kind === "constant" && typeof expr.value === "string") texts.push(expr.value);
    childrenOf(expr).forEach(collect);
  };
  plan.steps.flatMap(expressionsOf).forEach(collect);
  return texts.find((text) => !isAscii(text));
}
