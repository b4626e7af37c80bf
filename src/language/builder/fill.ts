import { quoteForMessage } from "../../core/errors.js";
import type { AxisOrder, Distance, TimeUnit } from "../../fills/fill-step.js";
import { FILL_METHODS, type FillMethod, type FillMethods } from "../../fills/registry.js";
import { AXIS_ORDERS, checkFill, invalidFill } from "../fill-rules.js";
import { checkNesting } from "../nesting.js";
import { Cursor } from "../parser/cursor.js";
import { readDistance } from "../parser/fill.js";
import type { BuiltStatement } from "../program.js";
import type { Columns, Statement } from "../syntax.js";
import { type NeedsOf, nodeOf, type Operand, type ValueOf } from "./column.js";
import { textArgument } from "./constant.js";
import { columnsOf, type NamesOf, pathOf, type Selector, type WildStepsOf } from "./selection.js";
import type { Effect, Known, NestedEffect, Numeric, PresentAt, ValueAt } from "./typing.js";

export interface GroupOptions<G extends string = string> {
  /** Fill within the groups that these columns make. */
  readonly by?: Selector<G>;
  /** Fill along each record, from the other chosen columns, instead of down each column. */
  readonly across?: boolean;
}

export interface NeighbourOptions<G extends string = string> extends GroupOptions<G> {
  /** Fill at most this many cells of a gap. */
  readonly limit?: number;
  /** Leave longer gaps whole. */
  readonly maxgap?: number;
  /** A column of numbers, dates or timestamps that measures distance. It must not decrease, unless `order` says so. */
  readonly along?: G;
  /** How the records lie along that column: `"desc"` if it does not increase, and `"unsorted"` if in no order. */
  readonly order?: AxisOrder;
  /** Fill only cells this near to their source: `2.5`, or `"2 days"`. It needs `along`. */
  readonly within?: number | `${number} ${TimeUnit}${"" | "s"}`;
}

export interface RoundOptions {
  /** Give computed values this many decimal places, rounded half up. */
  readonly round?: number;
}

export interface LookupOptions<G extends string = string> {
  /** The key: a column that the table has too, a list of those, or the table's name for each, as in `{ city: "name" }`. */
  readonly on: G | readonly G[] | Readonly<Record<G, string>>;
}

type Needs<K, G> = Known<K> | Known<Exclude<G, "*">>;

/** A fill that copies values from other records, and so changes no type. */
export type CopyingFill<K, G> = BuiltStatement<Effect<Needs<K, G>>>;

/** A fill that works out numbers from other records. */
export type ComputingFill<K extends string, G> = BuiltStatement<
  Effect<Needs<K, G>, { [Name in K]: ValueAt<Name> | Numeric }, never, true>
>;

/** A fill from another table, of whose values nothing is known until it runs. */
export type LookupFill<K extends string, G> = BuiltStatement<
  Effect<Needs<K, G>, { [Name in K]: unknown }, never, true>
>;

type OptionsOf<Method, G extends string> = Method extends { kind: "neighbour" }
  ? NeighbourOptions<G>
  : GroupOptions<G>;

/** `forward`, `mean` and the others. Their options and results follow from their entries in the registry. */
type Methods<K extends string> = {
  [Name in keyof FillMethods as Exclude<Name, "from">]: FillMethods[Name] extends { computes: false }
    ? <G extends string = never>(options?: OptionsOf<FillMethods[Name], G>) => CopyingFill<K, G>
    : <G extends string = never>(
        options?: OptionsOf<FillMethods[Name], G> & RoundOptions,
      ) => ComputingFill<K, G>;
};

/** `Steps` are those of a nested path with a wildcard. */
export interface Fill<K extends string, Steps = never> extends Methods<K> {
  with<A extends Operand>(
    value: A,
  ): BuiltStatement<
    [Steps] extends [never]
      ? Effect<Known<K> | NeedsOf<A>, { [Name in K]: PresentAt<Name> | ValueOf<A> }, never, true>
      : NestedEffect<NeedsOf<A>, Steps, "fill", ValueOf<A>>
  >;
  /** `table` is a name in the option `lookups`. */
  from<G extends string>(table: string, options: LookupOptions<G>): LookupFill<K, G>;
}

/** @internal */
export function distanceText(distance: number | string): string {
  // Unlike String, this never gives an exponent.
  const plain = { useGrouping: false, maximumSignificantDigits: 21 };
  return typeof distance === "number" ? distance.toLocaleString("en", plain) : String(distance);
}

function distanceOf(within: number | string): Distance {
  const text = distanceText(within);
  const cursor = new Cursor({ text });
  const distance = readDistance(cursor);
  if (cursor.atEnd()) return distance;
  throw invalidFill(
    `${quoteForMessage(text)} is not a distance.`,
    'Give a number, or text such as "2 days".',
  );
}

function checkOrder(order: AxisOrder, along: string | undefined): AxisOrder {
  if (!AXIS_ORDERS.includes(order)) {
    const hint = `Give ${AXIS_ORDERS.map((word) => `"${word}"`).join(" or ")}, or leave it out for an axis that rises.`;
    throw invalidFill(`"order" cannot be ${quoteForMessage(String(order))}.`, hint);
  }
  if (along === undefined)
    throw invalidFill('"order" needs "along".', "Name the column that has this order.");
  return order;
}

function fillByMethod(
  columns: Columns,
  method: FillMethod,
  options: NeighbourOptions & RoundOptions = {},
): Statement {
  const { across, by, limit, maxgap, along, order, within, round } = options;
  return checkFill({
    kind: "fillFrom",
    columns,
    method,
    ...(across && { across }),
    ...(by !== undefined && { by: columnsOf(by) }),
    ...(limit !== undefined && { limit }),
    ...(maxgap !== undefined && { maxgap }),
    ...(along !== undefined && { along: pathOf(along) }),
    ...(order !== undefined && { order: checkOrder(order, along) }),
    ...(within !== undefined && { within: distanceOf(within) }),
    ...(round !== undefined && { round }),
  });
}

function lookup(columns: Columns, table: string, options: Partial<LookupOptions> = {}): Statement {
  const { on = [] } = options;
  const renames = typeof on === "object" && on !== null && !Array.isArray(on);
  const pairs = renames ? Object.entries(on) : [on].flat().map((own) => [own, undefined]);
  if (pairs.length === 0) throw invalidFill('"from" needs "on".', 'Name the key, as in { on: "city" }.');
  return {
    kind: "fillFrom",
    columns,
    method: "from",
    by: { include: pairs.map(([own]) => pathOf(own)), except: [] },
    lookup: {
      table: textArgument(table, "A table's name"),
      keys: pairs.map(([, theirs]) => (renames ? textArgument(theirs, "A column's name") : undefined)),
    },
  };
}

/**
 * Starts a `fill` statement.
 *
 * @example fill("amount").with(0)
 * @example fill(columns("items[*].qty")).with(0)
 * @example fill(["low", "high"]).linear({ by: "station", along: "at", maxgap: 6 })
 */
export function fill<const S extends Selector>(selector: S): Fill<NamesOf<S>, WildStepsOf<S>> {
  const columns = columnsOf(selector);
  const methods = FILL_METHODS.map((method) => [
    method,
    (options?: NeighbourOptions & RoundOptions) => fillByMethod(columns, method, options),
  ]);
  return {
    ...(Object.fromEntries(methods) as Methods<NamesOf<S>>),
    with: (value): Statement => ({ kind: "fillWith", columns, value: checkNesting(nodeOf(value)) }),
    from: (table, options) => lookup(columns, table, options),
  };
}
