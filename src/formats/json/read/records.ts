import { isUtf8 } from "node:buffer";
import type { NullfixError } from "../../../core/errors.js";
import { decodeLosslessly } from "../../../kernel/lossless.js";
import { watchedKeys } from "../../../plan/logical/warnings/key-checks.js";
import { asBuffer, recordTooLarge } from "../../feed.js";
import { foreignText, isAscii, mixedEncodingError } from "../../foreign-text.js";
import type { Conversion } from "../../format.js";
import { CLOSE_ARRAY, COMMA, countLines, CR, isBlank, LF, OPEN_OBJECT } from "../bytes.js";
import type { Framing, JsonReadSpec } from "../framing.js";
import type { Indexer, Interest } from "./scanning/indexer.js";
import { describeDamage } from "./scanning/malformed.js";
import type { Expected } from "./scanning/scanner.js";
import { Walker } from "./scanning/walker.js";

/** Where a record lies. */
export interface Extent {
  /** The object, or the whole text of a broken record. */
  readonly start: number;
  readonly end: number;
  /** What goes when the record is dropped: its lines, or in an array the object and the gap before it. */
  readonly from: number;
  readonly to: number;
}

export interface Rules {
  readonly framing: Framing;
  readonly maxRecordSize: number;
  /** Text of the program that could be neither matched nor written in a record that is not UTF-8. */
  readonly foreign?: string;
}

export function rulesOf(conversion: Omit<Conversion<JsonReadSpec>, "writeSpec">): Rules {
  const { plan, options, readSpec } = conversion;
  const keys = plan.open ? plan.inputs.map(({ name }) => name) : [];
  const foreign = foreignText(conversion) ?? keys.find((name) => !isAscii(name));
  return { framing: readSpec.framing, maxRecordSize: options.maxRecordSize, foreign };
}

export const interestOf = ({ plan, readSpec }: Omit<Conversion<JsonReadSpec>, "writeSpec">): Interest => ({
  names: plan.inputs.map(({ name }) => name),
  all: plan.rest >= 0,
  isWatched: watchedKeys(plan),
  knowsEveryKey: !plan.hasOtherKeys,
  multiline: readSpec.framing !== "lines",
});

/** Steps through the records of a block. */
export class Records implements Extent {
  start = 0;
  end = 0;
  from = 0;
  to: number;
  /** How many line feeds come before the record. */
  line = 0;
  /** How many have been passed. */
  lines = 0;
  error: NullfixError | undefined;
  /** The indexer's memory, which all positions refer to, and where the block ends in it. */
  readonly bytes: Buffer;
  readonly limit: number;
  private readonly framing: Framing;
  private readonly inArray: boolean;
  private readonly maxRecordSize: number;
  private readonly foreign: string | undefined;

  constructor(
    private readonly indexer: Indexer,
    { framing, maxRecordSize, foreign }: Rules,
    block: Uint8Array,
  ) {
    this.bytes = indexer.load(block);
    this.to = indexer.first;
    this.limit = indexer.first + block.length;
    this.framing = framing;
    this.inArray = framing === "array";
    this.maxRecordSize = maxRecordSize;
    this.foreign = foreign === undefined || isUtf8(block) ? undefined : foreign;
  }

  next(): boolean {
    const { bytes, inArray, indexer } = this;
    let at = (this.from = this.to);
    for (let byte; (byte = bytes[at]) !== OPEN_OBJECT; at++) {
      if (byte === LF) {
        this.lines++;
        if (!inArray) this.from = at + 1;
      } else if (!isBlank(byte) && !(inArray && (byte === COMMA || byte === CLOSE_ARRAY))) break;
    }
    if (at === this.limit) return false;
    this.start = at;
    this.line = this.lines;
    this.error = undefined;

    at = this.end = indexer.scan(bytes, at);
    if (at < 0) return this.reject(indexer.expected, indexer.stoppedAt);
    if (!inArray) {
      while (isBlank(bytes[at])) at++;
      if (bytes[at] === LF) {
        at++;
        this.lines++;
      } else if (at < this.limit && (this.framing === "lines" || bytes[at] !== OPEN_OBJECT)) {
        return this.reject("line end", at);
      }
    }
    this.to = at;
    this.lines += indexer.breaks;
    if (this.end - this.start > this.maxRecordSize) this.error = recordTooLarge(this.maxRecordSize);
    else if (this.foreign !== undefined && !isUtf8(bytes.subarray(this.start, this.end))) {
      this.error = mixedEncodingError(this.foreign);
    }
    return true;
  }

  /** Finds the end of a broken record as the cutter did. */
  private reject(expected: Expected, at: number): true {
    const { bytes, framing, start, limit } = this;
    const found =
      framing === "lines"
        ? bytes.subarray(0, limit).indexOf(LF, start) + 1
        : new Walker(framing).walk(bytes, start, limit);
    this.to = found > 0 ? found : limit;
    this.end = withoutLineEnd(bytes, this.to);
    this.lines += countLines(bytes, start, this.to);
    this.error = describeDamage({ bytes, start, end: this.end, at, expected, framing });
    return true;
  }
}

/** The record as it was written, without its line end. */
export function recordText(bytes: Uint8Array, { from, start, end, to }: Extent, framing: Framing): string {
  const own = asBuffer(bytes);
  return framing === "array"
    ? decodeLosslessly(own, start, end)
    : decodeLosslessly(own, from, withoutLineEnd(own, to));
}

function withoutLineEnd(bytes: Uint8Array, end: number): number {
  if (bytes[end - 1] !== LF) return end;
  return bytes[end - 2] === CR ? end - 2 : end - 1;
}
