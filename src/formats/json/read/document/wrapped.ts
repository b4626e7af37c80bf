// Notices an input that is one document with its records inside, when `--records` was not given.
import type { Block, Opening } from "../../../format.js";
import { skipSpace } from "../../bytes.js";
import { type DocumentPath, printDocumentPath } from "./path.js";
import { DocumentScanner } from "./scanner.js";

const SAMPLE_SIZE = 1 << 20;

/** A flag for each path, as a shell takes it. */
export const recordsFlags = (paths: readonly DocumentPath[]): string =>
  paths
    .map(printDocumentPath)
    .map((text) => `--records ${/^\w[\w.-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`}`)
    .join(" or ");

function noteOn(record: Buffer, { name, wanted }: Opening): string | undefined {
  const missing = new Set(wanted);
  const scanner = new DocumentScanner(undefined, (key) => missing.delete(key));
  scanner.scan(record.subarray(0, SAMPLE_SIZE));
  const { arrays } = scanner;
  const knowsShape =
    (wanted.length > 0 && missing.size === 0) || arrays.some(([key]) => wanted.includes(String(key)));
  if (arrays.length === 0 || knowsShape) return undefined;
  return `${name}: the input is one object, and so one record. To read the array inside it instead, add ${recordsFlags(arrays)}.`;
}

/**
 * Passes the blocks on, and gives the note if nothing follows the first record, which is the start of the feed's
 * head. A record that is longer than its limit has the note at once, since the run may end there.
 */
export function noticeWrapped(
  opening: Opening,
  first: { readonly end: number; readonly isTooLong: boolean },
): (blocks: AsyncIterable<Block>) => AsyncIterable<Block> {
  const { head } = opening.feed;
  const isFollowed = !first.isTooLong && skipSpace(head, first.end) < head.length;
  const note = isFollowed ? undefined : noteOn(head.subarray(0, first.end), opening);
  if (note !== undefined && first.isTooLong) opening.note(note);
  if (note === undefined || first.isTooLong) return (blocks) => blocks;
  return async function* (blocks) {
    let [left, isAlone] = [first.end, true];
    for await (const block of blocks) {
      isAlone &&= skipSpace(block.bytes, left) >= block.bytes.length;
      left = Math.max(0, left - block.bytes.length);
      yield block;
    }
    if (isAlone) opening.note(note);
  };
}
