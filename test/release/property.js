import { expect } from "vitest";
import { release, tree } from "./builds.js";
import { createRandom } from "./cases/random.js";
import { compare, differs } from "./compare.js";
import { reproduction, shrink } from "./shrink.js";

/** RELEASE_SCALE=20 runs twenty times the cases, from another seed. RELEASE_SEED sets the seed alone. */
const SCALE = Number(process.env.RELEASE_SCALE ?? 1);
const SEED = process.env.RELEASE_SEED ?? String(SCALE);
if (!(SCALE > 0)) throw new Error("RELEASE_SCALE must be a number above 0.");

/** A case that fails on both builds, or differs in an allowed way, says little about the rest of its run. */
const MIN_SUCCESS_SHARE = 0.7;
/** In fewer cases than this the share varies too much with the seed. */
const MIN_CASES_FOR_SHARE = 100;

async function fail(testCase, results, label) {
  const small = await shrink(testCase, async (candidate) => differs(await compare(candidate)));
  const again = await compare(small);
  // A race between threads may not show twice.
  const [shown, { released, current }] = differs(again) ? [small, again] : [testCase, results];
  const message = `${label} differs from the release, which is built in ${release.root}. To run it:`;
  expect(current, `${message}\n\n${reproduction(shown, tree)}\n\n`).toStrictEqual(released);
  expect.unreachable(message);
}

/** Holds the tree against the release on `count` cases from `generate(random)`. */
export async function expectSameResults(name, count, generate) {
  const total = Math.ceil(count * SCALE);
  const outcomes = {};
  for (let index = 0; index < total; index++) {
    const testCase = generate(createRandom(`${SEED}/${name}/${index}`));
    const results = await compare(testCase);
    if (differs(results)) await fail(testCase, results, `Case ${index} of seed ${SEED}`);
    const outcome = results.allowedBy ?? results.released.error?.code ?? "succeeded";
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  const tally = Object.entries(outcomes).sort((a, b) => b[1] - a[1]);
  console.log(`${name}, ${total} cases: ${tally.map(([outcome, n]) => `${n} ${outcome}`).join(", ")}`);
  if (total >= MIN_CASES_FOR_SHARE)
    expect(outcomes.succeeded / total, "the share of cases that succeed alike").toBeGreaterThan(
      MIN_SUCCESS_SHARE,
    );
}
