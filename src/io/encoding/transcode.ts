import { isUtf8 } from "node:buffer";
import { asBuffer, type ByteSource } from "../../formats/feed.js";
import { dataError, quoteForMessage } from "../../core/errors.js";
import type { ByteSink } from "../write/sink.js";
import { SingleBytes } from "./single-bytes.js";

const READ_SIZE = 1 << 18;
const NOTHING: Buffer = Buffer.alloc(0);

/** Lenient in both directions: what was lost is found by going there and back. */
interface Codec {
  /** Leaves out a last character that is cut short. */
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
  /** Matches what the decoder gives for bytes that mean nothing, where that can survive the way back. */
  readonly invalid: RegExp;
}

async function loadCodec(name: string): Promise<Codec> {
  const { default: iconv } = await import("iconv-lite");
  const unicode = /^(utf-|gb-?18030)/i.test(name);
  return {
    // A fresh decoder each time: one that resumes within a Big5 character can overrun its own buffer.
    decode(bytes) {
      const text = iconv.getDecoder(name as "utf8", { stripBOM: false }).write(bytes);
      return /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(0, -1) : text;
    },
    encode: (text) => iconv.encode(text, name, { addBOM: false }),
    // With the `u` flag a pair is one character, so the range matches only a surrogate that stands alone.
    invalid: unicode ? /[\ud800-\udfff]/u : /\ufffd/,
  };
}

const singleBytesOf = (codec: Codec): SingleBytes =>
  new SingleBytes((byte) => {
    const text = codec.decode(Buffer.of(byte));
    return !codec.invalid.test(text) && codec.encode(text).equals(Buffer.of(byte)) ? text : undefined;
  });

function commonLength(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The source in UTF-8. Everything before a fault is yielded first. */
export async function* decode(source: ByteSource, name: string, file: string): AsyncGenerator<Uint8Array> {
  const codec = await loadCodec(name);
  const singles = singleBytesOf(codec);
  const memory = Buffer.allocUnsafeSlow(READ_SIZE);
  let pending = NOTHING;
  for (let count; (count = await source.read(memory)) > 0;) {
    const simple = pending.length === 0 && singles.toUtf8(memory.subarray(0, count));
    if (simple) {
      yield simple;
      continue;
    }
    const bytes = Buffer.concat([pending, memory.subarray(0, count)]);
    const decoded = codec.decode(bytes);
    const invalid = decoded.search(codec.invalid);
    const text = invalid < 0 ? decoded : decoded.slice(0, invalid);
    const back = codec.encode(text);
    if (!back.equals(bytes.subarray(0, back.length))) {
      const start = codec.decode(bytes.subarray(0, commonLength(back, bytes)));
      const good = text.slice(0, commonLength(start, text));
      yield Buffer.from(good);
      const ambiguous = text[good.length] !== "\ufffd";
      throw undecodable(bytes.subarray(codec.encode(good).length), name, file, ambiguous);
    }
    yield Buffer.from(text);
    pending = bytes.subarray(back.length);
    if (invalid >= 0) break;
  }
  if (pending.length > 0) throw undecodable(pending, name, file, false);
}

function undecodable(bytes: Buffer, name: string, file: string, ambiguous: boolean): Error {
  const hex = bytes
    .toString("hex", 0, 2)
    .toUpperCase()
    .replace(/..(?=.)/, "$& ");
  const fault = ambiguous ? `a character that ${name} would write back differently` : `no ${name} character`;
  return dataError("UNDECODABLE_TEXT", `The bytes at ${hex} are ${fault}.`, {
    file,
    hint: "Name the file's real encoding with --encoding. --encoding latin1 carries any bytes unchanged.",
  });
}

/** Takes UTF-8 and writes it in another encoding. The lines before a fault are written first. */
export async function encodingSink(sink: ByteSink, name: string): Promise<ByteSink> {
  const codec = await loadCodec(name);
  const singles = singleBytesOf(codec);
  const writeLines = (text: string): Promise<void> =>
    sink.write(codec.encode(text.slice(0, Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1)));
  let pending = NOTHING;
  return {
    async write(chunk) {
      const all = pending.length > 0 ? Buffer.concat([pending, chunk]) : asBuffer(chunk);
      const bytes = all.subarray(0, wholeCharacters(all));
      pending = Buffer.from(all.subarray(bytes.length));
      if (!isUtf8(bytes)) {
        await writeLines(bytes.toString("utf8", 0, commonLength(bytes, Buffer.from(bytes.toString()))));
        throw notUtf8(name);
      }
      const simple = singles.fromUtf8(bytes);
      if (simple) return sink.write(simple);
      const text = bytes.toString();
      const encoded = codec.encode(text);
      const back = codec.decode(encoded);
      const invalid = text.search(codec.invalid);
      if (back === text && invalid < 0) return sink.write(encoded);
      const at = Math.min(commonLength(text, back), invalid < 0 ? Infinity : invalid);
      await writeLines(text.slice(0, at));
      throw unencodable(text, at, name);
    },
    async commit() {
      if (pending.length === 0) return sink.commit();
      await sink.abort();
      throw notUtf8(name);
    },
    abort: () => sink.abort(),
  };
}

/** The length of the bytes without a last character that is cut short. */
function wholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

const notUtf8 = (name: string): Error =>
  dataError(
    "UNDECODABLE_TEXT",
    `The input has bytes that are not UTF-8, so it cannot be written as ${name}.`,
    {
      hint: "Name the input's encoding, as in --encoding windows-1252.",
    },
  );

function unencodable(text: string, at: number, name: string): Error {
  const point = text.codePointAt(at) ?? 0;
  const character = `${quoteForMessage(String.fromCodePoint(point))} (U+${point.toString(16).toUpperCase().padStart(4, "0")})`;
  const [line] = text.slice(text.lastIndexOf("\n", at) + 1).split(/[\r\n]/, 1);
  return dataError(
    "UNENCODABLE_TEXT",
    `${name} has no ${character}, which is needed for ${quoteForMessage(line)}.`,
    {
      hint: "Choose an encoding that has it, such as --out-encoding utf-8.",
    },
  );
}
