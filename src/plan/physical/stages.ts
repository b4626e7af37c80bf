import type { CompleteStep } from "../../fills/complete/complete-step.js";
import type { FillStep } from "../../fills/fill-step.js";
import { fillMethod, type FillMethod, needsWholeInput } from "../../fills/registry.js";
import { isFloating } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import type { Plan, SeriesStep } from "../logical/plan.js";
import { slotsUsed, slotsWritten } from "../logical/steps.js";
import type { OperatorPlan, SinkKind, Stage } from "./physical-plan.js";

/** The steps from `start` up to `end`: aggregates that one pass accumulates together. */
export interface AggregateRound {
  readonly start: number;
  end: number;
}

type Fill = FillStep<FillMethod>;

/** Aggregates that follow one another share a round, unless one reads what an earlier one fills. */
export function aggregateRounds({ steps }: Plan): AggregateRound[] {
  const rounds: AggregateRound[] = [];
  steps.forEach((step, index) => {
    if (step.kind !== "fill" || !needsWholeInput(step)) return;
    const round = rounds.at(-1);
    const earlier = round?.end === index ? (steps.slice(round.start, index) as Fill[]) : [];
    if (round !== undefined && earlier.length > 0 && !earlier.some((other) => feeds(other, step)))
      round.end++;
    else rounds.push({ start: index, end: index + 1 });
  });
  return rounds;
}

function feeds(writer: Fill, reader: Fill): boolean {
  if (writer.rest !== undefined && reader.rest !== undefined) return true;
  const read = slotsUsed([reader]);
  return writer.columns.some(({ slot }) => read.has(slot));
}

/** The fills before a round whose values nothing up to its end reads. One with an axis or a glob is always run. */
export function unusedFills({ steps }: Plan, { start, end }: AggregateRound): Set<number> {
  const needed = slotsUsed(steps.slice(start, end));
  const unused = new Set<number>();
  for (let index = start - 1; index >= 0; index--) {
    const step = steps[index];
    const isUnused =
      step.kind === "fill" && !step.along && !step.rest && !step.columns.some(({ slot }) => needed.has(slot));
    if (isUnused) unused.add(index);
    for (const slot of isUnused ? slotsChecked(step) : slotsUsed([step])) needed.add(slot);
  }
  return unused;
}

/** The slots in which a bad value makes the fill reject its record. */
const slotsChecked = ({ method, columns }: Fill): number[] =>
  fillMethod(method).computes ? columns.map(({ slot }) => slot) : [];

/** The slots that the operator reads as numbers. It must look for NaN in a floating column. */
const slotsParsed = (step: Fill, { kind }: OperatorPlan): number[] => [
  ...(kind === "apply" || step.fitted ? [] : slotsChecked(step)),
  ...step.columns.flatMap(({ slot, type }) => (isFloating(type) ? slot : [])),
];

/** Whether a fill from neighbours would find the groups and the positions that `complete` does. */
function hasSameSeries({ by, along, order, every }: CompleteStep, fill: Fill, settings: Settings): boolean {
  const hasSameGroups = fill.by.length === by.length && fill.by.every(({ slot }, at) => slot === by[at].slot);
  if (!hasSameGroups || fill.across || fillMethod(fill.method).kind !== "neighbour") return false;
  // A distance without a unit says that the axis is of numbers, even if a format such as yyyyMMdd reads it.
  const readsAlike = fill.within
    ? (fill.within.unit === undefined) === (every.unit === undefined)
    : every.unit !== undefined || (settings.dateFormat ?? settings.timestampFormat) === undefined;
  return !fill.along || (fill.along.slot === along.slot && fill.order === order && readsAlike);
}

/** The slots that are looked at, and those of them that are parsed on the way, as in `Loop`. */
export interface ObservedSlots {
  readonly slots: readonly number[];
  readonly numbers?: readonly number[];
  readonly axes?: readonly number[];
}

export interface StageRequest {
  /** How many of the plan's steps are run. */
  readonly end: number;
  /** Undefined for a fill that runs within a loop. */
  operatorFor(step: Fill, index: number): OperatorPlan | undefined;
  /** For the operators that insert records. */
  readonly maxInserted: number;
  /** What looks at the records after all the steps, which is an operator, the report or both, and at which slots. */
  readonly last?: ObservedSlots & { readonly operator?: OperatorPlan; readonly reports?: boolean };
  /** Where the records go in the end. Without it, the last stage's operators are their end. */
  readonly sink?: SinkKind;
}

/** Cuts the steps into stages: each run of steps that look at other records ends one. */
export function stagesOf({ steps, settings }: Plan, request: StageRequest): Stage[] {
  const { end: total, last, sink } = request;
  const stages: Stage[] = [];
  const written = new Set<number>();
  const operatorAt = (index: number): OperatorPlan | undefined => {
    const step = steps[index];
    if (step.kind !== "complete") return step.kind === "fill" ? request.operatorFor(step, index) : undefined;
    const isFillNext = index + 1 < total && operatorAt(index + 1)?.kind === "fill";
    const sharesSeries = isFillNext && hasSameSeries(step, steps[index + 1] as Fill, settings);
    return { kind: "complete", step: index, maxInserted: request.maxInserted, sharesSeries };
  };
  let start = 0;
  for (let pending = last; ;) {
    let end = start;
    while (end < total && !operatorAt(end)) end++;
    const loads = stages.at(-1)?.loop.stores;
    if (end === total && !pending) {
      if (sink) stages.push({ loop: { loads, start, end, sink, stores: [] }, operators: [] });
      return stages;
    }
    let next = end;
    while (next < total && operatorAt(next)) next++;
    const fills = steps.slice(end, next) as SeriesStep[];
    const operators = fills.flatMap((_, index) => operatorAt(end + index) ?? []);
    const stores = new Set(
      fills.flatMap((step, index) =>
        operators[index].kind === "check" ? slotsChecked(step as Fill) : [...slotsUsed([step])],
      ),
    );
    let numbers = fills.flatMap((step, index) =>
      step.kind === "fill" ? slotsParsed(step, operators[index]) : [],
    );
    const ending = next === total ? pending : undefined;
    if (ending) {
      numbers = numbers.concat(ending.numbers ?? []);
      if (ending.operator) operators.push(ending.operator);
      for (const slot of ending.slots) stores.add(slot);
      pending = undefined;
    }
    for (const slot of slotsWritten(steps.slice(start, next))) written.add(slot);
    // Nothing comes after the last operators of a pass without a sink.
    if (sink || next < total || pending) for (const slot of written) stores.add(slot);
    const axes = fills.flatMap(({ along }, index) =>
      along && operators[index].kind !== "apply" ? along.slot : [],
    );
    stages.push({
      loop: {
        loads,
        start,
        end,
        sink: "cells",
        stores: [...stores],
        numbers,
        axes: axes.concat(ending?.axes ?? []),
      },
      operators,
      reports: ending?.reports,
    });
    start = next;
  }
}
