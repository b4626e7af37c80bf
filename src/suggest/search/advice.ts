// What is found for one column, from one sample.
import { counted, percent } from "../../core/wording.js";
import { quoteText } from "../../profile/findings/recipe.js";
import { isUntyped } from "../../types/data-type.js";
import type { ColumnFacts } from "../columns.js";
import type { Sample } from "../sample/sample.js";
import { type Fill, printFills } from "../trials/fill.js";
import { makeFolds } from "../trials/folds.js";
import { findGaps } from "../trials/gaps.js";
import { filledOf, meanOf } from "../trials/scores.js";
import { type Target, targetOf } from "../trials/target.js";
import { type Trial, Trials } from "../trials/trials.js";
import { type Constraints, methodFamilies, timeOrderings } from "./candidates.js";
import { type Caution, cautionFor } from "./caution.js";
import { ChainSearch } from "./chains.js";
import { copyFills } from "./copies.js";
import { formulaFills } from "./formulas.js";
import { trySingles } from "./singles.js";
import { findStructuralNulls, type StructuralNulls } from "./structural.js";

/** A statement, or several with `; ` between them, and how it did. */
export interface Candidate {
  readonly statement: string;
  /** In the hidden values that it filled: the mean absolute error of numbers, and otherwise the share that were wrong. */
  readonly error: number;
  /** The share of the column's nulls that it fills. */
  readonly filled: number;
}

export interface Advice {
  readonly column: ColumnFacts;
  /** The statements in order, each with the share of the nulls that is filled once it has run. */
  readonly steps: readonly { readonly fill: Fill; readonly error: number; readonly filled: number }[];
  readonly isNumeric: boolean;
  readonly baseline?: { readonly method: string; readonly error: number };
  /** The error of all the statements together. */
  readonly error?: number;
  /** Where the column must stay null, as an expression. */
  readonly exemption?: string;
  readonly note?: string;
  readonly candidates: readonly Candidate[];
}

const MIN_KNOWN = 20;
const MIN_GAPS = 5;
const MAX_CANDIDATES = 8;
/** If no more than this share of the nulls is not structural, none is filled. */
const MAX_STRAY_SHARE = 0.1;

const NOT_ALL_NUMBERS = "Some of its values are not numbers, so no fill that computes was tried.";

export const leftAlone = (column: ColumnFacts, reason: string): Advice => ({
  column,
  steps: [],
  isNumeric: false,
  note: `It is left alone: ${reason}.`,
  candidates: [],
});

function conditionOf(sample: Sample, { key, examples }: StructuralNulls): string {
  const literals = examples.map((record) => {
    const number = key.numbers[record];
    const isNumber =
      key.kind === "number" && Number.isFinite(number) && (isUntyped(key.facts.type) || key.facts.isWhole);
    return isNumber ? `${number}` : quoteText(sample.textAt(record, key));
  });
  return `${key.facts.printed} ${literals.length === 1 ? `= ${literals[0]}` : `in (${literals.join(", ")})`}`;
}

function measure(target: Target, caution: Caution | undefined, constraints: Constraints): Advice {
  const { sample, missing, isNumeric } = target;
  const { facts } = target.column;
  const real = findGaps(target, timeOrderings(target, constraints));
  const trials = new Trials(target, makeFolds(target, real));
  const method = isNumeric && facts.isAllNumbers ? "median" : "mode";
  if ((trials.gaps.at(-1) ?? 0) + 1 < MIN_GAPS)
    return leftAlone(facts, "there is too little data to judge a fill of gaps as long as its own");
  const baseline = trials.run([{ method, by: [] }]);
  if (baseline === undefined) return leftAlone(facts, `even the plain ${method} fails on its values`);

  const expressions = [...copyFills(target), ...formulaFills(target)].map((fill) => [fill]);
  const singles = trySingles(trials, [...methodFamilies(target, constraints), ...expressions], baseline);
  const search = new ChainSearch(trials, baseline, singles, caution);
  const chains = search.chains(real.gaps.reduce((most, { length }) => Math.max(most, length), 0));
  const better = search.choose(chains);
  const chosen = better ?? (caution ? undefined : baseline);
  const errorOf = ({ errors }: Trial): number => meanOf(filledOf(errors));
  const filledBy = (trial: Trial): number =>
    missing.length > 0
      ? 1 - trial.nullsLeft().length / missing.length
      : filledOf(trial.errors).length / trial.errors.length;
  const prefixes = (chosen?.fills ?? []).map((_, at, all) => trials.run(all.slice(0, at + 1)) as Trial);
  // A last statement that only hidden values needed is left out, where all the real nulls have been seen.
  while (
    sample.isWholeInput &&
    prefixes.length > 1 &&
    filledBy(prefixes[prefixes.length - 2]) === filledBy(prefixes[prefixes.length - 1])
  )
    prefixes.pop();

  const listed = [
    ...prefixes.slice(-1),
    ...chains,
    baseline,
    ...singles.filter((single) => errorOf(single) >= 0).sort((a, b) => errorOf(a) - errorOf(b)),
  ];
  const byText = new Map(listed.map((trial) => [printFills(trial.fills, facts), trial]));
  const note = caution
    ? `It is left alone: ${caution.reason}. Nothing that was tried is right often enough.`
    : `Nothing that was tried is surely better than the plain ${method}.`;
  return {
    column: facts,
    steps: prefixes.map((prefix, at) => {
      const fill = prefix.fills[at];
      return { fill, error: errorOf(trials.run([fill]) as Trial), filled: filledBy(prefix) };
    }),
    isNumeric,
    baseline: { method, error: errorOf(baseline) },
    error: prefixes.slice(-1).map(errorOf).at(0),
    note:
      [better ? [] : note, isNumeric && !facts.isAllNumbers ? NOT_ALL_NUMBERS : []].flat().join(" ") ||
      undefined,
    candidates: [...byText]
      .slice(0, MAX_CANDIDATES)
      .map(([statement, trial]) => ({ statement, error: errorOf(trial), filled: filledBy(trial) }))
      .sort((a, b) => a.error - b.error),
  };
}

/** `records` counts those of the whole input. */
export function targetFor(
  sample: Sample,
  facts: ColumnFacts,
  records: number,
): { target: Target; caution?: Caution } {
  const column = sample.columnOf(facts);
  const caution = cautionFor(sample, column, records);
  return { target: targetOf(sample, column, column.kind === "number" && !caution?.isLabel), caution };
}

export function advise(
  sample: Sample,
  facts: ColumnFacts,
  records: number,
  constraints: Constraints,
): Advice {
  if (facts.nulls === records) return leftAlone(facts, "it has no value");
  const { target, caution } = targetFor(sample, facts, records);
  const { known, missing } = target;
  const structural = findStructuralNulls(target);
  const exemption = structural && conditionOf(sample, structural);
  const share = structural && percent(missing.length - structural.others.length, missing.length, 0);
  const finding = `${share} of its nulls look structural, since it has no value where ${exemption}`;
  if (structural && (structural.others.length <= missing.length * MAX_STRAY_SHARE || !facts.isReadable))
    return leftAlone(facts, finding);
  if (known.length < MIN_KNOWN)
    return leftAlone(
      facts,
      `there is too little data to judge a fill, with ${counted(known.length, "known value")}${sample.isWholeInput ? "" : " in the sample"}`,
    );
  if (!structural) return measure(target, caution, constraints);

  const rest = structural.others.length / missing.length;
  const advice = measure({ ...target, missing: structural.others }, caution, constraints);
  return {
    ...advice,
    steps: advice.steps.map((step) => ({ ...step, filled: step.filled * rest })),
    exemption,
    note: [`${finding}. Those stay null.`, advice.note].filter(Boolean).join(" "),
  };
}
