import type { Apply, Expr } from "../../functions/expr.js";
import { QUOTED } from "../../kernel/assembly/layout.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import type { Parts, Plan } from "../../plan/logical/plan.js";
import { isExact } from "../../types/cast/coercion.js";
import type { Settings } from "../../types/settings.js";
import { Exact, Typed, type Untyped } from "../../types/untyped/untyped.js";
import type { BranchlessTarget } from "./branchless.js";
import { type Code, js, type Unit } from "../code.js";
import type { Target } from "../expressions.js";
import type { Site } from "../intrinsics/intrinsic.js";
import { type Assumption, Rewriter } from "../intrinsics/rewrite.js";
import { usagesOf } from "../intrinsics/usage.js";
import type { PartList } from "../nested/part-list.js";
import { ValueParts } from "../nested/value-parts.js";

const SPACE = 0x20;

/** What a format says of its spans, so that generated code can work on them. */
export interface SpanRules {
  readonly spans: SpanMemory;
  readonly settings: Settings;
  /** A constant in the source's syntax; undefined if it has no spelling there. */
  spell(value: Untyped): Buffer | undefined;
  /** The byte between CSV's cells; undefined for JSON. */
  readonly delimiter?: number;
  /** A list that finds parts in a value's bytes, and leaves to `general` the values that it cannot do. */
  parts?(parts: Parts, general: PartList): PartList;
}

/** Whether the value means what its spelling does. */
const isPlain = (value: Untyped): boolean =>
  (typeof value === "string" && value.isWellFormed()) ||
  value instanceof Exact ||
  (value instanceof Typed && isExact(value.type));

export interface SpanTarget extends Target, Omit<BranchlessTarget, "assume"> {
  rewrite(expr: Expr): Expr;
  assumptionOf(call: Apply): Assumption | undefined;
}

function rewriterFor(
  unit: Unit,
  { spans, settings, delimiter }: SpanRules,
  plan: Plan,
  inferred: boolean,
): Rewriter {
  const { quote, escape, point, bareStarts, style = QUOTED } = spans.syntax;
  const padded = delimiter !== undefined && bareStarts[SPACE] === 0;
  spans.kernel?.setSyntax(delimiter ?? -1, quote, escape, point, Number(padded), style);
  const handles = new Map<string, number | undefined>();
  const lasting = (bytes: Buffer, value: Untyped): number | undefined => {
    const key = `${typeof value} ${bytes.toString("latin1")}`;
    if (!handles.has(key)) handles.set(key, spans.constant(value, bytes, true));
    return handles.get(key);
  };
  const text: Site["text"] = (value) =>
    value.isWellFormed() ? lasting(Buffer.from(value), value) : undefined;
  const data: Site["data"] = (bytes) => lasting(bytes, null);
  const kernel = new Proxy({} as Site["kernel"], {
    get(_, name: keyof Site["kernel"]): Code {
      // These work on text other than ASCII only in a block that is known to be UTF-8.
      spans.readsText ||= /Text|compareCells|extreme/.test(name);
      return unit.refer(spans.kernel?.[name]);
    },
  });
  return new Rewriter(
    { spans, settings, kernel, text, data, refer: (value) => unit.refer(value) },
    usagesOf(plan, inferred),
  );
}

/** The target for code in which untyped values are handles wherever they can be. `plan` is the whole program's. */
export function spanTarget(unit: Unit, rules: SpanRules, plan: Plan, inferred = false): SpanTarget {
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
  const rewriter = rewriterFor(unit, rules, plan, inferred);
  return {
    handleOf,
    assumptionOf: ({ run }) => rewriter.swaps.get(run)?.assumption,
    constant(value): Code {
      const handle = handleOf(value);
      return handle === undefined ? unit.refer(value) : js`${handle}`;
    },
    load: (held, consumer) =>
      consumer && rewriter.swaps.has(consumer.run) ? held : js`${unit.refer(spans.load)}(${held})`,
    parts(parts): PartList {
      const general = new ValueParts(parts, rules.settings, spans.load);
      return rules.parts?.(parts, general) ?? general;
    },
    rewrite: (expr) => rewriter.rewrite(expr),
    inline: ({ run }, args, result) => rewriter.swaps.get(run)?.inline(args, result),
  };
}
