import type { Plan } from "../../../plan/logical/plan.js";
import { KEYED_RECORDS, type NoteCounts, SAW_KEY } from "../../format.js";

const REPEATS = "json repeated keys";

/** `seen` says for each of the plan's inputs whether any record of the block had it. */
export function noteCountsOf(
  plan: Plan,
  objects: number,
  seen: Uint8Array,
  repeats: number,
  watched: readonly string[],
): NoteCounts {
  const noteCounts: NoteCounts = {};
  if (objects > 0) noteCounts[KEYED_RECORDS] = objects;
  if (repeats > 0) noteCounts[REPEATS] = repeats;
  for (const name of watched) noteCounts[SAW_KEY + name] = 1;
  plan.inputs.forEach(({ name }, id) => {
    if (seen[id]) noteCounts[SAW_KEY + name] = 1;
  });
  return noteCounts;
}

export function notesOf({ [REPEATS]: repeats }: NoteCounts): string[] {
  if (!repeats) return [];
  const times = repeats === 1 ? "once" : `${repeats} times`;
  return [`A record repeated one of its keys, ${times} in all. The last value was the one read.`];
}
