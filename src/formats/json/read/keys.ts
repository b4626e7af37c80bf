import type { KeyFinder } from "../../format.js";
import type { JsonReadSpec } from "../framing.js";
import type { Indexer } from "./scanning/indexer.js";
import { bestIndexer } from "./scanning/kernel-indexer.js";
import { Records } from "./records.js";

/** How many keys the kernel can skip at first. With more, it is replaced by one that learns them again. */
const FIRST_ROOM = 1024;

export function keyFinder({ framing }: JsonReadSpec, limit: number): KeyFinder {
  const indexerFor = (skippable: number): Indexer =>
    bestIndexer({ names: [], all: true, skippable, multiline: framing !== "lines" });
  let room = FIRST_ROOM;
  let indexer = indexerFor(room);
  const known = new Set<string>();
  return (block) => {
    const found: string[] = [];
    if (known.size > limit) return found;
    if (known.size * 2 > room) indexer = indexerFor((room = Math.min(known.size * 8, limit * 2)));
    const records = new Records(indexer, { framing, maxRecordSize: Infinity }, block);
    while (known.size <= limit && records.next()) {
      if (records.error || indexer.others.length === 0) continue;
      for (const name of indexer.others) if (known.size < known.add(name).size) found.push(name);
      indexer.skipKeys?.(records.bytes);
    }
    return found;
  };
}
