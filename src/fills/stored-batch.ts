import type { RowBatch, Change } from "../codegen/row-batch.js";
import type { Plan, Rest, Row } from "../plan/logical/plan.js";
import { type Blame, type ErrorDetails, NullfixError } from "../core/errors.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { type Packed, Packer, Unpacker } from "./packing.js";

interface StoredFault extends ErrorDetails {
  readonly index: number;
  readonly blame: Blame;
  readonly code: string;
  readonly message: string;
}

/** A batch in a form that survives a structured clone. */
export interface StoredBatch {
  readonly rows: Packed;
  readonly faults: StoredFault[];
  readonly changes: Change[];
  readonly origin: unknown;
}

export function storeBatch({ rows, faults, changes, origin }: RowBatch, plan: Plan): StoredBatch {
  const packer = new Packer();
  let names: readonly string[] = [];
  packer.count(rows.length);
  for (const row of rows) {
    packer.count(row === null ? 0 : row.length + 1);
    if (row === null) continue;
    for (let slot = 0; slot < row.length; slot++) {
      if (slot !== plan.rest) packer.value(row[slot]);
      else {
        const rest = row[slot] as Rest;
        // Most records have the keys of the one before, and can share its list.
        if (rest.names.length !== names.length || rest.names.some((name, at) => name !== names[at]))
          names = rest.names;
        packer.shared(names);
        packer.value(rest.values);
      }
    }
  }
  const plainFaults = faults.map(({ index, error: { blame, code, message, hint, span, file, line } }) => {
    return { index, blame, code, message, hint, span, file, line };
  });
  return { rows: packer.finish(), faults: plainFaults, changes, origin };
}

export function restoreBatch(stored: StoredBatch, plan: Plan): RowBatch {
  const unpacker = new Unpacker(stored.rows);
  const rows = new Array<Row | null>(unpacker.count());
  for (let index = 0; index < rows.length; index++) {
    const length = unpacker.count() - 1;
    const row = (rows[index] = length < 0 ? null : new Array<unknown>(length));
    if (row === null) continue;
    for (let slot = 0; slot < length; slot++) {
      row[slot] =
        slot === plan.rest
          ? { names: unpacker.shared(), values: unpacker.value() as Untyped[] }
          : unpacker.value();
    }
  }
  const faults = stored.faults.map((fault) => ({
    index: fault.index,
    error: new NullfixError(fault.blame, fault.code, fault.message, fault),
  }));
  return { rows, faults, changes: stored.changes, origin: stored.origin };
}

const SAMPLES = 8;
const DEEPEST = 8;
const OBJECT_BYTES = 32;
const POINTER_BYTES = 8;
const ERROR_BYTES = 1024;

/** Roughly how many bytes of memory a value takes. A long array is judged by a few of its items. */
export function weigh(value: unknown, depth = 0): number {
  if (typeof value === "string") return OBJECT_BYTES / 2 + value.length;
  if (typeof value !== "object" || value === null || depth > DEEPEST) return 0;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return OBJECT_BYTES + value.byteLength;
  if (value instanceof Error) return ERROR_BYTES;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const accumulators = Array.isArray(value)
    ? Math.min(items.length, SAMPLES * (depth < 2 ? 4 : 1))
    : items.length;
  let sampled = 0;
  for (let accumulator = 0; accumulator < accumulators; accumulator++) {
    sampled +=
      POINTER_BYTES + weigh(items[Math.floor((accumulator * items.length) / accumulators)], depth + 1);
  }
  return OBJECT_BYTES + (accumulators === 0 ? 0 : Math.ceil((sampled * items.length) / accumulators));
}
