import { quoteForMessage, type NullfixError } from "../../../../core/errors.js";
import { INPUT, SLACK } from "../../../../kernel/assembly/layout.js";
import type { Cutter } from "../../../feed.js";
import type { SpanMemory } from "../../../../kernel/span-memory.js";
import { CLOSE_ARRAY, COMMA, LF, OPEN_OBJECT, skipSpace, skipSpaceBack } from "../../bytes.js";
import { type JsonKernel, jsonSpans } from "../../kernel.js";
import { excerpt, malformed } from "./malformed.js";
import { Walker } from "./walker.js";

/** Below this many bytes the walker is quicker than a copy to the kernel. */
const WORTH_LEAPING = 1 << 12;

let spans: SpanMemory<JsonKernel> | undefined;

/** From the start of a record, passes over those that are plainly whole. Gives the start of the one after them. */
function leap(bytes: Buffer, start: number, inArray: boolean): number {
  const size = bytes.length - start;
  if (size < WORTH_LEAPING || bytes[start] !== OPEN_OBJECT) return start;
  const { kernel } = (spans ??= jsonSpans());
  if (!kernel) return start;
  spans.reserve(size + SLACK);
  bytes.copy(spans.bytes, INPUT, start);
  spans.bytes.fill(0, INPUT + size, INPUT + size + SLACK);
  return start + kernel.lastStart(INPUT, INPUT + size, inArray) - INPUT;
}

// A cutter is shown the same bytes again with more after them. Each of these remembers how far it has looked,
// so that a long record that arrives in small pieces still takes linear time.

export function lineCutter(): Cutter {
  let seen = 0;
  return (bytes) => {
    const last = bytes.subarray(seen).lastIndexOf(LF);
    const whole = last < 0 ? 0 : seen + last + 1;
    seen = bytes.length - whole;
    return whole;
  };
}

export function prettyCutter(): Cutter {
  const walker = new Walker("pretty");
  let seen = 0;
  return (bytes) => {
    let whole = 0;
    for (let at = seen; (at = walker.walk(bytes, at, bytes.length)) >= 0; whole = at) {
      const next = whole === 0 ? leap(bytes, at, false) : at;
      if (next === at) continue;
      // The cut comes after the last line end between two records, or right before the second if there is none.
      const lineStart = bytes.lastIndexOf(LF, next) + 1;
      at = lineStart > skipSpaceBack(bytes, next) ? lineStart : next;
    }
    seen = bytes.length - whole;
    return whole;
  };
}

type Place = "start" | "inside" | "after element" | "after comma" | "closed";

const MEND = "Mend the array: where its next record starts cannot be told, so this cannot be skipped.";

/**
 * Cuts an array, from its first element on, right after an element. It alone checks what stands between the
 * elements, because no block can tell by itself whether it should start with a comma.
 */
export class ArrayCutter {
  /** A fault in the array itself. The last cut was made where it lies. */
  fault: NullfixError | undefined;
  /** For an array that is `nested`: where its elements and its "]" end in the last bytes, once it has closed. */
  ends?: { readonly elements: number; readonly array: number };
  private place: Place = "start";
  private seen = 0;
  private readonly walker = new Walker("array");

  /** What follows a `nested` array is the caller's to check, so the cut that closes one takes all the bytes. */
  constructor(private readonly nested: boolean) {}

  get closed(): boolean {
    return this.place === "closed";
  }

  cut(bytes: Buffer): number {
    let whole = 0;
    for (let at = this.seen, leapt = false; at < bytes.length;) {
      if (this.place === "inside") {
        if ((at = this.walker.walk(bytes, at, bytes.length)) < 0) break;
        whole = at;
        this.place = "after element";
      }
      if ((at = skipSpace(bytes, at)) === bytes.length) break;
      const next = this.follow(bytes[at]);
      if (next === undefined) {
        this.fault = this.describe(quoteForMessage(excerpt(bytes, at, at + 1)));
        return at;
      }
      this.place = next;
      if (next === "closed" && this.nested) {
        this.ends = { elements: whole, array: at + 1 };
        return bytes.length;
      }
      if (next !== "inside") at++;
      else if (!leapt) {
        const start = leap(bytes, at, true);
        if (start > at) whole = skipSpaceBack(bytes, skipSpaceBack(bytes, start) - 1);
        at = start;
        leapt = true;
      }
    }
    this.seen = bytes.length - whole;
    return whole;
  }

  private follow(byte: number): Place | undefined {
    const { place } = this;
    if (place === "closed") return undefined;
    if (byte === CLOSE_ARRAY) return place === "after comma" ? undefined : "closed";
    if (byte === COMMA) return place === "after element" ? "after comma" : undefined;
    return place === "after element" ? undefined : "inside";
  }

  private describe(found: string): NullfixError {
    if (this.closed) {
      const hint =
        "An input holds one array. Put each in a file of its own. jq -c '.[]' joins them too, but may round long numbers.";
      return malformed(`The array has ended, but ${found} follows it.`, hint);
    }
    if (this.place === "after comma" && found === quoteForMessage("]")) {
      return malformed('The array is not valid JSON: a comma stands before its "]".', "Take the comma out.");
    }
    const wanted = this.place === "after element" ? 'a comma or "]"' : "a record";
    return malformed(`The array is not valid JSON: expected ${wanted}, but found ${found}.`, MEND);
  }
}

export const unclosedArray = (): NullfixError =>
  malformed(
    'The input ends before the "]" that closes its array.',
    "It may have been cut short, or a bracket or quote in its last record never closes.",
  );
