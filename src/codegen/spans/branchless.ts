import type { Apply, Branch, Expr } from "../../functions/expr.js";
import type { Assign, RecordStep } from "../../plan/logical/plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { ChangeCounter } from "../change-counter.js";
import { type Code, js, type Unit } from "../code.js";

/** How a format holds values as whole numbers, of which 0 is null. */
export interface BranchlessTarget {
  rewrite(expr: Expr): Expr;
  /** Undefined for a constant that cannot be held so. */
  handleOf(value: Untyped): number | undefined;
  /** Whether the format can make sure beforehand that this call on an input's cell changes nothing and cannot fail. */
  assume(call: Apply, slot: number): boolean;
  /** Whether it makes sure too that no such cell is NaN. */
  readonly excludesNan?: boolean;
}

/** Every branch is evaluated, so past this many parts skipping them wins. Counting doubles the parts. */
const MAX_PARTS = 96;
const NOT_A_CHOICE = Symbol("the steps do more than choose");

/** A value, and which of its statement's sources supplied it. */
interface Chosen {
  readonly handle: Code;
  readonly source: Code;
}

const NO_SOURCE = js`0`;

export const handleName = (slot: number): Code => js`h${slot}`;

/** All bits set if the handle is null, and none otherwise. */
export const nullMask = (handle: Code): Code => js`((${handle} - 1) >> 31)`;

/**
 * Steps that only choose among values by which are null, as arithmetic without a branch; undefined for any
 * others. Nulls fall at random, so a branch on one is mispredicted often, and that costs more than all the rest.
 * The format declares `handleName(slot)` for every slot.
 */
export function generateBranchless(
  { unit, steps, counter }: { unit: Unit; steps: readonly RecordStep[]; counter?: ChangeCounter },
  target: BranchlessTarget,
): Code[] | undefined {
  if (counter?.audits) return undefined;
  const out: Code[] = [];
  const written = new Set<number>();
  let names = 0;
  let sourceSlot = -1;

  function named(code: Code): Code {
    if (names >= MAX_PARTS * (counter ? 2 : 1)) throw NOT_A_CHOICE;
    const name = js`m${names++}`;
    out.push(js`const ${name} = ${code};`);
    return name;
  }

  /** `b` where the mask is set, and otherwise `a`. */
  const either = (a: Code, b: Code, where: Code): Code => named(js`${a} ^ ((${a} ^ ${b}) & ${where})`);

  function mask(expr: Expr): Code {
    if (expr.kind === "isnull") return named(nullMask(value(expr.arg).handle));
    if (expr.kind === "apply" && expr.name === "not" && !expr.user) return named(js`~${mask(expr.args[0])}`);
    if (expr.kind === "apply" && expr.name === "isnan" && !expr.user && target.excludesNan)
      return named(js`${value(expr.args[0]).handle} & 0`);
    if (expr.kind === "and") return expr.args.map(mask).reduce((a, b) => named(js`${a} & ${b}`));
    if (expr.kind === "or") return expr.args.map(mask).reduce((a, b) => named(js`${a} | ${b}`));
    throw NOT_A_CHOICE;
  }

  /** `source` is the supplier, unless the expression names another. */
  function value(expr: Expr, source = NO_SOURCE): Chosen {
    if (expr.kind === "apply") {
      const [arg] = expr.args;
      if (arg?.kind === "slot" && !written.has(arg.slot) && target.assume(expr, arg.slot))
        return { handle: handleName(arg.slot), source };
    } else if (expr.type.kind !== "untyped") {
      throw NOT_A_CHOICE;
    } else if (expr.kind === "slot") {
      return { handle: handleName(expr.slot), source };
    } else if (expr.kind === "constant") {
      const handle = expr.value === null ? 0 : target.handleOf(expr.value);
      if (handle !== undefined) return { handle: js`${handle}`, source };
    } else if (expr.kind === "let") {
      const [{ slot, value: number }] = expr.bindings;
      if (slot === sourceSlot && number.kind === "constant")
        return value(expr.body, js`${number.value as number}`);
    } else if (expr.kind === "coalesce") {
      return expr.args
        .map((arg) => value(arg, source))
        .reduce((a, b) => ({
          handle: named(js`${a.handle} | (${b.handle} & ${nullMask(a.handle)})`),
          source: a.source === b.source ? a.source : either(a.source, b.source, nullMask(a.handle)),
        }));
    } else if (expr.kind === "case") {
      const choose = (otherwise: Chosen, { when, then }: Branch): Chosen => {
        const [taken, holds] = [value(then, source), mask(when)];
        return {
          handle: either(otherwise.handle, taken.handle, holds),
          source:
            taken.source === otherwise.source ? taken.source : either(otherwise.source, taken.source, holds),
        };
      };
      return expr.branches.reduceRight(choose, value(expr.otherwise, source));
    }
    throw NOT_A_CHOICE;
  }

  /** Only a value that replaces another takes a branch, and a column's values are mostly alike in that. */
  function count({ slot, watch }: Assign, { handle: after, source }: Chosen): void {
    if (!watch || !counter) return;
    const [before, counts, start] = [
      handleName(slot),
      unit.refer(counter.counts),
      counter.starts[watch.statement],
    ];
    out.push(js`{
const none = ${nullMask(after)};
let changed = -(${after} ^ ${before}) >> 31;
if ((changed & ~none & ~${nullMask(before)}) !== 0 && ${unit.refer(counter)}.same(${before}, ${after})) changed = 0;
${counts}[${start}] -= none;
${counts}[${start + 1} + (${source} & ~none)] -= changed;
}`);
  }

  try {
    for (const step of steps) {
      if (step.kind === "verify") {
        value(target.rewrite(step.test));
      } else if (step.kind === "remove" && !step.when) {
        out.push(js`${handleName(step.slot)} = 0;`);
        written.add(step.slot);
      } else if (step.kind === "assign") {
        sourceSlot = step.watch?.sourceSlot ?? -1;
        const result = value(target.rewrite(step.value));
        count(step, result);
        out.push(js`${handleName(step.slot)} = ${result.handle};`);
        written.add(step.slot);
      } else {
        return undefined;
      }
    }
    return out;
  } catch (signal) {
    if (signal !== NOT_A_CHOICE) throw signal;
    return undefined;
  }
}
