import type { NoteCounts } from "../../../codegen/spans/span-parts.js";
import { KEYED_RECORDS, SAW_KEY } from "../../format.js";

const REPEATS = "json repeated keys";

export function noteCountsOf(objects: number, repeats: number, watched: readonly string[]): NoteCounts {
  const noteCounts: NoteCounts = {};
  if (objects > 0) noteCounts[KEYED_RECORDS] = objects;
  if (repeats > 0) noteCounts[REPEATS] = repeats;
  for (const name of watched) noteCounts[SAW_KEY + name] = 1;
  return noteCounts;
}

export function notesOf({ [REPEATS]: repeats }: NoteCounts): string[] {
  if (!repeats) return [];
  const times = repeats === 1 ? "once" : `${repeats} times`;
  return [`A record repeated one of its keys, ${times} in all. The last value was the one read.`];
}
