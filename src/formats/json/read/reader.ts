import { type Feed, recordTooLarge } from "../../feed.js";
import type { Block, BlockRequest, FormatOptions, Opening } from "../../format.js";
import {
  countLines,
  LF,
  OPEN_ARRAY,
  OPEN_OBJECT,
  skipGap,
  skipSpace,
  skipSpaceBack,
  terminated,
} from "../bytes.js";
import type { Framing, JsonReader } from "../framing.js";
import { ArrayCutter, lineCutter, prettyCutter, unclosedArray } from "./cutters.js";
import { Scanner } from "./scanner.js";
import { Walker } from "./walker.js";

const NOTHING = new Uint8Array(0);

/** The position of the next byte that is not white space, which is the head's length if the input has none. */
async function nextToken(feed: Feed, from: number, limit: number): Promise<number> {
  let at = skipSpace(feed.head, from);
  while (at === feed.head.length && (await feed.more())) {
    if (at > limit) throw recordTooLarge(limit);
    at = skipSpace(feed.head, at);
  }
  return at;
}

/** Whether the first record is pretty-printed, rather than a line that is whole or was cut short. */
async function isPretty(feed: Feed, start: number, limit: number): Promise<boolean> {
  const walker = new Walker("pretty");
  let end = -1;
  for (let seen = start; end < 0;) {
    end = walker.walk(feed.head, seen, Math.min(feed.head.length, start + limit));
    seen = feed.head.length;
    if (end < 0 && (seen >= start + limit || !(await feed.more()))) end = Math.min(seen, start + limit);
  }
  const record = feed.head.subarray(start, skipSpaceBack(feed.head, end));
  const second = record.indexOf(LF) + 1;
  if (second === 0) return false;
  const continued = ' \t"'.includes(String.fromCharCode(record[second]));
  return continued || new Scanner(true).scan(terminated(record), 0) >= 0;
}

/** The bytes decide, not the name: a `.json` file often holds JSON Lines. */
async function detectShape({ feed, format }: Opening, start: number, limit: number): Promise<Framing> {
  const first = feed.head[start];
  if (first === OPEN_OBJECT) return (await isPretty(feed, start, limit)) ? "pretty" : "lines";
  if (first !== OPEN_ARRAY) return "lines";
  if (format === "json") return "array";
  // Among JSON Lines, `[1, 2]` is one bad record, after which good ones may come.
  const element = await nextToken(feed, start + 1, limit);
  return feed.head[element] === OPEN_OBJECT ? "array" : "lines";
}

function arrayReader({ feed, format }: Opening, opening: Uint8Array, limit: number): JsonReader {
  let closing = NOTHING;
  async function* blocks(request: BlockRequest): AsyncGenerator<Block> {
    const cutter = new ArrayCutter();
    /** The bytes that wait for the end of an element, when the last cut found none. */
    let waiting: Buffer | undefined;
    let isCut = false;
    const cut = (bytes: Buffer): number => {
      const whole = cutter.cut(bytes);
      if (cutter.fault && whole === 0) throw cutter.fault;
      waiting = whole === 0 ? bytes : undefined;
      isCut = whole > 0;
      return whole;
    };
    try {
      for await (const block of feed.blocks(request, cut, limit)) {
        if (!isCut && cutter.closed) closing = Uint8Array.from(block.bytes);
        else yield block;
        isCut = false;
        if (cutter.fault) throw cutter.fault;
      }
    } catch (error) {
      // An element that is too long is reported on its own line, so the gap before it must be counted.
      if (waiting && !cutter.fault) yield { bytes: waiting.subarray(0, skipGap(waiting)) };
      throw error;
    }
    if (!cutter.closed) throw unclosedArray();
  }
  return {
    readSpec: { format, framing: "array" },
    layout: { kind: "open" },
    firstLine: 1 + countLines(opening, 0, opening.length),
    recordSize: feed.bytesPer(OPEN_OBJECT),
    opening,
    closing: () => closing,
    blocks,
  };
}

export async function openJson(input: Opening, options: FormatOptions): Promise<JsonReader> {
  const { maxRecordSize, skip, comment } = options;
  if (skip > 0 || comment !== undefined)
    input.note("--skip and --comment are for CSV, and do nothing to JSON.");
  const { feed, format } = input;
  const start = await nextToken(feed, 0, maxRecordSize);
  const empty = start === feed.head.length;
  const framing = await detectShape(input, start, maxRecordSize);
  if (framing === "array") {
    const opening = feed.take(await nextToken(feed, start + 1, maxRecordSize));
    return arrayReader(input, Uint8Array.from(opening), maxRecordSize);
  }
  return {
    readSpec: { format, framing },
    layout: empty ? undefined : { kind: "open" },
    firstLine: 1,
    recordSize: feed.bytesPer(OPEN_OBJECT),
    opening: NOTHING,
    closing: () => NOTHING,
    blocks: (request) =>
      feed.blocks(request, framing === "lines" ? lineCutter() : prettyCutter(), maxRecordSize),
  };
}
