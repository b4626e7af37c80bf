import { asBadRecord, dataError } from "../../../core/errors.js";
import type { BlockRequest } from "../../format.js";
import { bestIndexer } from "./kernel-indexer.js";
import { Records } from "./records.js";
import type { JsonReader } from "../framing.js";

const MAX_COLUMNS = 100_000;

/** Every key of the input's well-formed records, in order of first appearance. */
export async function listKeys(reader: JsonReader, request: BlockRequest): Promise<string[]> {
  const { framing } = reader.readSpec;
  const indexer = bestIndexer({ names: [], all: true, multiline: framing !== "lines" });
  const names = new Set<string>();
  try {
    for await (const block of reader.blocks(request)) {
      const records = new Records(indexer, { framing, maxRecordSize: Infinity }, block.bytes);
      for (let last; names.size <= MAX_COLUMNS && records.next();) {
        if (!records.error && indexer.others !== last)
          for (const name of (last = indexer.others)) names.add(name);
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
