import { escapeUnseen } from "../../core/wording.js";
import { suggestJob } from "../../suggest/suggest-job.js";
import type { CommandLine } from "../arguments/command-line.js";
import { print } from "../display/messages.js";
import { beginReading } from "./reading.js";

export async function suggestCommand(call: CommandLine): Promise<void> {
  const { inputs, progress, onNote } = await beginReading(call);
  const options = { ...call.flags, onNote };
  const job = { inputs, options, onProgress: progress?.update, onStep: progress?.begin };
  const suggestion = await suggestJob(job).finally(() => progress?.clear());
  if (!options.json) return print(suggestion.recipe);
  // JSON leaves some characters as they are that a terminal would act on.
  const lines = JSON.stringify(suggestion, null, 2).split("\n");
  await print(lines.map((line) => `${escapeUnseen(line)}\n`).join(""));
}
