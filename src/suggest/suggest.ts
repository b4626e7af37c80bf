import { type JobOptions, refuseOption } from "../exec/options.js";
import { checkOptions } from "../exec/options/check.js";
import { OPTION_ENTRIES } from "../exec/options/registry.js";
import { listInputs, streamInput } from "../io/read/inputs.js";
import { settingsOf } from "../plan/logical/options.js";
import { jsonOf } from "../types/untyped/text.js";
import { type SeriesOptions, type Suggestion, suggestJob } from "./suggest-job.js";

type ReadingOption =
  | "null"
  | "nullIn"
  | "strictNulls"
  | "schema"
  | "noAnsi"
  | "timeZone"
  | "dateFormat"
  | "timestampFormat"
  | "decimalComma"
  | "from"
  | "dialect"
  | "delimiter"
  | "quote"
  | "escape"
  | "comment"
  | "noHeader"
  | "columns"
  | "skip"
  | "skipAfterHeader"
  | "footer"
  | "records"
  | "encoding"
  | "union"
  | "maxRecordSize"
  | "jobs"
  | "engine"
  | "onError"
  | "onNote"
  | "signal";

/** Each is the flag of `nullfix suggest` that has the same name. */
export type SuggestOptions = Pick<JobOptions, ReadingOption> & SeriesOptions;

type Records = Iterable<object> | AsyncIterable<object>;

const CHUNK_LENGTH = 1 << 16;
const USAGE = 'Give an iterable of records, or paths as in suggest({ inputs: ["readings.csv"] }).';

/** Records reach the engine as JSON Lines. NaN is written as a string, which the profile then finds among numbers. */
async function* jsonLines(records: Records, options: SuggestOptions): AsyncGenerator<Uint8Array> {
  const settings = settingsOf(options);
  let chunk = "";
  for await (const record of records) {
    if (typeof record !== "object" || record === null)
      refuseOption("`suggest` was given a record that is no object.", USAGE);
    if ((chunk += `${jsonOf(record, settings)}\n`).length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk);
    chunk = "";
  }
  yield Buffer.from(chunk);
}

function checkSuggestOptions(options: SuggestOptions): void {
  const given = options as Record<string, unknown>;
  const foreign = OPTION_ENTRIES.find(
    ([name, { commands }]) =>
      given[name] !== undefined && commands.length > 0 && !commands.includes("suggest"),
  );
  if (foreign)
    refuseOption(
      `${foreign[0]} does not go with \`suggest\`.`,
      "Leave it out here, and give it when you run the recipe.",
    );
  checkOptions(options);
}

/**
 * Measures how each column's nulls are best filled, and resolves to what `nullfix suggest --json` prints.
 *
 * @example
 * const { recipe } = await suggest({ inputs: ["readings.csv"] });
 * await run({ program: recipe, inputs: ["readings.csv"], output: "clean.csv" });
 */
export function suggest(
  options: SuggestOptions & { readonly inputs: readonly string[] },
): Promise<Suggestion>;
export function suggest(records: Records, options?: SuggestOptions): Promise<Suggestion>;
export async function suggest(
  source: Records | (SuggestOptions & { readonly inputs: readonly string[] }),
  options: SuggestOptions = {},
): Promise<Suggestion> {
  if (typeof source !== "object" || source === null) refuseOption("There is no input.", USAGE);
  if (Symbol.iterator in source || Symbol.asyncIterator in source) {
    checkSuggestOptions(options);
    return suggestJob({
      inputs: [streamInput("records", jsonLines(source, options), { from: "jsonl" })],
      options,
    });
  }
  const { inputs, ...given } = source;
  if (!Array.isArray(inputs) || inputs.length === 0) refuseOption("There is no input.", USAGE);
  checkSuggestOptions(given);
  return suggestJob({ inputs: await listInputs(inputs, { ...given, note: given.onNote }), options: given });
}
