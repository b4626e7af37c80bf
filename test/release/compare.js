import { isDeepStrictEqual } from "node:util";
import { ALLOWED } from "./allowed.js";
import { release, tree } from "./builds.js";
import { execute } from "./execute.js";
import { withOptions } from "./inspect-case.js";

export const differs = ({ same, allowedBy }) => !same && !allowedBy;

/**
 * Runs a case on both builds, and gives both results with `same` if they agree, or else `allowedBy` if an entry
 * of the list explains why not. The release always runs on one thread with whole blocks, and only the tree gets
 * `treeOptions`, since neither `jobs` nor the block size may change a result.
 */
export async function compare(testCase, allowed = ALLOWED) {
  const released = await execute(release, withOptions(testCase, { jobs: testCase.treeOptions?.jobs && 1 }));
  const current = await execute(tree, withOptions(testCase, testCase.treeOptions));
  const results = { released, current, same: isDeepStrictEqual(released, current) };
  if (results.same) return results;
  for (const entry of allowed) {
    // An entry that takes its cause out of the case cannot also explain what is left.
    const others = allowed.filter((other) => other !== entry);
    const agrees = async (edited) => !differs(await compare(edited, others));
    if (await entry.explains(testCase, results, agrees)) return { ...results, allowedBy: entry.name };
  }
  return results;
}
