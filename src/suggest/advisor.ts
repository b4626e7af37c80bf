// Finds the advice for every column: on stretches, then on whole groups, and again where the whole input objects.
import { nextTurn } from "../core/event-loop.js";
import { counted } from "../core/wording.js";
import { refuseOption } from "../exec/options.js";
import type { ColumnFacts } from "./columns.js";
import { drawGroups, drawStretches } from "./sample/draw.js";
import type { Sample, SampleColumn } from "./sample/sample.js";
import { type Series, SeriesVerdicts } from "./sample/series-check.js";
import type { Table } from "./sample/table.js";
import { type Advice, advise, leftAlone, targetFor } from "./search/advice.js";
import type { Constraints } from "./search/candidates.js";
import { keyToDrawBy } from "./search/group-keys.js";
import { columnsRead } from "./trials/fill.js";

export interface AdviceRequest extends Omit<Constraints, "verdicts"> {
  readonly table: Table;
  readonly columns: readonly ColumnFacts[];
  readonly records: number;
  /** Told what is about to be done. It may throw to end the work. */
  onStep(step: string): void;
}

const MAX_GROUP_SAMPLES = 3;
/** Errors from two samples cannot be compared in pairs, so the second must be below this share of the first. */
const GAIN = 0.95;

const seriesOf = ({ steps }: Advice): Series[] =>
  steps.flatMap(({ fill }) =>
    fill.method === "with"
      ? []
      : { by: fill.by.map(({ facts }) => facts), along: fill.along?.facts, order: fill.order },
  );

function checkAxis({ kind, facts }: SampleColumn): void {
  if (facts.nulls > 0) {
    refuseOption(
      `--along names ${facts.printed}, which has ${counted(facts.nulls, "null")}. An axis needs a value in every record.`,
      `Fill that column first, or leave such records out with the statement: dropna ${facts.printed}`,
    );
  }
  if (kind === "time" || facts.isAllNumbers) return;
  refuseOption(
    `--along names ${facts.printed}, whose values are not all numbers, ISO dates or timestamps.`,
    "For dates in another form than 2024-03-01, give --date-format or --timestamp-format. A column that tells groups apart goes after --by.",
  );
}

/** For each target, the sample of whole groups that may do it more justice than the stretches. */
async function drawGroupSamples(
  request: AdviceRequest,
  stretches: Sample,
  targets: readonly ColumnFacts[],
): Promise<(Sample | undefined)[]> {
  if (stretches.isWholeInput) return [];
  const { table, records, by } = request;
  const given = by?.map((key) => stretches.columnOf(key));
  const wanted = targets.map((facts) => keyToDrawBy(targetFor(stretches, facts, records).target, given));
  const votes = (key: SampleColumn): number => wanted.filter((each) => each === key).length;
  const keys = [...new Set(wanted.flatMap((key) => key ?? []))]
    .sort((a, b) => votes(b) - votes(a))
    .slice(0, MAX_GROUP_SAMPLES);
  if (keys.length === 0) return [];
  request.onStep("Sampling groups");
  const samples = await drawGroups(table, stretches, keys, records);
  return wanted.map((key) => key && samples[keys.indexOf(key)]);
}

function bestAdvice(
  stretches: Sample,
  groups: Sample | undefined,
  adviseOn: (sample: Sample) => Advice,
): Advice {
  const first = adviseOn(stretches);
  if (groups === undefined || first.baseline === undefined) return first;
  const second = adviseOn(groups);
  const usesKey = ({ steps }: Advice): boolean =>
    steps.some(({ fill }) => columnsRead(fill).some(({ facts }) => facts === groups.drawnBy));
  const isBetter = (second.error ?? Infinity) < (first.error ?? Infinity) * GAIN;
  // If both chose the key, its whole groups have the truer figures.
  return usesKey(second) && (isBetter || usesKey(first)) ? second : first;
}

/** The advice for each column that has nulls, in their order, and how many records a sample has. */
export async function adviseAll(request: AdviceRequest): Promise<{ advice: Advice[]; sampled: number }> {
  const { table, columns, records, by, along } = request;
  const usable = columns.filter(({ obstacle }) => obstacle === undefined);
  const targets = usable.filter(({ nulls }) => nulls > 0);
  const found = new Map(
    columns.flatMap((facts) =>
      facts.nulls > 0 ? [[facts, leftAlone(facts, facts.obstacle ?? "")] as const] : [],
    ),
  );
  if (targets.length === 0) return { advice: [...found.values()], sampled: records };

  request.onStep("Sampling");
  const stretches = await drawStretches(table, usable, records);
  if (along) checkAxis(stretches.columnOf(along));
  const groupSamples = await drawGroupSamples(request, stretches, targets);
  const constraints = { by, along, verdicts: new SeriesVerdicts(table, records) };
  for (let open = targets; open.length > 0;) {
    for (const [done, facts] of open.entries()) {
      await nextTurn();
      request.onStep(`Trying fills for column ${done + 1} of ${open.length}`);
      found.set(
        facts,
        bestAdvice(stretches, groupSamples[targets.indexOf(facts)], (sample) =>
          advise(sample, facts, records, constraints),
        ),
      );
    }
    if (stretches.isWholeInput) break;
    request.onStep("Checking the axes");
    const series = open.map((facts) => seriesOf(found.get(facts) as Advice));
    const unsound = await constraints.verdicts.findUnsound(series.flat());
    open = open.filter((_, at) => series[at].some((each) => unsound.includes(each)));
  }
  return { advice: [...found.values()], sampled: stretches.size };
}
