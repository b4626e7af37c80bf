// Our spelling of the flags of pandas, Polars, Spark, Miller, csvkit and the shell's tools.
import { similarNames } from "../../core/similar-names.js";
import { shellFlag } from "../../profile/shell.js";
import { FLAGS } from "./flags.js";

/** Their names, and our flag. It takes over their value, unless it is given whole. */
const RENAMED: Readonly<Record<string, string>> = {
  "sep separator delim fs ifs field-separator -s -F": "--delimiter",
  "ofs out-sep output-delimiter -D": "--out-delimiter",
  "tabs tab tsv itsv": "--delimiter tab",
  otsv: "--out-delimiter tab",
  "na na-values na-value na-strings nulls null-value null-values nullvalue missing": "--null",
  "na-rep null-string": "--null-as",
  "inplace -I": "--in-place",
  "out outfile out-file output-file": "--output",
  "outdir output-dir": "--out-dir",
  "no-headers noheader headerless no-header-row implicit-csv-header -H -N": "--no-header",
  "names col-names column-names new-columns": "--columns",
  "record-path json-path root": "--records",
  "infer-schema inferschema infer": "--infer-types",
  "skiprows skip-rows skip-lines": "--skip",
  "skipfooter skip-footer": "--footer",
  "skip-rows-after-header": "--skip-after-header",
  "delim-whitespace ipprint": "--dialect whitespace",
  "quotechar quote-char": "--quote",
  "escapechar escape-char": "--escape",
  "comment-char comment-prefix": "--comment",
  "codec compress compression-codec": "--compression",
  charset: "--encoding",
  "threads workers parallel": "--jobs",
  "dry-run dryrun": "--preview",
  "tz timezone": "--time-zone",
  "input-format": "--from",
  "output-format format": "--to",
  icsv: "--from csv",
  ijson: "--from json",
  ijsonl: "--from jsonl",
  "ocsv j2c": "--to csv",
  "ojson c2j": "--to json",
  "ojsonl c2l": "--to jsonl",
};

const EXPLAINED: Readonly<Record<string, string>> = {
  "header headers has-header":
    "The first line is the header already, so leave this out. Without a header use --no-header, and for lines above it --skip N.",
  "dtype dtypes types": "Declare types with --schema 'amount decimal(10,2), day date'.",
  "decimal dec": "For numbers such as 1,5 use --decimal-comma. A point needs no flag.",
  "csv jsonl parquet": "The input's format is detected, or given by --from. The output's is given by --to.",
  "input in infile": "Inputs take no flag: nullfix PROGRAM INPUT...",
  "cols subset usecols -c": "Columns are named in the program, as in 'fill a, b with 0' or 'dropna a, b'.",
  "value fill fillna method": "The rule goes in the program, as in 'fill * with 0' or 'fill * forward'.",
  "ignore-errors skip-errors on-bad-lines": "--rejects FILE sets bad records aside, and goes on.",
};

function renamed(ours: string, value: string | undefined): string {
  const placeholder = FLAGS.get(ours.slice(2))?.value;
  if (placeholder === undefined) return ours;
  if (value === undefined) return `${ours} ${placeholder}`;
  // Other tools take a list, where --null repeats.
  const values =
    ours === "--null" && /^[^,]+(,[^,]+)+$/.test(value) && !/^-?\d+,\d+$/.test(value)
      ? value.split(",")
      : [value];
  return values.map((each) => shellFlag(ours, each)).join(" ");
}

/** The remedy for a flag that does not exist. `value` is what is attached to it, or else the next argument. */
export function flagAdvice(written: string, value: string | undefined): string {
  const name = written.startsWith("--") ? written.slice(2).toLowerCase().replace(/[_.]/g, "-") : written;
  const lookUp = (table: Readonly<Record<string, string>>): string | undefined =>
    Object.entries(table).find(([names]) => names.split(" ").includes(name))?.[1];
  const ours = FLAGS.has(name) ? `--${name}` : lookUp(RENAMED);
  if (ours !== undefined) return `In nullfix, write: ${renamed(ours, value)}`;
  // --no-ansi is one of the nearest names to --ansi, and means the opposite.
  if (FLAGS.has(`no-${name}`) && name !== "header") return "That is the default, so leave it out.";
  const near = similarNames(
    written,
    [...FLAGS.keys()].map((each) => `--${each}`),
  );
  return (
    lookUp(EXPLAINED) ??
    `${near.length > 0 ? `Did you mean ${near.join(" or ")}? ` : ""}\`nullfix --help\` lists them.`
  );
}
