import { isAscii } from "node:buffer";
import { createBatch, reject, type RowBatch } from "../../../codegen/row-batch.js";
import { withRoom } from "../../../core/arrays.js";
import { decodeLosslessly, detachedSlice } from "../../../kernel/lossless.js";
import { keyTests } from "../../../plan/logical/column-tokens.js";
import type { Row, TokenGlob } from "../../../plan/logical/plan.js";
import { Json, type Untyped } from "../../../types/untyped/untyped.js";
import { asBuffer } from "../../feed.js";
import type { Block, BlockInfo, Conversion, Decoder } from "../../format.js";
import { LETTER_N } from "../bytes.js";
import type { JsonReadSpec } from "../framing.js";
import { oneLine } from "../one-line.js";
import { HIT_SIZE, type Indexer } from "./scanning/indexer.js";
import { bestIndexer } from "./scanning/kernel-indexer.js";
import { noteCountsOf } from "./note-counts.js";
import { type Extent, interestOf, Records, recordText, rulesOf } from "./records.js";
import { tokenTest } from "./tokens.js";

export interface JsonBlockInfo extends BlockInfo {
  readonly bytes: Uint8Array;
  /** For each record: the four positions of its extent, its line, and where its hits end. */
  readonly records: Int32Array;
  readonly hits: Int32Array;
}

const RECORD_SIZE = 6;

export function extentOf({ records }: JsonBlockInfo, index: number): Extent {
  const at = index * RECORD_SIZE;
  return { from: records[at], start: records[at + 1], end: records[at + 2], to: records[at + 3] };
}

/** Where the hits of a record end, and those of the next start. */
export const hitsEnd = ({ records }: JsonBlockInfo, index: number): number =>
  index < 0 ? 0 : records[index * RECORD_SIZE + 5];

function hasKey({ hits, firstHit, lastHit }: Indexer, { input }: TokenGlob): boolean {
  for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) if (hits[hit] === input) return true;
  return false;
}

export function createDecoder(
  conversion: Omit<Conversion<JsonReadSpec>, "writeSpec">,
): Decoder<JsonBlockInfo> {
  const { plan, readSpec } = conversion;
  const rules = rulesOf(conversion);
  const { inputs } = plan;
  const indexer = bestIndexer(interestOf(conversion));
  const { first } = indexer;
  const testsFor = keyTests(plan, tokenTest, hasKey);
  const blank: Row = Array.from({ length: plan.slotCount });
  let table = new Int32Array(0);
  let kept = new Int32Array(0);

  /** `text` is the block if it is all ASCII. */
  function readRow(bytes: Buffer, text: string | undefined): Row {
    const { hits, firstHit, lastHit, others } = indexer;
    const tests = testsFor(indexer);
    const row = blank.slice();
    const values: Untyped[] = [];
    for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) {
      const id = hits[hit];
      const wanted = id < inputs.length;
      if (id < 0) continue;
      if (wanted && inputs[id].slot < 0) continue;
      const start = hits[hit + 2] + 1;
      const end = hits[hit + 3];
      let value: Json | null = null;
      const isToken = wanted ? tests.inputs[id] : tests.other(others[id - inputs.length]);
      if (bytes[start] !== LETTER_N && !isToken?.(bytes, start, end)) {
        const source = detachedSlice(text, start - first, end - first) ?? decodeLosslessly(bytes, start, end);
        // A table's cell has no use for the indentation of a nested value.
        value = new Json(plan.open || indexer.breaks === 0 ? source : oneLine(source));
      }
      if (wanted) row[inputs[id].slot] = value;
      else values[id - inputs.length] = value;
    }
    if (plan.rest >= 0) row[plan.rest] = { names: others, values, initial: values.slice() };
    return row;
  }

  /** Adds the last object's hits to those of the block, and gives their new count. */
  function keepHits(count: number): number {
    const { hits, firstHit, lastHit } = indexer;
    const words = (kept = withRoom(kept, count + lastHit - firstHit));
    let at = count;
    for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) {
      words[at++] = hits[hit];
      for (let word = 1; word < HIT_SIZE; word++) words[at++] = hits[hit + word] - first;
    }
    return at;
  }

  function decode(block: Block): RowBatch<JsonBlockInfo> {
    const text = isAscii(block.bytes) ? asBuffer(block.bytes).toString("latin1") : undefined;
    const batch = createBatch([], undefined);
    const records = new Records(indexer, rules, block.bytes);
    let [size, hitCount, repeats] = [0, 0, 0];
    for (let index = 0; records.next(); index++) {
      if (records.error) reject(batch, index, records.error);
      else {
        batch.rows.push(readRow(records.bytes, text));
        repeats += indexer.repeats;
        if (plan.open) hitCount = keepHits(hitCount);
      }
      table = withRoom(table, size + RECORD_SIZE);
      table[size++] = records.from - first;
      table[size++] = records.start - first;
      table[size++] = records.end - first;
      table[size++] = records.to - first;
      table[size++] = records.line;
      table[size++] = hitCount;
    }
    const origin = {
      lines: records.lines,
      noteCounts: noteCountsOf(batch.rows.length - batch.faults.length, repeats, indexer.takeWatched()),
      bytes: new Uint8Array(block.bytes),
      records: table.slice(0, size),
      hits: kept.slice(0, hitCount),
    };
    return { ...batch, origin };
  }

  return {
    decode,
    lineOf: ({ records }, index) => records[index * RECORD_SIZE + 4],
    textOf: (origin, index) => recordText(origin.bytes, extentOf(origin, index), readSpec.framing),
  };
}
