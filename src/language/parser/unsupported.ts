import { programError, type NullfixError, type SourceSpan } from "../../core/errors.js";
import type { Cursor } from "./cursor.js";

const ONE_RECORD = "An expression sees one record. `fill` takes values from other records.";

// Spark syntax that is recognised only so that it is never given another meaning.
const FEATURES = {
  interval: ["Intervals are", "Use date_add(date, days), date_sub or datediff."],
  query: ["Subqueries are", "Write statements such as `name = EXPR` and `where EXPR`."],
  from: [
    "FROM clauses in this place are",
    "Only a select takes one, before its WHERE: `select a, b from t`.",
  ],
  lambda: ["Lambda functions are", 'Read a field with a.b or a["b"], or write a user function.'],
  window: ["Window functions are", "To fill from neighbours, write `fill COLUMNS forward by COLUMNS`."],
  aggregate: ["Aggregates are", ONE_RECORD],
  bitwise: ["Bitwise operators are", "For conditions write AND, OR and NOT. To join strings write ||."],
  collation: ["Collations are", "Compare lower(a) with lower(b), or use ILIKE."],
  star: [
    "Stars in expressions are",
    "A glob can be a whole argument, as in coalesce(tel_*), or be assigned to: `q* = nvl(_, 0)`.",
  ],
  elements: [
    "Paths with [*] in expressions are",
    "To change each element, assign to it, and call it _: `items[*].qty = nvl(_, 0)`. To read them all as one array, write items.qty.",
  ],
  namedArgument: ["Named arguments are", "Give the arguments in order."],
  jsonPath: ["Paths with a colon are", 'Read a field with a.b or a["b"].'],
  parameter: ["Parameter markers are", "Write the value itself, or build the program with lit(value)."],
  quantifier: ["LIKE ANY and LIKE ALL are", "Join several LIKEs with OR or AND."],
  qualifiedFunction: ["Qualified functions and method calls are", "Write the call as name(value, …)."],
  keywordArguments: ["EXTRACT, POSITION and OVERLAY are", "Use year, month, day, contains or substring."],
  unitArgument: ["Time units as arguments are", "Use date_add(date, days) or datediff(end, start)."],
  clock: ["The current date and time are", "Write a literal. For a column of this name, use backticks."],
  notNull: ["NOT NULL constraints are", "Add the statement `check COLUMN is not null`."],
} as const;

type Feature = keyof typeof FEATURES;

export function unsupported(feature: Feature, span: SourceSpan | undefined): NullfixError {
  const [subject, hint] = FEATURES[feature];
  return programError("UNSUPPORTED_FEATURE", `${subject} not supported.`, { span, hint });
}

const AFTER_VALUE: ReadonlyMap<string, Feature> = new Map([
  ...["&", "|", "^", "<<", ">>", ">>>"].map((key) => [key, "bitwise"] as const),
  ["->", "lambda"],
  ["=>", "namedArgument"],
  [":", "jsonPath"],
  ["collate", "collation"],
]);

const AFTER_CALL: ReadonlyMap<string, Feature> = new Map([
  ["over", "window"],
  ["ignore", "window"],
  ["respect", "window"],
  ["filter", "aggregate"],
  ["within", "aggregate"],
]);

const BEFORE_VALUE: ReadonlyMap<string, Feature> = new Map([
  ["~", "bitwise"],
  ["*", "star"],
  ["?", "parameter"],
  [":", "parameter"],
  ...["current_date", "current_timestamp", "current_time"].map((key) => [key, "clock"] as const),
]);

const PLACES = { beforeValue: BEFORE_VALUE, afterValue: AFTER_VALUE, afterCall: AFTER_CALL };

/** Throws if the next token, standing at this place, starts something that only Spark takes. */
export function refuseUnsupported(cursor: Cursor, place: keyof typeof PLACES): void {
  const feature = PLACES[place].get(cursor.token.key);
  if (feature) throw unsupported(feature, cursor.here());
}
