// The candidates that take values from other records: every method, in the groups and along the axes that look best.
import { FILL_METHODS, type FillMethod, fillMethod } from "../../fills/registry.js";
import type { ColumnFacts } from "../columns.js";
import type { SampleColumn } from "../sample/sample.js";
import type { SeriesVerdicts } from "../sample/series-check.js";
import type { MethodFill } from "../trials/fill.js";
import type { Target } from "../trials/target.js";
import { consecutiveSeriesKey } from "./consecutive-series.js";
import { canBeAxis, type Ordering, orderingBy, orderOf, randomOrderings } from "./orderings.js";
import { bestGroupings, byScore, canBeKey, type Grouping, meanDifference } from "./screening.js";

/** What the user has said of the series, and what the whole input has shown. */
export interface Constraints {
  readonly by?: readonly ColumnFacts[];
  readonly along?: ColumnFacts;
  readonly verdicts: SeriesVerdicts;
}

const MAX_TIME_AXES = 2;
const MAX_NUMBER_AXES = 2;
const MAX_SERIES = 4;
const SERIES_GAIN = 0.97;

/** The input's own order, and then those of the axes of times that it does not follow. */
export function timeOrderings({ sample, column, others }: Target, { along }: Constraints): Ordering[] {
  const axes = along
    ? [sample.columnOf(along)]
    : others.filter((axis) => axis.kind === "time" && canBeAxis(axis));
  const unsorted = axes.filter(
    (axis) => axis !== column && orderOf(axis, sample.groupsBy([])) === "unsorted",
  );
  return [
    { records: sample.all },
    ...unsorted.slice(0, MAX_TIME_AXES).map((axis) => orderingBy(sample, axis)),
  ];
}

/** The orders of the columns of numbers whose neighbours have the most similar values. */
function numberOrderings(target: Target): Ordering[] {
  const { sample, others } = target;
  const none = sample.groupsBy([]);
  return others
    .filter((axis) => axis.kind === "number" && canBeAxis(axis) && orderOf(axis, none) === "unsorted")
    .map((axis) => orderingBy(sample, axis))
    .map((ordering) => ({ ordering, score: meanDifference(target, ordering)(none, 0) }))
    .sort(byScore)
    .slice(0, MAX_NUMBER_AXES)
    .map(({ ordering }) => ordering);
}

function groupingsFor(target: Target, orderings: readonly Ordering[], constraints: Constraints): Grouping[] {
  const { sample, column, others } = target;
  const scoreOf = meanDifference(target, ...orderings);
  if (constraints.by) {
    const by = constraints.by.map((key) => sample.columnOf(key)).filter((key) => key !== column);
    return [{ by, score: scoreOf(sample.groupsBy(by), 0) }];
  }
  const keys = others.filter((key) => key !== orderings[0].axis && canBeKey(key, sample));
  // Of any other group, such a sample has only scattered records.
  const isWhole = ({ by }: Grouping): boolean =>
    !sample.drawnBy || by.some(({ facts }) => facts === sample.drawnBy);
  return bestGroupings(sample, keys, scoreOf).filter(isWhole);
}

/**
 * The input's own order, and the best few series, each with those that it adds a key to, since the simpler may do as
 * well. `unordered` is the score of records in no order, which a series must beat.
 */
function bestSeries(
  target: Target,
  constraints: Constraints,
  unordered: number,
): (Grouping & Pick<Ordering, "axis">)[] {
  const orderings = [
    ...timeOrderings(target, constraints),
    ...(constraints.along ? [] : numberOrderings(target)),
  ];
  const all = orderings.flatMap((ordering) =>
    groupingsFor(target, [ordering], constraints).map((each) => ({ ...each, axis: ordering.axis })),
  );
  const promising = all.filter(({ score }) => score < unordered * SERIES_GAIN);
  const best = promising.toSorted(byScore).slice(0, MAX_SERIES);
  const leadsToBest = ({ by, axis }: (typeof all)[number]): boolean =>
    best.some((each) => each.axis === axis && by.every((key, at) => each.by[at] === key));
  const chosen = [...new Set([...all.slice(0, 1), ...promising.filter(leadsToBest)])];
  const key = constraints.by ? undefined : consecutiveSeriesKey(target);
  // A few long series have too few borders for a score to show them, yet no value should cross one.
  return chosen.map((each) => (key && !each.axis && each.by.length === 0 ? { ...each, by: [key] } : each));
}

/** The axes that a series may be measured along, in the order of its records. Undefined stands for even spacing. */
function sortedAxes({ sample, others }: Target, by: readonly SampleColumn[]): (SampleColumn | undefined)[] {
  const groups = sample.groupsBy(by);
  const axes = others.filter(
    (axis) => canBeAxis(axis) && !by.includes(axis) && orderOf(axis, groups) !== "unsorted",
  );
  const finest = (kind: string): SampleColumn[] =>
    axes.filter((axis) => axis.kind === kind).sort((a, b) => b.count - a.count);
  return [undefined, ...finest("time").slice(0, 1), ...finest("number").slice(0, MAX_NUMBER_AXES)];
}

const measuresDistance = (name: FillMethod): boolean => {
  const method = fillMethod(name);
  return method.kind === "neighbour" && method.usesBefore && method.usesAfter;
};

function neighbourFills(
  target: Target,
  { by, axis }: Pick<Grouping, "by"> & Pick<Ordering, "axis">,
  methods: readonly FillMethod[],
  constraints: Constraints,
): MethodFill[] {
  const { sample } = target;
  const fixed = axis ?? (constraints.along && sample.columnOf(constraints.along));
  return (fixed ? [fixed] : sortedAxes(target, by)).flatMap((along) => {
    const verdict = constraints.verdicts.on({ by: by.map(({ facts }) => facts), along: along?.facts });
    if (verdict === "unusable") return [];
    const order = verdict === "unsorted" ? verdict : along && orderOf(along, sample.groupsBy(by));
    // Along a sorted axis, only a method that measures distances gives other values than without it.
    const differs = along === undefined || along === fixed || order === "unsorted";
    return methods
      .filter((method) => differs || measuresDistance(method))
      .map((method) => ({ method, by, along, order }));
  });
}

/** The candidates, in families that share their groups and their order. The first of each is the likeliest to be its best. */
export function methodFamilies(target: Target, constraints: Constraints): MethodFill[][] {
  const { sample, column, isNumeric } = target;
  const computes = isNumeric && column.facts.isAllNumbers;
  const methodsOf = (kind: string, first: FillMethod): FillMethod[] => [
    first,
    ...FILL_METHODS.filter(
      (name) => name !== first && fillMethod(name).kind === kind && (computes || !fillMethod(name).computes),
    ),
  ];
  const [aggregates, neighbours] = [
    methodsOf("aggregate", computes ? "median" : "mode"),
    methodsOf("neighbour", computes ? "linear" : "nearest"),
  ];
  const unordered = randomOrderings(sample);
  const groupings = groupingsFor(target, unordered, constraints)
    .map(({ by }) => by)
    .filter(
      (by) => by.length > 0 && constraints.verdicts.on({ by: by.map(({ facts }) => facts) }) === undefined,
    );
  const series = bestSeries(
    target,
    constraints,
    meanDifference(target, ...unordered)(sample.groupsBy([]), 0),
  );
  return [
    ...[[], ...groupings].map((by) => aggregates.map((method) => ({ method, by }))),
    ...series.map((each) => neighbourFills(target, each, neighbours, constraints)),
  ].filter((family) => family.length > 0);
}
