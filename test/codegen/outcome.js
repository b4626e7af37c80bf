import { observe } from "../support/engines.js";

export const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

/** All that two engines must agree on. `settings.audited` asks for the changes too. */
export async function outcome(text, input, settings) {
  const changes = [];
  const { bytes, rejects, error } = await observe(text, input, {
    ...settings,
    onError: "skip",
    onChange: settings.audited ? (change) => changes.push(change) : undefined,
    audited: undefined,
  });
  return { lines: bytes?.toString("latin1").split("\n"), rejects, changes, error: error?.message };
}
