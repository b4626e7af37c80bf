// A step that gives a column's missing values one constant needs no loop: it is done on the levels of the chunks.
import { interpret } from "../../../codegen/interpret.js";
import { contains, type Expr } from "../../../functions/expr.js";
import type { Level, RecordStep } from "../../../plan/logical/plan.js";
import { insertsRecords, slotsUsed, slotsWritten } from "../../../plan/logical/steps.js";
import { isUntyped, sameType } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { columnReader } from "../../../types/untyped/declared.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { OTHER } from "../assembly/cells/layout.js";
import { cellStorageOf } from "../cell-storage.js";
import { PlainBuilder } from "../pages/plain.js";
import { computedSlots, holdsNanos } from "../read/nanoseconds.js";
import { type LeafStorage, leavesOf, type StorageType, typeOf } from "../storage-type.js";
import { copiedFrom, type ParquetOutput } from "./columns.js";
import { toStored } from "./records/to-stored.js";

export interface LeafFill {
  /** As the PLAIN encoding has it. */
  readonly value: Uint8Array;
  readonly replacesNan: boolean;
}

/** By slot, and then by leaf. */
export type ConstantFills = ReadonlyMap<number, readonly (LeafFill | undefined)[]>;

/** Without the conversions between a value and the form in which its slot holds it. */
function bare(expr: Expr): Expr {
  if (expr.kind !== "apply" || expr.user) return expr;
  return expr.name === "read" || (expr.name === "cast" && isUntyped(expr.type)) ? bare(expr.args[0]) : expr;
}

/** Whether the expression is the slot's value, or else a constant; and if so, whether NaN gets that too. */
function matchFill(value: Expr, slot: number): { replacesNan: boolean } | undefined {
  const isOwn = (expr: Expr): boolean => {
    const own = bare(expr);
    return own.kind === "slot" && own.slot === slot;
  };
  const varies = (node: Expr): boolean =>
    node.kind === "slot" || (node.kind === "apply" && (node.user || !node.deterministic));
  const choice = bare(value);
  if (choice.kind !== "coalesce" || choice.args.slice(1).some((arg) => contains(arg, varies)))
    return undefined;
  const [first] = choice.args;
  if (isOwn(first)) return { replacesNan: false };
  if (first.kind !== "case" || first.branches.length !== 1 || !isOwn(first.otherwise)) return undefined;
  const [{ when, then }] = first.branches;
  const testsNan = when.kind === "apply" && when.name === "isnan" && !when.user && isOwn(when.args[0]);
  return testsNan && then.kind === "constant" && then.value === null ? { replacesNan: true } : undefined;
}

/** The parts that a path leads to. Undefined stands for one that lies in a map, or is not there. */
function partsAt(
  storage: StorageType | undefined,
  [level, ...deeper]: readonly Level[],
): (StorageType | undefined)[] {
  if (level === undefined) return [storage];
  if (storage?.kind === "array" && level.kind === "elements") return partsAt(storage.element, deeper);
  if (storage?.kind !== "struct" || level.kind !== "named") return [undefined];
  return level.names.flatMap((name) =>
    partsAt(storage.fields.find((field) => field.name === name)?.storage, deeper),
  );
}

/** Undefined for a constant that is null or fails. The loop reports that, if a record needs it. */
function plainValue(value: Expr, storage: LeafStorage, settings: Settings): Uint8Array | undefined {
  const { type } = storage.leaf;
  const builder = new PlainBuilder(storage.element, false);
  try {
    const stored = toStored(
      storage,
      type,
      settings,
    )(columnReader(type, settings)(interpret(value, []) as Untyped));
    if (stored === null) return undefined;
    builder.addValue(stored);
  } catch {
    return undefined;
  }
  return builder.values.view();
}

/** The fills of a column's leaves, if the steps that write it are nothing else. */
function fillsOf(
  steps: readonly RecordStep[],
  storage: StorageType,
  settings: Settings,
): (LeafFill | undefined)[] | undefined {
  const leaves = leavesOf(storage);
  const fills = leaves.map((): LeafFill | undefined => undefined);
  for (const step of steps) {
    const [own, levels] = step.kind === "nested" ? [step.step, step.levels] : [step, []];
    if (own.kind !== "assign" || (step.kind === "nested" && step.except.length > 0)) return undefined;
    const match = matchFill(own.value, own.slot);
    for (const part of partsAt(storage, levels)) {
      if (!match || part?.kind !== "leaf" || cellStorageOf(part) === OTHER) return undefined;
      const [at, value] = [leaves.indexOf(part), plainValue(own.value, part, settings)];
      if (!value || fills[at]) return undefined;
      fills[at] = { ...match, value };
    }
  }
  return fills;
}

/** Takes the steps of the loop that writes, and the slots that earlier stages give it. Changes are not counted here. */
export function constantFills(
  conversion: ParquetOutput,
  steps: readonly RecordStep[],
  loads: readonly number[] = [],
): ConstantFills {
  const { plan, writeSpec } = conversion;
  const found = new Map<number, (LeafFill | undefined)[]>();
  if (plan.watch !== "off" || insertsRecords(plan)) return found;
  // A column is left to the loop if any other step uses it once it has been written.
  const writers = new Map<number, RecordStep[]>();
  const needed = new Set(loads);
  for (const step of steps) {
    const [written] = slotsWritten([step]);
    for (const slot of slotsUsed([step])) if (slot !== written && writers.has(slot)) needed.add(slot);
    if (written !== undefined) writers.set(written, [...(writers.get(written) ?? []), step]);
  }
  const outputs = new Set<number>();
  for (const { slot } of plan.outputs) (outputs.has(slot) ? needed : outputs).add(slot);
  const computed = computedSlots(plan);
  for (const column of writeSpec.columns) {
    const { slot, input, type } = column.output;
    const own = writers.get(slot);
    const origin =
      own && !needed.has(slot) && plan.inputs[input]?.slot === slot && copiedFrom(column, conversion);
    if (!origin || origin.refused !== undefined || !sameType(typeOf(origin.storage), type)) continue;
    if (computed.has(slot) && leavesOf(origin.storage).some(({ leaf }) => holdsNanos(leaf))) continue;
    const fills = fillsOf(own, origin.storage, plan.settings);
    if (fills) found.set(slot, fills);
  }
  return found;
}
