import { type JobOptions, refuseOption } from "../options.js";
import { flagName, OPTION_ENTRIES, type OptionName } from "./registry.js";

/** Throws for an option with a bad value, and for options that do not go together. */
export function checkOptions(options: JobOptions): void {
  const values: Partial<Record<OptionName, unknown>> = options;
  for (const [name, entry] of OPTION_ENTRIES) {
    if (values[name] !== undefined) entry.check?.(values[name], `--${flagName(name)}`);
  }
  if (
    [options.output !== undefined, options.outDir !== undefined, options.inPlace].filter(Boolean).length > 1
  ) {
    refuseOption("--output, --out-dir and --in-place exclude one another.", "Keep one of them.");
  }
  if (options.onError === "fail" && options.rejects !== undefined) {
    refuseOption("--rejects skips bad records, and --on-error fail stops at the first.", "Keep one of them.");
  }
}
