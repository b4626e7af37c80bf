import type { DataType, Value } from "../data-type.js";
import type { Decimal } from "../decimal/decimal.js";

/**
 * What a column holds, and what an expression of type `untyped` gives: one of the classes below, or any
 * JavaScript value as the library's caller gave it. `null` is null, and `undefined` is an absent key.
 */
export type Untyped = unknown;

/** A CSV cell. */
export class Cell {
  constructor(
    /** The content, unquoted. A byte that is not UTF-8 stands as a lone surrogate, U+DC80 to U+DCFF. */
    readonly text: string,
    /** The cell as it was written, quotes included. */
    readonly spelling: string,
    /** Whether it holds bytes that are not UTF-8. It can then be copied and matched, but not decoded. */
    readonly undecodable: boolean,
  ) {}
}

/** A JSON value other than `null`, as it was written. The text is known to be valid. */
export class Json {
  constructor(readonly source: string) {}
}

/** A typed value, never null, that keeps its own form in a column or among untyped branches. */
export class Typed {
  constructor(
    readonly type: DataType,
    readonly value: Value,
  ) {}
}

export type NumberForm = "number" | "bigint" | "decimal";

/** The result of arithmetic on untyped values: a number of any size, at its own scale. */
export class Exact {
  /** number-forms.ts explains `form`. */
  constructor(
    readonly value: Decimal,
    readonly form?: NumberForm,
  ) {}
}

/** A typed value in untyped form. Strings and booleans stand for themselves. */
export function toUntyped(value: Value, type: DataType): Untyped {
  const plain =
    value === null || type.kind === "string" || type.kind === "boolean" || type.kind === "untyped";
  return plain ? value : new Typed(type, value);
}
