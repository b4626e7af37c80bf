import { Cursor } from "../parser/cursor.js";
import { EVERY_COLUMN, readColumns } from "../parser/columns.js";
import type { Columns, Path } from "../syntax.js";
import { invalidArgument, textArgument } from "./constant.js";
import type { NestedSteps } from "./nested-typing.js";

declare const TEXT: unique symbol;

/** Columns chosen by `columns(text)`. */
export class Selection<Text extends string = string> {
  declare private readonly brand: never;
  declare readonly [TEXT]?: Text;
  /** @internal */
  readonly tree: Columns;

  /** @internal */
  constructor(tree: Columns) {
    this.tree = tree;
  }
}

/** One exact name, a list of them, `"*"` for every column, or what `columns` gives. */
export type Selector<K extends string = string> = K | readonly K[] | Selection;

/** The names that a selector holds: `string` when they are not known until the program runs. */
export type NamesOf<S> = S extends "*" | Selection
  ? string
  : S extends readonly (infer K)[]
    ? K & string
    : S & string;

/** The steps of a selector that is one nested path; otherwise `never`. */
export type StepsOf<S> = S extends Selection<infer Text> ? NestedSteps<Text> : never;

/** The same for a path that has a wildcard. */
export type WildStepsOf<S> = S extends Selection<`${string}*${string}`> ? StepsOf<S> : never;

/**
 * Columns written as in a program, with globs, nested fields and exceptions.
 *
 * @example columns("q*, address.city except (q0)")
 * @example columns("items[*].qty")
 */
export function columns<const Text extends string>(text: Text): Selection<Text> {
  const cursor = new Cursor({ text: textArgument(text, "A list of columns") });
  const tree = readColumns(cursor);
  if (!cursor.atEnd()) throw cursor.unexpected('"," or EXCEPT');
  return new Selection(tree);
}

/** @internal */
export const pathOf = (name: unknown): Path => ({
  kind: "path",
  names: [textArgument(name, "A column's name")],
});

/** @internal */
export function columnsOf(selector: Selector): Columns {
  if (selector instanceof Selection) return selector.tree;
  if (selector === "*") return EVERY_COLUMN;
  const include = [selector].flat().map(pathOf);
  if (include.length > 0) return { include, except: [] };
  throw invalidArgument("The list of columns is empty.", 'Name at least one, or give "*" for all.');
}
