import { copyBytes } from "../../kernel/byte-list.js";
import type { Block } from "../../formats/format.js";
import { type Blame, type ErrorDetails, explainLimit, NullfixError } from "../../core/errors.js";

// What the main thread and a worker say to each other.

export interface WithBytes {
  /** Lent by the task: good until its next block. */
  readonly bytes?: Uint8Array;
}

export type Task<Result> = (block: Block) => Result;

export interface Request<Spec> {
  /** Left out when it is the same as before. */
  readonly spec?: Spec;
  readonly block: Block;
}

export type Reply<Result> =
  | { readonly kind: "ready" }
  | { readonly kind: "result"; readonly result: Result }
  | { readonly kind: "error"; readonly error: unknown };

interface PlainError extends ErrorDetails {
  readonly blame: Blame;
  readonly code: string;
  readonly message: string;
}

/** A structured clone of an error would lose its class and its fields. */
export function flattened(caught: unknown): unknown {
  const error = explainLimit(caught);
  if (!(error instanceof NullfixError)) return error instanceof Error ? error : new Error(String(error));
  const { blame, code, message, hint, span, file, line } = error;
  return { blame, code, message, hint, span, file, line } satisfies PlainError;
}

export function revived(error: unknown): Error {
  if (error instanceof Error) return error;
  const { blame, code, message, ...details } = error as PlainError;
  return new NullfixError(blame, code, message, details);
}

/** Moves a result's bytes out of the task's own memory: to the block's room if they fit. */
export function keepBytes<Result extends WithBytes>(result: Result, { room }: Block): Result {
  const { bytes } = result;
  if (!bytes || bytes.buffer === room?.buffer) return result;
  const kept =
    room && bytes.length <= room.length ? room.subarray(0, bytes.length) : new Uint8Array(bytes.length);
  copyBytes(bytes, kept);
  return { ...result, bytes: kept };
}
