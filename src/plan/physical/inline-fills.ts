// Two kinds of fill need so little of other records that they run as steps within a loop, which spares a stage.
import type { FillColumn, FillStep } from "../../fills/fill-step.js";
import { numberCheck } from "../../fills/numbers/bad-numbers.js";
import { type FillMethod, fillMethod, isAggregate } from "../../fills/registry.js";
import { apply, bind, choose, constant, type Expr, firstValue } from "../../functions/expr.js";
import { isNan } from "../../functions/missing.js";
import { INT, isFloating, UNTYPED, VOID } from "../../types/data-type.js";
import { columnReader } from "../../types/untyped/declared.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Plan, RecordStep } from "../logical/plan.js";
import type { Loop } from "./physical-plan.js";

/** Past this, writing the steps out for each column costs more than the stage. */
const MAX_COLUMNS = 32;

type Fill = FillStep<FillMethod>;

/** A test for null does not tell an absent key. */
const isSimple = ({ by, rest, across, columns }: Fill): boolean =>
  !across &&
  by.length === 0 &&
  rest === undefined &&
  columns.length <= MAX_COLUMNS &&
  !columns.some(({ optional }) => optional);

/** NaN is missing in a floating column, which a test for null does not see. */
export const hasFloats = ({ columns }: Fill): boolean => columns.some(({ type }) => isFloating(type));

/** An aggregate without groups is a constant, once its first pass is over. */
export const canBeConstant = (step: Fill): boolean => isSimple(step) && isAggregate(step.method);

/** A fill that needs only the last value can keep it in a variable, if the blocks come in order. */
export function canBeCarried(step: Fill): boolean {
  const method = fillMethod(step.method);
  const hasOptions = [step.along, step.limit, step.maxgap].some((option) => option !== undefined);
  return (
    isSimple(step) &&
    !hasOptions &&
    !hasFloats(step) &&
    method.kind === "neighbour" &&
    !method.usesAfter &&
    !method.computes
  );
}

/** What the first pass of an aggregate without groups found. */
export interface Seed {
  /** For each column; null if it has no value. */
  readonly values: readonly Untyped[];
  /** Whether the records with a value that is no number must be found again. */
  readonly checks: boolean;
}

export interface LoopSteps {
  readonly steps: readonly RecordStep[];
  /** Slots that last from one record to the next. They start as null. */
  readonly carried: readonly number[];
}

const held = (slot: number): Expr => ({ kind: "slot", slot, type: UNTYPED, nullable: true });

/** The steps of a loop, with its fills written as steps that need only their own record. `seeds` are by step. */
export function stepsOf(
  plan: Plan,
  { start, end }: Pick<Loop, "start" | "end">,
  seeds: ReadonlyMap<number, Seed> = new Map(),
): LoopSteps {
  const sourceSlot = plan.slotCount;
  const carried: number[] = [];

  function write({ statement }: Fill, { slot, name, optional }: FillColumn, value: Expr): RecordStep {
    const absent = optional ? "skip" : "fill";
    if (plan.watch === "off") return { kind: "assign", slot, value, absent };
    const supplied = bind([{ slot: sourceSlot, value: constant(0, INT) }], value);
    return {
      kind: "assign",
      slot,
      value: supplied,
      absent,
      watch: { statement, column: name, sourceSlot },
    };
  }

  function carrying(step: Fill): RecordStep[] {
    return step.columns.flatMap((column) => {
      const last = sourceSlot + carried.push(sourceSlot + carried.length + 1);
      const value = firstValue([held(column.slot), held(last)]);
      return [{ kind: "assign", slot: last, value, absent: "write" }, write(step, column, held(last))];
    });
  }

  /** NaN stays if there is no value for it. */
  function filled({ slot, name, type }: FillColumn, value: Untyped): Expr {
    const read = apply("read", [held(slot)], type, columnReader(type, plan.settings, name));
    const own =
      isFloating(type) && value !== null
        ? choose([{ when: isNan(read), then: constant(null, UNTYPED) }], held(slot))
        : held(slot);
    return firstValue([own, constant(value, UNTYPED)]);
  }

  function seeded(step: Fill, { values, checks }: Seed): RecordStep[] {
    const verify = (column: FillColumn): RecordStep => ({
      kind: "verify",
      test: apply("check_number", [held(column.slot)], VOID, numberCheck(step, column, plan.settings)),
    });
    return [
      ...(checks && fillMethod(step.method).computes ? step.columns.map(verify) : []),
      ...step.columns.map((column, index) => write(step, column, filled(column, values[index]))),
    ];
  }

  const steps = plan.steps.slice(start, end).flatMap((step, index) => {
    // A `complete` always ends its stage.
    if (step.kind !== "fill") return step as RecordStep;
    return isAggregate(step.method) ? seeded(step, seeds.get(start + index) ?? NO_SEED) : carrying(step);
  });
  return { steps, carried };
}

/** For `explain`, which shows the code before any pass has run. */
const NO_SEED: Seed = { values: new Array<null>(MAX_COLUMNS).fill(null), checks: false };
