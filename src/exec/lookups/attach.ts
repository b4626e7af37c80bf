import { isLookup } from "../../plan/logical/statements/fill-lookup.js";
import type { Binder } from "../partitions/binder.js";

/** Gives the binder its lookup tables, before it plans the program. A job that has none loads no code for them. */
export async function attachLookups(binder: Binder): Promise<void> {
  if (binder.options.lookups === undefined && !binder.statements.some(isLookup)) return;
  binder.lookups = await (await import("./load.js")).loadLookups(binder);
}
