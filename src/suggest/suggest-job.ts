import type { Job } from "../exec/job.js";
import { type JobOptions, refuseOption } from "../exec/options.js";
import { listedColumns, namesIn } from "../plan/logical/options.js";
import { type Profile, profile } from "../profile/profile.js";
import { recipeLines } from "../profile/findings/recipe.js";
import { readingFlags, tokenFlags } from "../profile/findings/repair-command.js";
import { adviseAll } from "./advisor.js";
import { type ColumnFacts, columnsNamed, columnsOf } from "./columns.js";
import { printRecipe, statementsOf, WIDTH } from "./recipe.js";
import { inRunningOrder } from "./running-order.js";
import { Table } from "./sample/table.js";
import type { Advice, Candidate } from "./search/advice.js";
import { tokensOf } from "./tokens.js";

/** What is known of the series beforehand. */
export interface SeriesOptions {
  /** The columns that tell the groups apart: `["site", "depth"]`, or `"site,depth"`. */
  readonly by?: string | readonly string[];
  /** The column that orders each group. */
  readonly along?: string;
}

/** What was found for a column that has nulls. An error is null where none was measured. */
export interface SuggestedColumn {
  readonly name: string;
  /** Its statements in the recipe, with `; ` between them. It is null if the column is left alone. */
  readonly statement: string | null;
  /** On known values that were hidden: the mean absolute error of numbers, and otherwise the share that were wrong. */
  readonly error: number | null;
  /** The error of the plain median or mode, on the same values. */
  readonly baseline: number | null;
  /** The share of the nulls that are filled. */
  readonly filled: number;
  /** Why it is left alone, or what limited the choice. */
  readonly note: string | null;
  /** The best of what was tried, the least error first. */
  readonly candidates: readonly Candidate[];
}

export interface Suggestion {
  /** A program that runs as it stands. */
  readonly recipe: string;
  readonly columns: readonly SuggestedColumn[];
}

export interface SuggestJob extends Pick<Job, "inputs" | "onProgress"> {
  readonly options: JobOptions & SeriesOptions;
  /** Told what is about to be done. */
  readonly onStep?: (step: string) => void;
}

type SeriesNames = { readonly [Name in keyof SeriesOptions]: readonly string[] };

const seriesNamesOf = ({ by, along }: SeriesOptions): SeriesNames => ({
  by: by === undefined ? undefined : namesIn(by, "--by"),
  along: along === undefined ? undefined : namesIn(along, "--along"),
});

const brief = (figure: number): number => Number(figure.toPrecision(6));

function describe(advice: Advice, names: readonly string[]): SuggestedColumn {
  const { column, steps, error, baseline, note, candidates } = advice;
  return {
    name: column.name,
    statement: Object.values(statementsOf(advice, names)).flat().join("; ") || null,
    error: error === undefined ? null : brief(error),
    baseline: baseline === undefined ? null : brief(baseline.error),
    filled: brief(steps.at(-1)?.filled ?? 0),
    note: note ?? null,
    candidates: candidates.map((each) => ({ ...each, error: brief(each.error), filled: brief(each.filled) })),
  };
}

function axisNamed(columns: readonly ColumnFacts[], names: readonly string[]): ColumnFacts {
  const [axis, ...others] = names.flatMap((name) => columnsNamed(columns, name, "--along"));
  if (others.length > 0)
    refuseOption(
      "--along takes one column, and was given several.",
      "Name one of them exactly. A name that holds a comma goes in backticks.",
    );
  return axis;
}

async function suggestFrom(
  job: Required<SuggestJob>,
  series: SeriesNames,
  found: Profile,
): Promise<Suggestion> {
  const { options } = job;
  const { report } = found;
  const tokens = report.columns.map((column, at) => tokensOf(column, found.listedTokens(at)));
  const certain = {
    ...report,
    columns: report.columns.map((column, at) => ({ ...column, suspects: tokens[at].certain })),
  };
  const flags = [...readingFlags(options), ...tokenFlags(certain, found.columnsWithToken)];
  const valuesOf = (name: string): string[] =>
    flags.flatMap(([flag, value = ""]) => (flag === name ? value : []));
  // The profile has given the notes on the inputs.
  const withTokens = {
    ...options,
    null: valuesOf("--null"),
    nullIn: valuesOf("--null-in"),
    onNote: undefined,
  };
  const names = report.columns.map(({ name }) => name);

  const { advice, sampled } = await Table.open({ ...job, options: withTokens }, (table) => {
    const columns = columnsOf(table.plan, report.columns, listedColumns(options));
    return adviseAll({
      table,
      columns,
      records: report.records,
      by: series.by && [...new Set(series.by.flatMap((name) => columnsNamed(columns, name, "--by")))],
      along: series.along && axisNamed(columns, series.along),
      onStep: job.onStep,
    });
  });
  const sets = recipeLines(
    { flags, schema: options.schema?.trim() ? [options.schema.trim()] : [] },
    WIDTH,
    (text) => text.length,
  );
  const doubtful = tokens.flatMap((each, at) =>
    each.doubtful.map((token) => ({ ...token, column: names[at] })),
  );
  const ordered = inRunningOrder(advice);
  const places = new Map(advice.map(({ column }, at) => [column, at]));
  const placeOf = ({ column }: Advice): number => places.get(column) as number;
  return {
    recipe: printRecipe({ ...report, sampled, names, sets, doubtful, advice: ordered }),
    columns: ordered.toSorted((a, b) => placeOf(a) - placeOf(b)).map((each) => describe(each, names)),
  };
}

/** Profiles a job's inputs, and measures fills for them. However that ends, every file, pipe and worker is closed. */
export async function suggestJob(job: SuggestJob): Promise<Suggestion> {
  // Each reader would release the inputs when it is done, and a pipe cannot be read again after that.
  const inputs = job.inputs.map((input) => ({ ...input, release: async () => undefined }));
  const unlessAborted =
    <Args extends unknown[]>(tell: ((...args: Args) => void) | undefined) =>
    (...args: Args): void => {
      job.options.signal?.throwIfAborted();
      tell?.(...args);
    };
  try {
    const series = seriesNamesOf(job.options);
    for (const input of inputs) await input.makeReplayable();
    const abortable = {
      ...job,
      inputs,
      onProgress: unlessAborted(job.onProgress),
      onStep: unlessAborted(job.onStep),
    };
    abortable.onStep("Profiling");
    return await suggestFrom(abortable, series, await profile(abortable));
  } finally {
    await Promise.all(job.inputs.map((input) => input.release()));
  }
}
