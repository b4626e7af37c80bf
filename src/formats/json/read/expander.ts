import { withRoom } from "../../../core/arrays.js";
import type { Expansion } from "../../../fills/batch/expansion.js";
import type { Conversion, Expander } from "../../format.js";
import { TextExpansion } from "../../text-expansion.js";
import { COMMA, countLines, LF, OPEN_OBJECT, skipSpaceBack, terminated } from "../bytes.js";
import type { JsonReadSpec } from "../framing.js";
import { bestIndexer } from "./scanning/kernel-indexer.js";
import { Records, rulesOf } from "./records.js";
import { MEMBER_SIZE, Scanner } from "./scanning/scanner.js";

const NULL = /* @__PURE__ */ new TextEncoder().encode("null");

/** A blank record is laid out as the record that it stands before, with the same keys, and null for each value. */
export function jsonExpander(conversion: Omit<Conversion<JsonReadSpec>, "writeSpec">): Expander {
  const { framing } = conversion.readSpec;
  const rules = rulesOf(conversion);
  const indexer = bestIndexer({ names: [], all: false, multiline: framing !== "lines" });
  const { first } = indexer;
  const scanner = new Scanner(true);
  const text = new TextExpansion();
  let blank = new Uint8Array(0);
  /** For each of the block's records: where it starts with what leads up to it, where it ends with what follows, and its line. */
  let [starts, ends, lines] = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];

  /** `bytes` are the indexer's. */
  function blankFor(bytes: Buffer, record: number): Uint8Array {
    let from = first + starts[record];
    const start = bytes.indexOf(OPEN_OBJECT, from);
    const end = scanner.scan(bytes, start);
    const { members, size } = scanner;
    const to = first + ends[record];
    const out = (blank = withRoom(blank, to - from + (size / MEMBER_SIZE) * NULL.length + 1));
    let length = 0;
    // The parts are too short to be worth a view each.
    const add = (source: Uint8Array, start: number, end: number): void => {
      for (let at = start; at < end; at++) out[length++] = source[at];
    };
    for (let member = 0; member < size; member += MEMBER_SIZE) {
      add(bytes, from, members[member + 2]);
      add(NULL, 0, NULL.length);
      from = members[member + 3];
    }
    const hasLineEnd = framing !== "array" && bytes[to - 1] === LF;
    add(bytes, from, hasLineEnd ? to : end);
    if (framing !== "array" && !hasLineEnd) out[length++] = LF;
    return out.subarray(0, length);
  }

  /** An array's first element has no comma before it, and needs one once it follows another. */
  function commaFor(block: Uint8Array, { records, passed }: Expansion): Uint8Array {
    const follows = records[0] === ~0 || (records[0] === 0 && passed > 0);
    if (framing !== "array" || !follows || block[0] !== OPEN_OBJECT) return new Uint8Array(0);
    const closing = scanner.scan(terminated(block), 0) - 1;
    return Uint8Array.of(COMMA, ...block.subarray(skipSpaceBack(block, closing), closing));
  }

  return (block, expansion) => {
    const comma = commaFor(block.bytes, expansion);
    const bytes = comma.length > 0 ? Buffer.concat([comma, block.bytes]) : block.bytes;
    const records = new Records(indexer, rules, bytes);
    for (let record = 0; records.next(); record++) {
      if (record === starts.length)
        [starts, ends, lines] = [starts, ends, lines].map((list) => withRoom(list, record + 1));
      starts[record] = records.from - first;
      ends[record] = records.to - first;
      lines[record] = records.line;
    }
    return {
      bytes: text.expand(bytes, expansion, starts, (record) => blankFor(records.bytes, record)),
      lineOf: (record) => lines[record] - countLines(comma, 0, comma.length),
    };
  };
}
