import { programError } from "../../src/core/errors.js";

export function checkLimit(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw programError("INVALID_OPTION", `${name} must be a whole number from 1 up, and is ${String(value)}.`, {
    hint: "It is what keeps memory bounded, so there is no value for unlimited.",
  });
}
