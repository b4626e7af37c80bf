import { dataError } from "../../core/errors.js";
import type { ByteSource } from "../../formats/feed.js";
import { INPUT, INPUT_SIZE, LEAD, OUTPUT } from "./assembly/layout.js";
import { type CodePage, loadCodePage, MAX_CHARACTER_SIZE } from "./code-page.js";
import { Converter } from "./converter.js";
import { type Spelling, unitsOf } from "./encoding.js";

/** Reads grow from this size, so that a look at the header decodes little. */
const FIRST_READ = 1 << 16;

/** Converts the input as far as `end`. It stops at a character that is cut short, or that is `invalid`. */
type Decoder = (end: number) => { readonly at: number; readonly out: number; readonly invalid: boolean };

function unitDecoder(converter: Converter, width: number, isBig: boolean): Decoder {
  return (end) => {
    const at = converter.kernel.decodeUnits(INPUT, end, OUTPUT, width, isBig);
    return { at, out: converter.outputEnd, invalid: end - at >= MAX_CHARACTER_SIZE };
  };
}

function codePageDecoder(converter: Converter, page: CodePage, spellings: Spelling[]): Decoder {
  const { bytes, kernel, table } = converter;
  /** The UTF-8 of each character so far, for those that are too long for the kernel's table. */
  const known = new Map<number, Buffer>();
  const keyOf = (at: number, size: number): number =>
    bytes.readUIntBE(at, size) * MAX_CHARACTER_SIZE + size - 1;

  /** The size of the character at `at`, which is then among those known. Otherwise as `CodePage.decode`. */
  function sizeAt(at: number, end: number): number | null | undefined {
    for (let size = 1; size <= Math.min(end - at, MAX_CHARACTER_SIZE); size++)
      if (known.has(keyOf(at, size))) return size;
    const found = page.decode(bytes.subarray(at, end));
    if (!found) return found;
    const { text, size } = found;
    const utf8 = Buffer.from(text);
    known.set(keyOf(at, size), utf8);
    converter.learn(bytes.readUIntBE(at, size), utf8);
    if (size === 2) table[bytes[at]] = LEAD;
    spellings.push({ text, bytes: Buffer.from(bytes.subarray(at, at + size)) });
    return size;
  }

  return (end) => {
    for (let [at, out] = [INPUT, OUTPUT]; ;) {
      at = kernel.decodeBytes(at, end, out, page.keepsAscii);
      out = converter.outputEnd;
      const size = sizeAt(at, end);
      if (!size) return { at, out, invalid: size === null };
      out += (known.get(keyOf(at, size)) as Buffer).copy(bytes, out);
      at += size;
    }
  };
}

/**
 * The source in UTF-8. A chunk is good until the next is asked for, and everything before a fault comes first.
 * Each different character of a code page is added to `spellings`.
 */
export async function* decode(
  source: ByteSource,
  name: string,
  file: string,
  spellings: Spelling[],
): AsyncGenerator<Uint8Array> {
  const units = unitsOf(name);
  const converter = Converter.take();
  const { bytes } = converter;
  // A chunk becomes a block, so it should be about as large as one.
  const maxRead = units ? INPUT_SIZE : INPUT_SIZE / 2;
  try {
    const convert = units
      ? unitDecoder(converter, units.width, units.isBig)
      : codePageDecoder(converter, await loadCodePage(name), spellings);
    for (let [kept, total] = [0, 0]; ;) {
      const count = await source.read(
        bytes.subarray(INPUT + kept, INPUT + Math.min(FIRST_READ + total, maxRead)),
      );
      const end = INPUT + kept + count;
      const { at, out, invalid } = convert(end);
      if (out > OUTPUT) yield converter.outputUntil(out);
      if (invalid || (count === 0 && at < end)) throw undecodable(bytes.subarray(at, end), name, file);
      if (count === 0) return;
      kept = bytes.copy(bytes, INPUT, at, end);
      total += count;
    }
  } finally {
    converter.release();
  }
}

function undecodable(bytes: Buffer, name: string, file: string): Error {
  const hex = bytes
    .toString("hex", 0, 2)
    .toUpperCase()
    .replace(/..(?=.)/, "$& ");
  return dataError("UNDECODABLE_TEXT", `The bytes at ${hex} are no ${name} character.`, {
    file,
    hint: "Name the file's real encoding with --encoding. --encoding latin1 carries any bytes unchanged.",
  });
}
