import { asBadRecord, dataError } from "../../../core/errors.js";
import type { BlockRequest } from "../../format.js";
import type { JsonReader } from "../framing.js";
import type { Indexer } from "./indexer.js";
import { bestIndexer } from "./kernel-indexer.js";
import { Records } from "./records.js";

const MAX_COLUMNS = 100_000;
/** How many keys the kernel can skip at first. With more, it is replaced by one that learns them again. */
const FIRST_ROOM = 1024;

/** Every key of the input's well-formed records, in order of first appearance. */
export async function listKeys(reader: JsonReader, request: BlockRequest): Promise<string[]> {
  const { framing } = reader.readSpec;
  const indexerFor = (skippable: number): Indexer =>
    bestIndexer({ names: [], all: true, skippable, multiline: framing !== "lines" });
  let room = FIRST_ROOM;
  let indexer = indexerFor(room);
  const names = new Set<string>();
  try {
    for await (const block of reader.blocks(request)) {
      if (names.size * 2 > room) indexer = indexerFor((room = Math.min(names.size * 8, MAX_COLUMNS * 2)));
      const records = new Records(indexer, { framing, maxRecordSize: Infinity }, block.bytes);
      while (names.size <= MAX_COLUMNS && records.next()) {
        if (records.error || indexer.others.length === 0) continue;
        for (const name of indexer.others) names.add(name);
        indexer.skipKeys?.(records.bytes);
      }
      if (names.size > MAX_COLUMNS) break;
    }
  } catch (error) {
    // The pass that writes meets the same fault, after the records before it, and knows its line.
    asBadRecord(error);
  }
  if (names.size <= MAX_COLUMNS) return [...names];
  throw dataError("TOO_MANY_COLUMNS", `The records have more than ${MAX_COLUMNS} different keys.`, {
    hint: "Each key would be a column. Keep the output as JSON, or first drop the keys that you do not need.",
  });
}
