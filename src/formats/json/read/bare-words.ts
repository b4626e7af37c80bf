// `--null NaN`, `Infinity` and `-Infinity`. The words become `null` as the bytes are read, so that all else sees only valid JSON.
import { INPUT, SLACK } from "../../../kernel/assembly/layout.js";
import { kernelModule } from "../../../kernel/kernel.js";
import { BARE_WORDS } from "../../../types/untyped/null-tokens.js";
import { asBuffer, type ByteSource } from "../../feed.js";
import type { FormatOptions } from "../../format.js";
import { BACKSLASH, LF, QUOTE, SPACE } from "../bytes.js";
import { type JsonKernel, jsonSpans } from "../kernel.js";

const NULL = Buffer.from("null");
const LONGEST_WORD = "-Infinity".length;
/** The room for the letter that "null" has more than "NaN,". */
const GROWTH = 5 / 4;
const LEAST_READ = 1 << 12;

/** Takes text that starts outside a string. Its result is good until the next call. */
type Replacer = (text: Buffer, words: readonly string[]) => { bytes: Uint8Array; endsInString: boolean };

const isBoundary = (byte: number | undefined, marks: string): boolean =>
  byte === undefined || byte <= SPACE || marks.includes(String.fromCharCode(byte));

const replaceInScript: Replacer = (text, words) => {
  const pieces: Uint8Array[] = [];
  let [copied, inString, escaped] = [0, false, false];
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte === LF) inString = false;
    else if (byte === QUOTE && !escaped) inString = !inString;
    escaped = byte === BACKSLASH && !escaped;
    if (inString) continue;
    for (const word of words) {
      const end = at + word.length;
      if (byte !== word.charCodeAt(0) || text.toString("latin1", at, end) !== word) continue;
      if (!isBoundary(text[at - 1], ",:[{") || !isBoundary(text[end], ",:]}")) continue;
      pieces.push(text.subarray(copied, at), NULL);
      copied = end;
    }
  }
  return { bytes: Buffer.concat([...pieces, text.subarray(copied)]), endsInString: inString };
};

function kernelReplacer(): Replacer {
  const spans = jsonSpans();
  return (text, words) => {
    const first = INPUT + SLACK;
    const limit = first + text.length;
    const out = limit + SLACK;
    spans.reserve(Math.ceil(text.length * (1 + GROWTH)) + 4 * SLACK);
    spans.bytes.set(text, first);
    spans.bytes.fill(0, limit, out);
    const bits = words.reduce((sum, word) => sum | (1 << BARE_WORDS.indexOf(word)), 0);
    const end = (spans.kernel as JsonKernel).replaceBareWords(first, limit, out, bits) >>> 0;
    return { bytes: spans.bytes.subarray(out, end), endsInString: spans.bytes[limit] === 1 };
  };
}

let sharedReplacer: Replacer | undefined;

/** How many of the last bytes cannot be judged without those that follow: a word's start, or a lone backslash. */
function undecided(text: Buffer): number {
  let at = text.length;
  while (text[at - 1] === BACKSLASH) at--;
  if (at < text.length) return (text.length - at) % 2;
  return /[A-Za-z-]*$/.exec(text.toString("latin1", Math.max(0, at - LONGEST_WORD)))?.[0].length ?? 0;
}

/** A source with `null` in place of these words, wherever one stands outside a string. */
export class BareWordSource implements ByteSource {
  /** Whether any word has been replaced. */
  hasReplaced = false;
  private readonly replace: Replacer;
  private memory = Buffer.alloc(0);
  /** One byte that stands for all that has been passed on, and then the undecided bytes. */
  private carried = Buffer.of(SPACE);
  /** What did not fit in the last read. */
  private ready: Uint8Array = new Uint8Array(0);
  private ended = false;

  constructor(
    private readonly source: ByteSource,
    private readonly words: readonly string[],
    engine: FormatOptions["engine"],
  ) {
    this.replace =
      engine === "reference" || !kernelModule("json")
        ? replaceInScript
        : (sharedReplacer ??= kernelReplacer());
  }

  async read(target: Uint8Array): Promise<number> {
    let bytes = this.ready;
    while (bytes.length === 0 && !this.ended) {
      const size = Math.max(LEAST_READ, Math.floor(target.length / GROWTH));
      if (this.memory.length < size) this.memory = Buffer.allocUnsafeSlow(size);
      const kept = this.carried.copy(this.memory);
      const count = await this.source.read(this.memory.subarray(kept, size));
      this.ended = count === 0;
      bytes = this.replaced(this.memory.subarray(0, kept + count));
    }
    target.set(bytes.subarray(0, target.length));
    this.ready = bytes.slice(target.length);
    return Math.min(bytes.length, target.length);
  }

  close(): Promise<void> {
    return this.source.close();
  }

  private replaced(all: Buffer): Uint8Array {
    const end = this.ended ? all.length : Math.max(1, all.length - undecided(all));
    const text = all.subarray(0, end);
    const { bytes, endsInString } = this.replace(text, this.words);
    const summary = endsInString ? QUOTE : isBoundary(text[end - 1], ",:[{") ? SPACE : "0".charCodeAt(0);
    this.carried = Buffer.concat([Buffer.of(summary), all.subarray(end)]);
    this.hasReplaced ||= !asBuffer(bytes).equals(text);
    return new Uint8Array(bytes.buffer, bytes.byteOffset + 1, bytes.length - 1);
  }
}
