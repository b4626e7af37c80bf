// From single statements to the chain that a recipe gets.
import { fillMethod } from "../../fills/registry.js";
import { complexityOf, type MethodFill } from "../trials/fill.js";
import { filledOf, meanOf, noiseBetween, orElse } from "../trials/scores.js";
import type { Trial, Trials } from "../trials/trials.js";
import type { Caution } from "./caution.js";

/** The best of many candidates is partly lucky, so it must beat the baseline by this many standard errors. */
const SIGNIFICANCE = 2.5;
/** Errors are close if they differ by less than this share, or by fewer standard errors than this. */
const CLOSE_SHARE = 0.02;
const CLOSE_NOISE = 2;
/** Where values are few, a standard error is large. It counts only up to a share of the least error, or of the baseline's. */
const MAX_NOISE = { best: 0.03, baseline: 0.01 };
/** A chain is not made from a statement that has this many times the least error, even with the best one after it. */
const HOPELESS = 1.5;
/** How many statements are run to see if they fill any of the real nulls that a chain leaves. */
const MAX_FALLBACKS = 8;
const MAX_STATEMENTS = 3;
/** How many statements start a chain, for each of the ways in which they are ranked. */
const HEADS = 3;
const MAXGAPS = [2, 6, 24, 96];
/** How many hidden values' worth of weight a statement's general error has, when few are left to judge it by. */
const PRIOR_WEIGHT = 5;
/** A fallback that is one step more complex must be better by this share. */
const COMPLEXITY_COST = 0.03;
const MIN_FILLED = 10;

const complexity = ({ fills }: Trial): number => fills.reduce((sum, fill) => sum + complexityOf(fill), 0);

export class ChainSearch {
  private readonly singles: readonly Trial[];

  constructor(
    private readonly trials: Trials,
    /** The plain median or mode. */
    private readonly baseline: Trial,
    singles: readonly Trial[],
    private readonly caution: Caution | undefined,
  ) {
    this.singles = singles.filter(({ errors }) => this.isAdmissible(errors));
  }

  /** Each hidden value's error, with the baseline's where it is left null. */
  private errorsOf({ errors }: Trial): Float64Array {
    return orElse(errors, this.baseline.errors);
  }

  private ranked(trials: readonly Trial[], fallback = this.baseline.errors): Trial[] {
    const scores = new Map(trials.map((trial) => [trial, meanOf(orElse(trial.errors, fallback))]));
    return trials.toSorted((a, b) => (scores.get(a) as number) - (scores.get(b) as number));
  }

  /** The best chains, the best first. `longestGap` is that of the real ones. */
  chains(longestGap: number): Trial[] {
    const ranked = this.ranked(this.singles);
    if (ranked.length === 0) return [];
    // A statement that fills few nulls, but those well, shows only beside the best.
    const partial = this.ranked(ranked, this.errorsOf(ranked[0]));
    const heads = new Set(
      [ranked, partial, this.closeToBest(ranked)].flatMap((each) => each.slice(0, HEADS)),
    );
    const neighbour = ranked.find(
      ({ fills: [{ method }] }) => method !== "with" && fillMethod(method).kind === "neighbour",
    );
    for (const maxgap of MAXGAPS.filter((length) => length < longestGap)) {
      const limited = neighbour && this.trials.run([{ ...(neighbour.fills[0] as MethodFill), maxgap }]);
      if (limited && this.isAdmissible(limited.errors)) heads.add(limited);
    }
    const { missing } = this.trials.target;
    const useful = (trials: readonly Trial[]): Trial[] =>
      trials.filter((head) => missing.length === 0 || head.nullsLeft().length < missing.length);
    const most = meanOf(this.errorsOf(ranked[0])) * HOPELESS;
    const hopeful = useful(
      [...heads].filter(({ errors }) => meanOf(orElse(errors, this.errorsOf(ranked[0]))) <= most),
    );
    return this.ranked(
      (hopeful.length > 0 ? hopeful : useful(ranked).slice(0, HEADS)).map((head) => this.complete(head)),
    );
  }

  /** The simplest of the chains that are close to the best; or undefined if that is no surely better than the baseline. */
  choose(chains: readonly Trial[]): Trial | undefined {
    if (chains.length === 0) return undefined;
    const [best, plain] = [this.errorsOf(chains[0]), this.baseline.errors];
    const margin = Math.max(
      SIGNIFICANCE * noiseBetween(best, plain, this.trials.gaps),
      meanOf(plain) * CLOSE_SHARE,
    );
    return meanOf(plain) - meanOf(best) > margin ? this.closeToBest(chains)[0] : undefined;
  }

  /** Those of the ranked trials that are close to the first, the simplest first. */
  private closeToBest(ranked: readonly Trial[]): Trial[] {
    const best = this.errorsOf(ranked[0]);
    const least = meanOf(best);
    const maxNoise = Math.max(least * MAX_NOISE.best, meanOf(this.baseline.errors) * MAX_NOISE.baseline);
    const isClose = (trial: Trial): boolean => {
      const errors = this.errorsOf(trial);
      const noise = Math.min(CLOSE_NOISE * noiseBetween(errors, best, this.trials.gaps), maxNoise);
      return meanOf(errors) - least <= Math.max(noise, least * CLOSE_SHARE);
    };
    return ranked.filter(isClose).sort((a, b) => complexity(a) - complexity(b));
  }

  private isAdmissible(errors: Float64Array): boolean {
    const filled = filledOf(errors);
    if (this.caution === undefined) return filled.length > 0;
    const plain = this.baseline.errors.filter((_, at) => !Number.isNaN(errors[at]));
    return filled.length >= MIN_FILLED && meanOf(filled) < meanOf(plain) * this.caution.share;
  }

  /** Adds statements while nulls are left, real or hidden. */
  private complete(head: Trial): Trial {
    let chain = head;
    while (chain.nullsLeft().length > 0 || chain.errors.some(Number.isNaN)) {
      const isLast = chain.fills.length === MAX_STATEMENTS - 1 && this.caution === undefined;
      const next = isLast
        ? this.baseline
        : (this.bestAfter(chain) ?? (this.caution ? undefined : this.baseline));
      const longer =
        next && chain.fills.length < MAX_STATEMENTS && this.trials.run([...chain.fills, ...next.fills]);
      if (!longer) break;
      chain = longer;
    }
    return chain;
  }

  /** The statement that did best by itself on the hidden values that the chain leaves, of those that fill what it leaves. */
  private bestAfter(chain: Trial): Trial | undefined {
    const isLeft = (_: number, at: number): boolean => Number.isNaN(chain.errors[at]);
    const scored = this.singles.flatMap((single) => {
      const there = single.errors.map((error, at) => (isLeft(error, at) ? error : NaN));
      if (chain.fills.includes(single.fills[0]) || (this.caution && !this.isAdmissible(there))) return [];
      const all = this.errorsOf(single);
      const left = all.filter(isLeft);
      const error =
        left.reduce((sum, each) => sum + each, meanOf(all) * PRIOR_WEIGHT) / (left.length + PRIOR_WEIGHT);
      return { single, there, score: error * (1 + COMPLEXITY_COST * complexity(single)) };
    });
    const realLeft = chain.nullsLeft();
    const helps = ({ single, there }: (typeof scored)[number]): boolean => {
      if (realLeft.length === 0) return filledOf(there).length > 0;
      const alsoLeft = new Set(single.nullsLeft());
      return realLeft.some((record) => !alsoLeft.has(record));
    };
    return scored
      .sort((a, b) => a.score - b.score || complexity(a.single) - complexity(b.single))
      .slice(0, MAX_FALLBACKS)
      .find(helps)?.single;
  }
}
