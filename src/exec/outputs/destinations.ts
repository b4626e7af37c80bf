import path from "node:path";
import type { FormatName } from "../../formats/format.js";
import { isBinary } from "../../formats/registry.js";
import { realName } from "../../io/identity.js";
import { describeName, uncompressedName } from "../../io/names.js";
import type { Input } from "../../io/read/inputs.js";
import { type JobOptions, refuseOption } from "../options.js";
import { type SideFileOptions, sideFilesOf } from "./side-files.js";

/** The files and folders that the options name for writing. */
export const destinationsOf = (options: JobOptions & SideFileOptions): (string | undefined)[] => [
  options.output,
  options.outDir,
  ...sideFilesOf(options).map(([, file]) => file),
];

/** The file that an input's own output goes to. A conversion changes its extension. */
export function ownOutput(input: Input, { outDir, to }: JobOptions): string {
  if (outDir === undefined) return input.path ?? input.name;
  const named = describeName(input.relative).format;
  const plain = uncompressedName(input.relative);
  const renamed = (format: FormatName): string =>
    plain.replace(/(\.[^./\\]+)?$/, `.${format}`) +
    (isBinary(format) ? "" : input.relative.slice(plain.length));
  return path.join(outDir, to === undefined || to === named ? input.relative : renamed(to));
}

/** Whether the input's own output takes its place, as under `--in-place`. */
export const isReplacedByOwnOutput = (input: Input, options: JobOptions): boolean =>
  options.inPlace === true ||
  (input.path !== undefined && realName(ownOutput(input, options)) === realName(input.path));

/** Refuses, before anything is written, any two files that would overwrite each other. */
export function checkDestinations(inputs: readonly Input[], options: JobOptions): void {
  const { outDir, inPlace, output, rejects, audit, summaryJson, report, saveFills, useFills } = options;
  const foreign = /\.(bz2|xz|lz4|zip|7z|xlsx?|ods|avro|orc|arrow|feather)$/i.exec(output ?? "");
  if (foreign)
    refuseOption(
      `nullfix does not write ${foreign[0]} files.`,
      "Write CSV, JSON or Parquet, plain or as .gz or .zst, or pipe the output to a tool that does.",
    );
  const unnamed = inputs.find((input) => input.path === undefined);
  if (unnamed && inPlace)
    refuseOption(
      `${unnamed.name} is not a file, so it cannot be changed in place.`,
      "Name a file, or leave out --in-place.",
    );
  if (outDir !== undefined && inputs.some(({ name }) => name === "stdin" && unnamed?.name === name)) {
    refuseOption("Standard input has no name under --out-dir.", "Name a file or a folder, or use -o.");
  }
  const owners = new Map<string | undefined, string>();
  const claim = (file: string, owner: string): void => {
    const key = realName(file);
    const earlier = key === undefined ? undefined : owners.get(key);
    if (earlier !== undefined)
      refuseOption(`${file} would be both ${earlier} and ${owner}.`, "Give them different names.");
    owners.set(key, owner);
  };
  if (output !== undefined) claim(output, "the output");
  if (outDir !== undefined || inPlace)
    for (const input of inputs) claim(ownOutput(input, options), `the output for ${input.name}`);
  const logs = Object.entries({
    "the rejects": rejects,
    "the audit": audit,
    "the summary": summaryJson,
    "the report": report,
    "the fills": saveFills ?? useFills,
  }).filter(([, file]) => file !== undefined);
  if (logs.length === 0 && outDir === undefined) return;
  for (const input of inputs) {
    const key = input.path === undefined ? undefined : realName(input.path);
    // An input may be replaced by its own output, but by nothing else.
    if (
      outDir !== undefined &&
      key !== undefined &&
      owners.has(key) &&
      key !== realName(ownOutput(input, options))
    )
      claim(input.name, "an input");
    if (!owners.has(key)) owners.set(key, "an input");
  }
  for (const [owner, file] of logs) claim(file as string, owner);
}
