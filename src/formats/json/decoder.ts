import { isAscii } from "node:buffer";
import { createBatch, reject, type Batch } from "../../evaluate/batch.js";
import type { Row } from "../../plan/plan.js";
import { Json, type Untyped } from "../../types/untyped.js";
import type { Block, Conversion, Decoder, Origin } from "../format.js";
import { decodeLosslessly } from "../lossless.js";
import { LETTER_N, terminated, withRoom } from "./bytes.js";
import { HIT_SIZE, Members } from "./members.js";
import { Records, recordText, rulesOf, type Extent } from "./records.js";
import { remarksOf } from "./remarks.js";
import { Scanner } from "./scanner.js";
import type { JsonReading } from "./shape.js";
import { tokenTest } from "./tokens.js";

export interface JsonOrigin extends Origin {
  /** The block, and a zero after it. */
  readonly bytes: Uint8Array;
  /** For each record: the four positions of its extent, its line, and where its hits end. */
  readonly records: Int32Array;
  readonly hits: Int32Array;
}

const RECORD_SIZE = 6;
/** V8 copies a slice shorter than this. A longer one would keep its whole block alive for as long as it is held. */
const SHORT = 13;

export function extentOf({ records }: JsonOrigin, index: number): Extent {
  const at = index * RECORD_SIZE;
  return { from: records[at], start: records[at + 1], end: records[at + 2], to: records[at + 3] };
}

/** Where the hits of a record end, and those of the next start. */
export const hitsEnd = ({ records }: JsonOrigin, index: number): number =>
  index < 0 ? 0 : records[index * RECORD_SIZE + 5];

export function createDecoder(conversion: Omit<Conversion<JsonReading>, "writing">): Decoder<JsonOrigin> {
  const { plan, reading } = conversion;
  const rules = rulesOf(conversion);
  const { inputs } = plan;
  const scanner = new Scanner(reading.shape !== "lines");
  const members = new Members(
    inputs.map(({ name }) => name),
    plan.rest >= 0,
  );
  const tokens = inputs.map((input) => tokenTest(input.tokens));
  const otherTokens = tokenTest(plan.tokens);
  const blank: Row = Array.from({ length: plan.slotCount });
  let table = new Int32Array(0);

  function decode(block: Block): Batch<JsonOrigin> {
    const bytes = terminated(block.bytes);
    const ascii = isAscii(bytes);
    const text = ascii ? bytes.toString("latin1") : "";
    const seen = new Uint8Array(inputs.length);

    function readRow(firstHit: number): Row {
      const { hits, size, others } = members;
      const row = blank.slice();
      const values: Untyped[] = [];
      for (let hit = firstHit; hit < size; hit += HIT_SIZE) {
        const id = hits[hit];
        const wanted = id < inputs.length;
        if (id < 0) continue;
        if (wanted) seen[id] = 1;
        if (wanted && inputs[id].slot < 0) continue;
        const start = hits[hit + 2] + 1;
        const end = hits[hit + 3];
        const value =
          bytes[start] === LETTER_N || (wanted ? tokens[id] : otherTokens)?.(bytes, start, end)
            ? null
            : new Json(
                ascii && end - start < SHORT ? text.slice(start, end) : decodeLosslessly(bytes, start, end),
              );
        if (wanted) row[inputs[id].slot] = value;
        else values[id - inputs.length] = value;
      }
      if (plan.rest >= 0) row[plan.rest] = { names: others, values };
      return row;
    }

    const batch = createBatch<undefined>([], undefined);
    const records = new Records(scanner, rules, bytes, 0, block.bytes.length);
    members.size = members.repeats = 0;
    let size = 0;
    for (let index = 0; records.next(); index++) {
      const firstHit = members.size;
      if (records.error) reject(batch, index, records.error);
      else {
        members.collect(scanner, bytes);
        batch.rows.push(readRow(firstHit));
      }
      table = withRoom(table, size + RECORD_SIZE);
      table[size++] = records.from;
      table[size++] = records.start;
      table[size++] = records.end;
      table[size++] = records.to;
      table[size++] = records.line;
      table[size++] = members.size;
    }
    const origin = {
      lines: records.lines,
      remarks: remarksOf(plan, batch.rows.length - batch.faults.length, seen, members.repeats),
      bytes,
      records: table.slice(0, size),
      hits: members.hits.slice(0, members.size),
    };
    return { ...batch, origin };
  }

  return {
    decode,
    lineOf: ({ records }, index) => records[index * RECORD_SIZE + 4],
    textOf: (origin, index) => recordText(origin.bytes, extentOf(origin, index), reading.shape),
  };
}
