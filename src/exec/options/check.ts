import type { FormatName } from "../../formats/format.js";
import { FORMATS, isBinary } from "../../formats/registry.js";
import { type JobOptions, refuseOption, type StreamOptions } from "../options.js";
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
    refuseOption("Only one of --output, --out-dir and --in-place can be given.", "Keep one of them.");
  }
  if ([options.saveFills, options.useFills, options.fills].filter((each) => each !== undefined).length > 1)
    refuseOption(
      "A run either learns fills, with --save-fills, or uses one set of them.",
      "Keep one of them.",
    );
  if (options.saveFills !== undefined && options.perPartition) {
    refuseOption(
      "--save-fills stores one set of fills, and --per-partition learns one for each input.",
      "Keep one of them. To learn a value for each part, fill `by` a column that tells them apart.",
    );
  }
  if (options.onError === "fail" && options.rejects !== undefined) {
    refuseOption("--rejects skips bad records, and --on-error fail stops at the first.", "Keep one of them.");
  }
}

/** Refuses `--compression` for a format that has none of its own, where it would do nothing. */
export function checkCompression({ compression }: StreamOptions, to: FormatName): void {
  if (compression === undefined || isBinary(to)) return;
  refuseOption(
    `--compression is for Parquet, and the output is ${FORMATS[to].title}.`,
    "Add --to parquet, or leave it out. An output whose name ends in .gz or .zst is compressed with gzip or zstd.",
  );
}

/** Refuses `--omit-nulls` for a format whose records have every column. */
export function checkOmitNulls({ omitNulls }: StreamOptions, to: FormatName): void {
  if (!omitNulls || FORMATS[to].hasOpenRecords) return;
  refuseOption(
    `--omit-nulls is for JSON, and the output is ${FORMATS[to].title}.`,
    "Add --to jsonl, or leave it out. To drop the records that have nulls, use dropna.",
  );
}
