import type { Apply } from "../../functions/expr.js";
import type { SpanKernel } from "../../kernel/kernel.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { type Code, js } from "../code.js";

/** The part that an equality has in a list of them. See lookups.ts. */
export interface Lookup {
  /** Holds the fingerprint of the subject, or NaN. */
  readonly taken: Float64Array;
  readonly fingerprint: number;
  readonly isFirst: boolean;
}

/** One call in a program, and what its intrinsic may use. */
export interface Site {
  /** As it was planned: its arguments say their types, and the values of constants. */
  readonly call: Apply;
  readonly lookup?: Lookup;
  readonly settings: Settings;
  readonly spans: SpanMemory;
  /** The register for its result if that is a string, and otherwise for text that it reads on the way. */
  readonly register: number;
  readonly kernel: Readonly<Record<keyof SpanKernel, Code>>;
  refer(value: unknown): Code;
  /** A lasting handle to this text; undefined if there is no room. */
  text(value: string): number | undefined;
  /** The same for bytes that only the kernel reads. */
  data(bytes: Buffer): number | undefined;
}

/** A number, and how the result is made from it where that is not the number itself. */
export interface Finished {
  readonly code: Code;
  finish(number: Code): Code;
}

/**
 * The quick way to make a call; undefined if there is none for such arguments. It is given code for the arguments in
 * the compact forms of compact.ts, and gives code for a number: the result in its compact form, or 1 and 0 for a
 * boolean. That code gives up on a value with NaN, or with 0 where a handle is due, and the planned function
 * is then called. So an intrinsic never fails, and only `finish` can give null.
 */
export type Intrinsic = (args: readonly Code[], site: Site) => Code | Finished | undefined;

export type Intrinsics = Readonly<Record<string, Intrinsic>>;

/** The value of an argument that is a constant. */
export function constantAt<T>({ call }: Site, index: number): T | undefined {
  const arg = call.args.at(index);
  return arg?.kind === "constant" && arg.value !== null ? (arg.value as T) : undefined;
}

export const scaleOf = (type: DataType): number => (type.kind === "decimal" ? type.scale : 0);

const SAFE = 2 ** 53;
const LIMITS: Readonly<Record<string, number>> = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };

/** Adding 0 turns -0 into 0. */
const below = (value: number, limit: number): number => (Math.abs(value) < limit ? value + 0 : NaN);

/** A whole number, or NaN unless it is exact and within the type's range. */
export function fitted(site: Site, code: Code, type?: DataType): Code {
  const limit = type?.kind === "decimal" ? Number(`1e${type.precision}`) : (LIMITS[type?.kind ?? ""] ?? SAFE);
  return js`${site.refer(below)}(${code}, ${Math.min(limit, SAFE)})`;
}

/** A decimal's digits with more places, or with fewer by `rounding`. NaN if they are too many. */
export function rescaled(site: Site, digits: Code, places: number, rounding: number): Code {
  if (places === 0) return digits;
  if (Math.abs(places) > 18) return js`NaN`;
  if (places > 0) return fitted(site, js`${digits} * ${Number(`1e${places}`)}`);
  return js`${site.kernel.rescale}(${digits}, ${-places}, ${rounding})`;
}
