import type { Block } from "../../formats/format.js";
import { copyBytes } from "../../kernel/byte-list.js";

// What the main thread and a worker say to each other.

export interface WithBytes {
  /** Lent by the task: good until its next block. */
  readonly bytes?: Uint8Array;
}

export type Task<Result, Input extends Block = Block> = (block: Input) => Result;

/** A block for the task of this number, with the task's spec the first time; or tasks that are needed no more. */
export type Request<Spec> =
  | { readonly task: number; readonly spec?: Spec; readonly block: Block }
  | { readonly forget: readonly number[] };

export type Reply<Result> =
  | { readonly kind: "ready" }
  | { readonly kind: "result"; readonly result: Result }
  | { readonly kind: "error"; readonly error: unknown };

/** Moves a result's bytes out of the task's own memory: to the block's room if they fit. */
export function keepBytes<Result extends WithBytes>(result: Result, { room }: Block): Result {
  const { bytes } = result;
  if (!bytes || bytes.buffer === room?.buffer) return result;
  const kept =
    room && bytes.length <= room.length ? room.subarray(0, bytes.length) : new Uint8Array(bytes.length);
  copyBytes(bytes, kept);
  return { ...result, bytes: kept };
}
