import { repairBytes } from "./command.js";

export const ENGINES = ["auto", "interpreted", "reference"];

/** Everything that a run gives: its bytes, rejects, changes and notes, or else its error. */
export async function observe(program, input, options = {}) {
  const seen = { rejects: [], notes: [] };
  const listeners = { onNote: (note) => seen.notes.push(note) };
  if (options.onError === "skip") listeners.onReject = (entry) => seen.rejects.push(entry);
  try {
    const bytes = await repairBytes(program, input, { from: "csv", jobs: 1, ...listeners, ...options });
    return { ...seen, bytes, text: bytes.toString() };
  } catch (error) {
    if (!error.blame) throw error;
    return { ...seen, error };
  }
}
