import type { SourceSpan } from "../core/errors.js";
import type { Interval } from "../fills/complete/complete-step.js";
import type { AxisOrder, Distance } from "../fills/fill-step.js";
import type { FillMethod } from "../fills/registry.js";
import type { DataType } from "../types/data-type.js";

// The syntax tree is plain data, so that it can be sent to a worker. Trees from the builder have no spans.

interface Located {
  readonly span?: SourceSpan;
}

/** `text` is what a cast from string to `type` reads; hex digits for binary, and null for NULL. */
export interface Literal extends Located {
  readonly kind: "literal";
  readonly type: DataType;
  readonly text: string | null;
}

export interface ColumnName extends Located {
  readonly kind: "column";
  readonly name: string;
}

export interface FieldAccess extends Located {
  readonly kind: "field";
  readonly target: Expression;
  readonly name: string;
}

/**
 * A function or an operator, named in lower case. Operators go by these names:
 *
 * - `+ - * / % div = <=> < <= > >=`, `negative`, `positive`, `not`, `isnull`, `isnotnull`, `[]`
 * - `and`, `or` and `concat` (for `||`), with a whole chain as their arguments
 * - `in` (value, candidates…), `between` (value, low, high), `like` and `ilike` (value, pattern, escape?), `rlike`
 * - `case` (when, then, …, else?) and `case of` (subject, when, then, …, else?)
 * - `trim`, `ltrim` and `rtrim` (characters?, value), for the forms with FROM
 *
 * As in Spark, `a <> b` is `not(a = b)`, `a IS TRUE` is `a <=> true` and `IS DISTINCT FROM` is `not(a <=> b)`.
 */
export interface Call extends Located {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Cast extends Located {
  readonly kind: "cast";
  readonly value: Expression;
  readonly type: DataType;
  readonly try: boolean;
}

/** Stands for its columns, as a whole argument of a call or a whole item of a `select`. */
export interface ColumnList extends Located {
  readonly kind: "columns";
  readonly columns: Columns;
}

export type Expression = Literal | ColumnName | FieldAccess | Call | Cast | ColumnList;

/** A column, or a field nested in one. */
export interface Path extends Located {
  readonly kind: "path";
  readonly names: readonly string[];
}

/** Column names with wildcards between the `parts`: `q*` is `["q", ""]`, and `*` is `["", ""]`. */
export interface Glob extends Located {
  readonly kind: "glob";
  readonly parts: readonly string[];
}

/** Two columns, and those between them. */
export interface Range extends Located {
  readonly kind: "range";
  readonly first: string;
  readonly last: string;
}

/** Those of some columns whose values pass a test. */
export interface ColumnTest extends Located {
  readonly kind: "test";
  readonly test: "numeric" | "text" | "empty" | "sparse";
  readonly columns: Columns;
  /** For `sparse`: a decimal number from 0 to 1. */
  readonly share?: string;
}

/** `[*]`: each element of an array. */
export interface Elements {
  readonly kind: "elements";
}

export type PathStep = string | Glob | Elements;

/** A path into a column with a wildcard in it, such as `items[*].qty`, `buyer.*` or `*.id`. */
export interface NestedPath extends Located {
  readonly kind: "nested";
  readonly column: string | Glob;
  readonly steps: readonly PathStep[];
}

export type Selector = ColumnTest | Path | NestedPath | Glob | Range;

export interface Columns {
  readonly include: readonly Selector[];
  readonly except: readonly Selector[];
}

export interface SelectItem {
  readonly value: Expression;
  readonly name?: string;
}

export interface FillFrom extends Located {
  readonly kind: "fillFrom";
  readonly columns: Columns;
  readonly method: FillMethod;
  readonly across?: boolean;
  readonly by?: Columns;
  readonly limit?: number;
  readonly maxgap?: number;
  readonly along?: Path;
  readonly order?: AxisOrder;
  readonly within?: Distance;
  readonly round?: number;
  /** For the method `from`: the table, and where it has another name for a path of `by`, that name. */
  readonly lookup?: { readonly table: string; readonly keys: readonly (string | undefined)[] };
}

export interface Complete extends Located {
  readonly kind: "complete";
  readonly along: Path;
  readonly order?: "desc";
  readonly every: Interval;
  readonly by?: Columns;
  readonly maxgap?: number;
}

export type Statement =
  | (Located & { readonly kind: "assign"; readonly target: Path; readonly value: Expression })
  | (Located & {
      readonly kind: "fillWith" | "assignEach";
      readonly columns: Columns;
      readonly value: Expression;
    })
  | FillFrom
  | Complete
  | (Located & { readonly kind: "where" | "check"; readonly condition: Expression })
  | (Located & { readonly kind: "dropna"; readonly columns: Columns; readonly rule: "any" | "all" | number })
  | (Located & { readonly kind: "drop" | "flag"; readonly columns: Columns })
  | (Located & {
      readonly kind: "select";
      readonly items: readonly SelectItem[];
      readonly condition?: Expression;
    });
