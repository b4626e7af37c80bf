import { type Blame, type ErrorDetails, explainLimit, NullfixError } from "./errors.js";

interface PlainError extends ErrorDetails {
  readonly blame: Blame;
  readonly code: string;
  readonly message: string;
}

/** A structured clone of an error would lose its class and its fields. */
export function serializeError(caught: unknown): unknown {
  const error = explainLimit(caught);
  if (!(error instanceof NullfixError)) return error instanceof Error ? error : new Error(String(error));
  const { blame, code, message, hint, span, file, line } = error;
  return { blame, code, message, hint, span, file, line } satisfies PlainError;
}

export function deserializeError(error: unknown): Error {
  if (error instanceof Error) return error;
  const { blame, code, message, ...details } = error as PlainError;
  return new NullfixError(blame, code, message, details);
}
