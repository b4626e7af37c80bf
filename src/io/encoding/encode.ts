import { isUtf8 } from "node:buffer";
import { dataError, quoteForMessage } from "../../core/errors.js";
import { asBuffer } from "../../formats/feed.js";
import { copyBytes } from "../../kernel/byte-list.js";
import type { ByteSink } from "../write/sink.js";
import { INPUT, INPUT_SIZE, OUTPUT } from "./assembly/layout.js";
import { type CodePage, loadCodePage } from "./code-page.js";
import { Converter } from "./converter.js";
import { type Spelling, unitsOf, wholeCharacters } from "./encoding.js";

/** The marks that Big5 has only as one character with the letter before them. */
const COMBINING = /^.[\u0304\u030c]/u;
const COMBINED = "Êê";

/** Converts the input, which is valid UTF-8, as far as `end`. It stops at a character that it has no bytes for. */
interface Encoder {
  convert(end: number): { readonly at: number; readonly out: number };
  /** Whether the inputs have more than one spelling of the character. */
  isAmbiguous?(text: string): boolean;
}

const unitEncoder = (converter: Converter, width: number, isBig: boolean): Encoder => ({
  convert: (end) => ({
    at: converter.kernel.encodeUnits(INPUT, end, OUTPUT, width, isBig),
    out: converter.outputEnd,
  }),
});

/** Some code pages have two spellings of a character. It is written as the inputs spell it, so that it keeps its bytes. */
function codePageEncoder(converter: Converter, page: CodePage, inputs: (readonly Spelling[])[]): Encoder {
  const { bytes, kernel, table } = converter;
  /** Null for a character that they spell in two ways. */
  const spelled = new Map<string, Buffer | null>();
  const usual = new Map<string, Buffer | undefined>();
  let taken = 0;

  /** An input has been read to its end before the next one is added, so only the last need stay. */
  function takeSpellings(): void {
    for (const [place, spellings] of inputs.entries()) {
      for (const { text, bytes: own } of spellings.slice(place === 0 ? taken : 0)) {
        const earlier = spelled.get(text);
        spelled.set(text, earlier === undefined || earlier?.equals(own) ? own : null);
        if (text.length === 1) table[text.charCodeAt(0)] = 0;
      }
    }
    inputs.splice(0, inputs.length - 1);
    taken = inputs[0]?.length ?? 0;
  }

  function bytesOf(text: string): Buffer | undefined {
    if (spelled.has(text)) return spelled.get(text) ?? undefined;
    if (!usual.has(text)) usual.set(text, page.encode(text));
    return usual.get(text);
  }

  return {
    isAmbiguous: (text) => spelled.get(text) === null,
    convert(end) {
      takeSpellings();
      for (let [at, out] = [INPUT, OUTPUT]; ;) {
        at = kernel.encodeBytes(at, end, out, page.keepsAscii);
        out = converter.outputEnd;
        if (at === end) return { at, out };
        const ahead = bytes.toString("utf8", at, Math.min(at + 4, end));
        const [first] = ahead;
        const combines = COMBINED.includes(first) && bytesOf(`${first}\u0304`)?.length === 2;
        const text = (combines && COMBINING.exec(ahead)?.[0]) || first;
        const own = bytesOf(text);
        if (!own) return { at, out };
        if (!combines) converter.learn(text.codePointAt(0) as number, own);
        at += Buffer.byteLength(text);
        out += own.copy(bytes, out);
      }
    },
  };
}

/** Where the line starts in which `at` lies. */
const lineStart = (bytes: Buffer, at: number): number =>
  at === 0 ? 0 : Math.max(bytes.lastIndexOf("\n", at - 1), bytes.lastIndexOf("\r", at - 1)) + 1;

function validLength(bytes: Buffer): number {
  const back = Buffer.from(bytes.toString());
  return bytes.findIndex((byte, at) => byte !== back[at]) >>> 0;
}

/**
 * Takes UTF-8 and writes it in another encoding. The lines before a fault are written first. `inputs` has the
 * spellings of each input whose bytes the output keeps, which grow as it is read. The sink takes them out.
 */
export async function encodingSink(
  sink: ByteSink,
  name: string,
  inputs: (readonly Spelling[])[] = [],
): Promise<ByteSink> {
  const units = unitsOf(name);
  const converter = Converter.take();
  const encoder = units
    ? unitEncoder(converter, units.width, units.isBig)
    : codePageEncoder(converter, await loadCodePage(name), inputs);
  let pending: Buffer = Buffer.alloc(0);

  async function writePart(part: Buffer): Promise<void> {
    copyBytes(part, converter.bytes, INPUT);
    const valid = isUtf8(part) ? part.length : lineStart(part, Math.min(validLength(part), part.length));
    const { at, out } = encoder.convert(INPUT + valid);
    if (at === INPUT + valid) {
      await sink.write(converter.outputUntil(out));
      if (valid < part.length) throw notUtf8(name);
      return;
    }
    const start = lineStart(part, at - INPUT);
    await sink.write(converter.outputUntil(encoder.convert(INPUT + start).out));
    const [character] = part.toString("utf8", at - INPUT, at - INPUT + 4);
    const [line] = part.toString("utf8", start).split(/[\r\n]/, 1);
    throw unencodable(character, line, name, encoder.isAmbiguous?.(character) ?? false);
  }

  return {
    async write(chunk) {
      let rest = pending.length > 0 ? Buffer.concat([pending, chunk]) : asBuffer(chunk);
      for (let size; (size = nextPartSize(rest)) > 0; rest = rest.subarray(size))
        await writePart(rest.subarray(0, size));
      pending = Buffer.from(rest);
    },
    async commit() {
      converter.release();
      if (pending.length === 0) return sink.commit();
      await sink.abort();
      throw notUtf8(name);
    },
    abort: () => sink.abort(),
  };
}

/** As much as the converter holds: whole lines if there is more, and in any case whole characters. */
const nextPartSize = (bytes: Buffer): number =>
  (bytes.length > INPUT_SIZE && lineStart(bytes, INPUT_SIZE)) ||
  wholeCharacters(bytes.subarray(0, INPUT_SIZE));

const notUtf8 = (name: string): Error =>
  dataError(
    "UNDECODABLE_TEXT",
    `The input has bytes that are not UTF-8, so it cannot be written as ${name}.`,
    {
      hint: "Name the input's encoding, as in --encoding windows-1252.",
    },
  );

function unencodable(text: string, line: string, name: string, isAmbiguous: boolean): Error {
  const point = text.codePointAt(0) ?? 0;
  const character = `${quoteForMessage(text)} (U+${point.toString(16).toUpperCase().padStart(4, "0")})`;
  if (isAmbiguous) {
    return dataError(
      "UNDECODABLE_TEXT",
      `The input spells ${character} in two ways, so ${quoteForMessage(line)} may not keep its bytes.`,
      {
        hint: `Add --out-encoding ${name} to write it in the usual way throughout, or --out-encoding utf-8.`,
      },
    );
  }
  return dataError(
    "UNENCODABLE_TEXT",
    `${name} has no ${character}, which is needed for ${quoteForMessage(line)}.`,
    {
      hint: "Choose an encoding that has it, such as --out-encoding utf-8.",
    },
  );
}
