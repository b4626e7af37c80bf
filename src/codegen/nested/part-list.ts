import { matchesName } from "../../plan/logical/names.js";
import type { NestedStep, Parts } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";

/** The parts of one value at a time, in their order. A part is `undefined` where its field is absent. */
export interface PartList {
  /** Lists the parts of a value, and gives their number. `key` is the column's name inside `each`. */
  open(whole: Untyped, key: string): number;
  valueAt(part: number): Untyped;
  /** As the audit shows it: `items[2].qty`. */
  nameAt(part: number): string;
  set(part: number, value: Untyped): void;
  /** The value with the parts that were set. It is the very same if nothing changed. */
  close(): Untyped;
}

/** The way to a part: the column's name, and then a field's name or an element's index for each level. */
export type Trail = (string | number)[];

export const nameOfTrail = ([column, ...steps]: Trail): string =>
  column + steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");

export const isExcepted = ({ except }: Parts, trail: Trail): boolean =>
  except.some((tests) =>
    tests.every((test, at) => test === null || matchesName(test, trail[at] as string, false)),
  );

export const innerStepOf = (parts: Parts | NestedStep): NestedStep["step"] | undefined =>
  "step" in parts ? parts.step : undefined;

/** Whether the parts that have a value can be left out of the list. */
export function needsOnlyNulls(parts: Parts): boolean {
  const step = innerStepOf(parts);
  return step?.kind === "assign" && step.onlyFills === true;
}
