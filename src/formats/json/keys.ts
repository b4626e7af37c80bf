import { asBadRecord, dataError } from "../../types/errors.js";
import type { BlockRequest } from "../format.js";
import { terminated } from "./bytes.js";
import { Members } from "./members.js";
import { Records } from "./records.js";
import { MEMBER_SIZE, Scanner } from "./scanner.js";
import type { JsonReader } from "./shape.js";

const MOST_COLUMNS = 100_000;

/** Every key of the input's well-formed records, in order of first appearance. */
export async function listKeys(reader: JsonReader, request: BlockRequest): Promise<string[]> {
  const { shape } = reader.reading;
  const scanner = new Scanner(shape !== "lines");
  const spellings = new Members([], false);
  const names = new Set<string>();
  try {
    for await (const block of reader.blocks(request)) {
      const bytes = terminated(block.bytes);
      const records = new Records(scanner, { shape, maxRecordSize: Infinity }, bytes, 0, block.bytes.length);
      while (names.size <= MOST_COLUMNS && records.next()) {
        const { members, size } = scanner;
        for (let member = 0; !records.error && member < size; member += MEMBER_SIZE) {
          names.add(spellings.find(bytes, members[member], members[member + 1]).name);
        }
      }
      if (names.size > MOST_COLUMNS) break;
    }
  } catch (error) {
    // The pass that writes meets the same fault, after the records before it, and knows its line.
    asBadRecord(error);
  }
  if (names.size <= MOST_COLUMNS) return [...names];
  throw dataError("TOO_MANY_COLUMNS", `The records have more than ${MOST_COLUMNS} different keys.`, {
    hint: "Each key would be a column. Keep the output as JSON, or first drop the keys that you do not need.",
  });
}
