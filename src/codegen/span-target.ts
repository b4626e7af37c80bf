import type { Apply, Expr } from "../functions/expr.js";
import type { SpanMemory } from "../kernel/span-memory.js";
import { isInteger } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { Exact, Typed, type Untyped } from "../types/untyped/untyped.js";
import type { BranchlessTarget } from "./branchless.js";
import { type Code, js, type Unit } from "./code.js";
import type { Target } from "./expressions.js";
import { type Assumption, Intrinsics } from "./intrinsics.js";

/** What a format says of its spans, so that generated code can work on them. */
export interface SpanRules {
  readonly spans: SpanMemory;
  readonly settings: Settings;
  /** A constant in the source's syntax; undefined if it has no spelling there. */
  spell(value: Untyped): Buffer | undefined;
  /** The decimal mark, if a number is read and written as its bare digits. */
  readonly point?: string;
  /** Whether a span that does not open with `"` is its own text, and text without special bytes its own span. */
  readonly bareText: boolean;
}

const isPlain = (value: Untyped): boolean =>
  typeof value === "string" ||
  value instanceof Exact ||
  (value instanceof Typed && (isInteger(value.type) || value.type.kind === "decimal"));

export interface SpanTarget extends Target, Omit<BranchlessTarget, "assume"> {
  rewrite(expr: Expr): Expr;
  assumptionOf(call: Apply): Assumption | undefined;
}

/** The target for code in which untyped values are handles wherever they can be. */
export function spanTarget(unit: Unit, rules: SpanRules): SpanTarget {
  const { spans } = rules;
  const known = new Map<string, number | undefined>();
  const handleOf = (value: Untyped): number | undefined => {
    const spelling = rules.spell(value);
    if (spelling === undefined) return undefined;
    const kind =
      value instanceof Typed ? JSON.stringify(value.type) : value instanceof Exact ? "exact" : typeof value;
    const key = `${kind} ${spelling.toString("latin1")}`;
    if (!known.has(key)) known.set(key, spans.constant(value, spelling, !isPlain(value)));
    return known.get(key);
  };
  const intrinsics = new Intrinsics(rules);
  return {
    handleOf,
    assumptionOf: ({ run }) => intrinsics.assumptions.get(run),
    constant(value): Code {
      const handle = handleOf(value);
      return handle === undefined ? unit.refer(value) : js`${handle}`;
    },
    load: (held, consumer) =>
      consumer && intrinsics.takesHandles(consumer) ? held : js`${unit.refer(spans.load)}(${held})`,
    rewrite: (expr) => intrinsics.rewrite(expr),
  };
}
