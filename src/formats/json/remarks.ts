import { printName } from "../../language/print.js";
import type { Plan } from "../../plan/plan.js";
import type { Remarks } from "../format.js";

const OBJECTS = "json objects";
const REPEATS = "json repeated keys";
const sawKey = (name: string): string => `json key ${name}`;

/** `seen` says for each of the plan's inputs whether any record of the block had it. */
export function remarksOf(plan: Plan, objects: number, seen: Uint8Array, repeats: number): Remarks {
  const remarks: Remarks = {};
  if (objects > 0) remarks[OBJECTS] = objects;
  if (repeats > 0) remarks[REPEATS] = repeats;
  plan.inputs.forEach(({ name, mentioned }, id) => {
    if (mentioned && seen[id]) remarks[sawKey(name)] = 1;
  });
  return remarks;
}

export function notesOf(remarks: Remarks, plan: Plan): string[] {
  if (!remarks[OBJECTS]) return [];
  const notes: string[] = [];
  const unseen = plan.inputs.filter(({ name, mentioned }) => mentioned && !remarks[sawKey(name)]);
  if (unseen.length > 0) {
    const names = unseen.map(({ name }) => printName(name)).join(", ");
    const which = unseen.length === 1 ? `key ${names}, so it was` : `keys ${names}, so they were`;
    notes.push(`No record has the ${which} read as null. Keys must match exactly, in case too.`);
  }
  const repeats = remarks[REPEATS];
  if (repeats) {
    const times = repeats === 1 ? "once" : `${repeats} times`;
    notes.push(`A record repeated one of its keys, ${times} in all. The last value was the one read.`);
  }
  return notes;
}
