// The statements that are tried, and their text.
import type { AxisOrder } from "../../fills/fill-step.js";
import { fillMethod, type FillMethod } from "../../fills/registry.js";
import type { ColumnFacts } from "../columns.js";
import type { SampleColumn } from "../sample/sample.js";

export interface MethodFill {
  readonly method: FillMethod;
  readonly by: readonly SampleColumn[];
  readonly along?: SampleColumn;
  readonly order?: AxisOrder;
  readonly maxgap?: number;
}

/** A `fill … with` that reads other columns of the record. */
export interface ExpressionFill {
  readonly method: "with";
  readonly sources: readonly SampleColumn[];
  /** How many constants it has. */
  readonly constants: number;
  /** Its text. Any constants in it are fitted to the known values, but for the `hidden` records'. */
  expression(hidden: Int32Array): string;
}

export type Fill = MethodFill | ExpressionFill;

export const NO_RECORDS = new Int32Array(0);

export const columnsRead = (fill: Fill): SampleColumn[] =>
  fill.method === "with" ? [...fill.sources] : [...fill.by, ...(fill.along ? [fill.along] : [])];

export function printFill(
  fill: Fill,
  { printed, scale }: ColumnFacts,
  hidden: Int32Array = NO_RECORDS,
): string {
  if (fill.method === "with") return `fill ${printed} with ${fill.expression(hidden)}`;
  const { method, by, along, order, maxgap } = fill;
  const words = [
    `fill ${printed} ${method}`,
    by.length > 0 && `by ${by.map(({ facts }) => facts.printed).join(", ")}`,
    along && `along ${along.facts.printed}`,
    order,
    maxgap !== undefined && `maxgap ${maxgap}`,
    fillMethod(method).computes && scale !== undefined && `round ${scale}`,
  ];
  return words.filter(Boolean).join(" ");
}

export const printFills = (fills: readonly Fill[], column: ColumnFacts): string =>
  fills.map((fill) => printFill(fill, column)).join("; ");

/** How much a reader must take in. An axis of times in order adds nothing: it says what the order of the records means. */
export function complexityOf(fill: Fill): number {
  if (fill.method === "with") return 1 + fill.constants;
  const { method, by, along, order, maxgap } = fill;
  const axis = along === undefined ? 0 : order === "unsorted" ? 2 : along.kind === "time" ? -0.1 : 1;
  // At equal cost, a group's one value is easier to defend than its records' order.
  const kind = fillMethod(method).kind === "aggregate" ? 0 : 0.25;
  return 1 + kind + by.length + axis + (maxgap === undefined ? 0 : 1);
}
