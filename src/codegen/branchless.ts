import type { Apply, Expr } from "../functions/expr.js";
import type { RecordStep } from "../plan/logical/plan.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { type Code, js } from "./code.js";

/** How a format holds values as whole numbers, of which 0 is null. */
export interface BranchlessTarget {
  rewrite(expr: Expr): Expr;
  /** Undefined for a constant that cannot be held so. */
  handleOf(value: Untyped): number | undefined;
  /** Whether the format can make sure beforehand that this call on an input's cell changes nothing and cannot fail. */
  assume(call: Apply, slot: number): boolean;
}

/** Every branch is evaluated, so past this many parts skipping them wins. */
const MAX_PARTS = 96;
const NOT_A_CHOICE = Symbol("the steps do more than choose");

export const handleName = (slot: number): Code => js`h${slot}`;

/** All bits set if the handle is null, and none otherwise. */
export const nullMask = (handle: Code): Code => js`((${handle} - 1) >> 31)`;

/**
 * Steps that only choose among values by which are null, as arithmetic without a branch; undefined for any
 * others. Nulls fall at random, so a branch on one is mispredicted often, and that costs more than all the rest.
 * The format declares `handleName(slot)` for every slot.
 */
export function generateBranchless(
  steps: readonly RecordStep[],
  target: BranchlessTarget,
): Code[] | undefined {
  const out: Code[] = [];
  const written = new Set<number>();
  let names = 0;

  function named(code: Code): Code {
    if (names >= MAX_PARTS) throw NOT_A_CHOICE;
    const name = js`m${names++}`;
    out.push(js`const ${name} = ${code};`);
    return name;
  }

  function mask(expr: Expr): Code {
    if (expr.kind === "isnull") return named(nullMask(value(expr.arg)));
    if (expr.kind === "apply" && expr.name === "not" && !expr.user) return named(js`~${mask(expr.args[0])}`);
    if (expr.kind === "and") return expr.args.map(mask).reduce((a, b) => named(js`${a} & ${b}`));
    if (expr.kind === "or") return expr.args.map(mask).reduce((a, b) => named(js`${a} | ${b}`));
    throw NOT_A_CHOICE;
  }

  function value(expr: Expr): Code {
    if (expr.kind === "apply") {
      const [arg] = expr.args;
      if (arg?.kind === "slot" && !written.has(arg.slot) && target.assume(expr, arg.slot))
        return handleName(arg.slot);
    } else if (expr.type.kind !== "untyped") {
      throw NOT_A_CHOICE;
    } else if (expr.kind === "slot") {
      return handleName(expr.slot);
    } else if (expr.kind === "constant") {
      const handle = expr.value === null ? 0 : target.handleOf(expr.value);
      if (handle !== undefined) return js`${handle}`;
    } else if (expr.kind === "coalesce") {
      return expr.args.map(value).reduce((a, b) => named(js`${a} | (${b} & ${nullMask(a)})`));
    } else if (expr.kind === "case") {
      const choose = (otherwise: Code, { when, then }: { when: Expr; then: Expr }): Code =>
        named(js`${otherwise} ^ ((${otherwise} ^ ${value(then)}) & ${mask(when)})`);
      return expr.branches.reduceRight(choose, value(expr.otherwise));
    }
    throw NOT_A_CHOICE;
  }

  try {
    for (const step of steps) {
      if (step.kind === "verify") {
        value(target.rewrite(step.test));
      } else if (step.kind === "remove" || (step.kind === "assign" && !step.watch)) {
        const result = step.kind === "remove" ? js`0` : value(target.rewrite(step.value));
        out.push(js`${handleName(step.slot)} = ${result};`);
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
