import { bind, constant, type Expr, firstValue } from "../functions/expr.js";
import type { FillStep, Plan, RecordStep } from "../plan/logical/plan.js";
import { INT, isFloating, UNTYPED } from "../types/data-type.js";

/** A plan as steps that need only their own record, and some slots that last from one record to the next. */
export interface Flattened {
  /** With the added slots counted. */
  readonly plan: Plan;
  readonly steps: readonly RecordStep[];
  /** These start as null, and the format keeps them between blocks. */
  readonly memory: readonly number[];
}

function isPlainForward({ method, by, along, limit, maxgap, rest, columns }: FillStep): boolean {
  const options = [along, limit, maxgap, rest];
  return (
    method === "forward" &&
    by.length === 0 &&
    options.every((option) => option === undefined) &&
    !columns.some(({ type }) => isFloating(type))
  );
}

const held = (slot: number): Expr => ({ kind: "slot", slot, type: UNTYPED, nullable: true });

/** A plain `forward` is a coalesce with the last value seen, so it can stay on the fast path. No other fill can. */
export function flatten(plan: Plan): Flattened | undefined {
  // The slots outlive a record here, and nothing that is read sets those of new columns.
  const steps: RecordStep[] = plan.outputs.flatMap(({ input, slot }) =>
    input < 0 && slot >= 0 ? [{ kind: "remove", slot }] : [],
  );
  const memory: number[] = [];
  const sourceSlot = plan.slotCount;
  for (const step of plan.steps) {
    if (step.kind !== "fill") {
      steps.push(step);
      continue;
    }
    if (!isPlainForward(step)) return undefined;
    for (const { name, slot, optional } of step.columns) {
      const last = sourceSlot + 1 + memory.length;
      memory.push(last);
      const watch =
        plan.watch === "off" ? undefined : { statement: step.statement, column: name, sourceSlot };
      const value = watch ? bind([{ slot: sourceSlot, value: constant(0, INT) }], held(last)) : held(last);
      steps.push(
        { kind: "assign", slot: last, value: firstValue([held(slot), held(last)]), absent: "write" },
        { kind: "assign", slot, value, absent: optional ? "skip" : "fill", watch },
      );
    }
  }
  return { plan: { ...plan, slotCount: sourceSlot + 1 + memory.length }, steps, memory };
}
