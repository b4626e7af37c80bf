import { Feed, recordTooLarge } from "../../feed.js";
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
import type { JsonReader } from "../framing.js";
import { BareWordSource } from "./bare-words.js";
import { ArrayCutter, lineCutter, prettyCutter, unclosedArray } from "./scanning/cutters.js";
import { Envelope } from "./document/envelope.js";
import { noticeWrapped } from "./document/wrapped.js";
import { Scanner } from "./scanning/scanner.js";
import { Walker } from "./scanning/walker.js";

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

/** Reads the object at `start` into the feed's head, as far as the limit allows, and gives its end. */
async function firstRecordEnd(feed: Feed, start: number, limit: number): Promise<number> {
  const walker = new Walker("pretty");
  let end = -1;
  for (let seen = start; end < 0;) {
    end = walker.walk(feed.head, seen, Math.min(feed.head.length, start + limit));
    seen = feed.head.length;
    if (end < 0 && (seen >= start + limit || !(await feed.more()))) end = Math.min(seen, start + limit);
  }
  return skipSpaceBack(feed.head, end);
}

/** Whether the first record is pretty-printed, rather than a line that is whole or was cut short. */
function isPretty(record: Buffer): boolean {
  const second = record.indexOf(LF) + 1;
  if (second === 0) return false;
  const continued = ' \t"'.includes(String.fromCharCode(record[second]));
  return continued || new Scanner(true).scan(terminated(record), 0) >= 0;
}

/** The bytes decide, not the name: a `.json` file often holds JSON Lines. */
async function isArray({ feed, format }: Opening, start: number, limit: number): Promise<boolean> {
  if (feed.head[start] !== OPEN_ARRAY) return false;
  if (format === "json") return true;
  // Among JSON Lines, `[1, 2]` is one bad record, after which good ones may come.
  const element = await nextToken(feed, start + 1, limit);
  return feed.head[element] === OPEN_OBJECT;
}

/** The array whose "[" is at `start`. */
async function arrayReader(
  { feed, format }: Opening,
  start: number,
  limit: number,
  envelope?: Envelope,
): Promise<JsonReader> {
  const opening = Uint8Array.from(feed.take(await nextToken(feed, start + 1, limit)));
  let closing = NOTHING;
  async function* blocks(request: BlockRequest): AsyncGenerator<Block> {
    const cutter = new ArrayCutter(envelope !== undefined);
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
        if (cutter.ends) {
          const { elements, array } = cutter.ends;
          const rest = Buffer.from(block.bytes.subarray(array));
          closing = Uint8Array.from(block.bytes.subarray(elements, array));
          if (elements > 0) yield { bytes: block.bytes.subarray(0, elements) };
          return await envelope?.readAfter(rest);
        }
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
    envelope,
    blocks,
  };
}

/** Records that follow each other, from `start` on. */
async function sequenceReader(input: Opening, start: number, limit: number): Promise<JsonReader> {
  const { feed, format } = input;
  const empty = start === feed.head.length;
  const end = feed.head[start] === OPEN_OBJECT ? await firstRecordEnd(feed, start, limit) : start;
  const framing = isPretty(feed.head.subarray(start, end)) ? "pretty" : "lines";
  const watched = noticeWrapped(input, { end, isTooLong: skipSpace(feed.head, end) - start >= limit });
  return {
    readSpec: { format, framing },
    layout: empty ? undefined : { kind: "open" },
    firstLine: 1,
    recordSize: feed.bytesPer(OPEN_OBJECT),
    opening: NOTHING,
    closing: () => NOTHING,
    blocks: (request) =>
      watched(feed.blocks(request, framing === "lines" ? lineCutter() : prettyCutter(), limit)),
  };
}

async function openShape(
  input: Opening,
  { records, maxRecordSize: limit }: FormatOptions,
): Promise<JsonReader> {
  const { feed, spill } = input;
  const start = await nextToken(feed, 0, limit);
  if (records && start < feed.head.length) {
    const envelope = new Envelope(feed, records, spill);
    const lines = await envelope.readBefore();
    const reader = await arrayReader(input, 0, limit, envelope);
    return { ...reader, firstLine: reader.firstLine + lines };
  }
  return (await isArray(input, start, limit))
    ? arrayReader(input, start, limit)
    : sequenceReader(input, start, limit);
}

export async function openJson(input: Opening, options: FormatOptions): Promise<JsonReader> {
  const { skip, comment, bareNulls = [], engine } = options;
  if (skip > 0 || comment !== undefined)
    input.note("--skip and --comment are for CSV, and do nothing to JSON.");
  if (options.skipAfterHeader > 0 || options.footer > 0)
    input.note("--skip-after-header and --footer are for CSV, and do nothing to JSON.");
  if (bareNulls.length === 0) return openShape(input, options);
  const source = new BareWordSource(input.feed, bareNulls, engine);
  const reader = await openShape({ ...input, feed: new Feed(source) }, options);
  return { ...reader, hadBareWords: () => source.hasReplaced };
}
