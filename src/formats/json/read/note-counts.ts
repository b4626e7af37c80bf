import type { Plan } from "../../../plan/logical/plan.js";
import { KEYED_RECORDS, type Remarks, SAW_KEY } from "../../format.js";

const REPEATS = "json repeated keys";

/** `seen` says for each of the plan's inputs whether any record of the block had it. */
export function remarksOf(
  plan: Plan,
  objects: number,
  seen: Uint8Array,
  repeats: number,
  watched: readonly string[],
): Remarks {
  const remarks: Remarks = {};
  if (objects > 0) remarks[KEYED_RECORDS] = objects;
  if (repeats > 0) remarks[REPEATS] = repeats;
  for (const name of watched) remarks[SAW_KEY + name] = 1;
  plan.inputs.forEach(({ name }, id) => {
    if (seen[id]) remarks[SAW_KEY + name] = 1;
  });
  return remarks;
}

export function notesOf({ [REPEATS]: repeats }: Remarks): string[] {
  if (!repeats) return [];
  const times = repeats === 1 ? "once" : `${repeats} times`;
  return [`A record repeated one of its keys, ${times} in all. The last value was the one read.`];
}
