// Spark's timestamps hold microseconds, and Parquet's may hold nanoseconds. A value that has such digits
// travels through a program as text, which every writer can write exactly.
import { insertedColumns } from "../../../fills/complete/complete-step.js";
import { fillMethod, isAggregate } from "../../../fills/registry.js";
import { childrenOf, type Expr } from "../../../functions/expr.js";
import type { Plan } from "../../../plan/logical/plan.js";
import { expressionsOf, slotsTakenApart } from "../../../plan/logical/steps.js";
import { type DataType, STRING } from "../../../types/data-type.js";
import { formatTimestamp, parseTimestamp } from "../../../types/datetime/index.js";
import { floorDivide } from "../../../types/integers.js";
import type { Settings } from "../../../types/settings.js";
import type { Leaf } from "../leaves.js";
import { type StorageType, typeOf } from "../storage-type.js";

const NANOS_PER_DAY = 86_400_000_000_000n;
const JULIAN_EPOCH = 2_440_588n;

export const holdsNanos = ({ form }: Leaf): boolean => form === "nanos" || form === "int96";

/** The column's type, with text in place of each timestamp that may hold nanoseconds. */
export const typeWithNanosAsText = (storage: StorageType): DataType =>
  typeOf(storage, (leaf) => (holdsNanos(leaf) ? STRING : leaf.type));

/** Spark counts microseconds from the first Julian day in 64 bits. Far from the epoch those overflow, and it reads them back by the same overflow. */
export function fromInt96(bytes: Uint8Array): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const nanos = (BigInt(view.getInt32(8, true)) - JULIAN_EPOCH) * NANOS_PER_DAY + view.getBigInt64(0, true);
  const micros = floorDivide(nanos, 1000n);
  return nanos + (BigInt.asIntN(64, micros) - micros) * 1000n;
}

export function toInt96(nanos: bigint): Uint8Array {
  const day = floorDivide(nanos, NANOS_PER_DAY);
  const view = new DataView(new ArrayBuffer(12));
  view.setBigInt64(0, nanos - day * NANOS_PER_DAY, true);
  view.setInt32(8, Number(day + JULIAN_EPOCH), true);
  return new Uint8Array(view.buffer);
}

export function formatNanos(nanos: bigint, type: DataType, settings: Settings): string {
  const seconds = floorDivide(nanos, 1_000_000_000n);
  const fraction = `.${String(nanos - seconds * 1_000_000_000n).padStart(9, "0")}`.replace(/\.?0*$/, "");
  // A local time could stand for two instants when the clocks go back.
  const zone = type.kind === "timestamp" && settings.timeZone !== "UTC" ? "Z" : "";
  return formatTimestamp(seconds * 1_000_000n, null) + fraction + zone;
}

/** Undoes `formatNanos`. */
export function parseNanos(text: string): bigint | undefined {
  const [, whole, fraction = ""] = /^([^.Z]+)(?:\.(\d{1,9}))?Z?$/.exec(text) ?? [];
  const micros = whole === undefined ? undefined : parseTimestamp(whole, null);
  return micros === undefined ? undefined : micros * 1000n + BigInt(fraction.padEnd(9, "0"));
}

/** The slots whose typed values the program computes with, beyond moving them or testing them for null. */
export function computedSlots(plan: Plan): Set<number> {
  const slots = new Set(slotsTakenApart(plan.steps));
  const visit = (expr: Expr, tested: boolean): void => {
    const [first] = childrenOf(expr);
    if (expr.kind === "apply" && expr.name === "read" && first.kind === "slot" && !tested)
      slots.add(first.slot);
    for (const child of childrenOf(expr)) visit(child, expr.kind === "isnull");
  };
  for (const step of plan.steps) {
    for (const expr of expressionsOf(step)) visit(expr, false);
    if (step.kind === "complete") for (const { slot } of insertedColumns(step)) slots.add(slot);
    if (step.kind !== "fill") continue;
    const moves = !isAggregate(step.method) && !fillMethod(step.method).computes;
    for (const column of [...(moves ? [] : step.columns), ...step.by, step.along]) {
      if (column) slots.add(column.slot);
    }
  }
  return slots;
}
