import { isDeepStrictEqual } from "node:util";
import { ALLOWED } from "./allowed.js";
import { release, tree } from "./builds.js";
import { execute } from "./execute.js";

/**
 * Runs a case on both builds. The release always runs on one thread with whole blocks, and the tree
 * with the case's `threads`, since neither `jobs` nor the block size may change a result.
 */
export async function runBoth(testCase) {
  const withOptions = (more) => ({ ...testCase, options: { ...testCase.options, ...more } });
  const takesJobs = ["run", "createTransform", "command"].includes(testCase.via);
  const released = await execute(release, withOptions(takesJobs && { jobs: 1 }));
  const current = await execute(tree, withOptions(testCase.threads));
  return { released, current, same: isDeepStrictEqual(released, current) };
}

/** Both results, with `same` if they agree, or else `allowedBy` if an entry of the list explains why not. */
export async function compare(testCase) {
  const results = await runBoth(testCase);
  if (results.same) return results;
  for (const { name, explains } of ALLOWED)
    if (await explains(testCase, results, compare)) return { ...results, allowedBy: name };
  return results;
}
