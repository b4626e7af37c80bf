import { isLookup } from "../../plan/logical/statements/fill-lookup.js";
import type { Binder } from "../partitions/binder.js";
import { Pool } from "../threads/pool.js";
import { chooseColumnsByValue } from "./column-pass.js";
import type { RepairPool } from "./scheduler.js";
import { inferTypes } from "./type-pass.js";

/** The passes over the input that were needed before the program could be planned. */
export interface EarlyPasses {
  readonly infersTypes: boolean;
  readonly testsValues: boolean;
}

/** Gives the binder what it must know before it can `start`: the lookup tables, the inferred types and the chosen columns. */
export async function settleColumns(binder: Binder, pool: RepairPool = new Pool()): Promise<EarlyPasses> {
  // A job that has no lookup table loads no code for one.
  if (binder.options.lookups !== undefined || binder.statements.some(isLookup))
    binder.lookups = await (await import("../lookups/load.js")).loadLookups(binder);
  const infersTypes = await inferTypes(binder, pool);
  return { infersTypes, testsValues: await chooseColumnsByValue(binder, pool) };
}
