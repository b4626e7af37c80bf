// One character at a time, as iconv-lite has it. The converter's table is filled from here as characters turn up.
import type Iconv from "iconv-lite";

export interface CodePage {
  /** Whether the first 128 bytes are ASCII, both ways. */
  readonly keepsAscii: boolean;
  /** The character that these bytes start with. Null if they mean nothing, and undefined if they are cut short. */
  decode(bytes: Buffer): { readonly text: string; readonly size: number } | null | undefined;
  /** The usual bytes of a character, if it has any. */
  encode(text: string): Buffer | undefined;
}

export const MAX_CHARACTER_SIZE = 4;

/** Characters that JIS X 0208 gives these bytes in Shift JIS and in EUC-JP, and that Windows reads as look-alikes. */
const JIS_CHARACTERS = [
  ["\u301c", "8160", "a1c1"],
  ["\u2016", "8161", "a1c2"],
  ["\u2212", "817c", "a1dd"],
  ["\u00a2", "8191", "a1f1"],
  ["\u00a3", "8192", "a1f2"],
  ["\u00ac", "81ca", "a2cc"],
];

/** Where iconv-lite lacks a character's bytes, or chooses the rarer of two. A code page is known by how it spells 日. */
const CORRECTIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "93fa": Object.fromEntries(JIS_CHARACTERS.map(([text, shiftJis]) => [text, shiftJis])),
  c6fc: { ...Object.fromEntries(JIS_CHARACTERS.map(([text, , eucJp]) => [text, eucJp])), "\uff5e": "a1c1" },
  a4e9: { 十: "a451", 卅: "a4ca" },
};

function createCodePage(iconv: typeof Iconv, name: string): CodePage {
  const encoding = name as "utf8";
  // A fresh decoder each time: one that resumes within a Big5 character can overrun its own buffer.
  const read = (bytes: Buffer): string => iconv.getDecoder(encoding, { stripBOM: false }).write(bytes);
  const corrections = CORRECTIONS[iconv.encode("日", encoding).toString("hex")] ?? {};

  function encode(text: string): Buffer | undefined {
    if (Object.hasOwn(corrections, text)) return Buffer.from(corrections[text], "hex");
    const bytes = iconv.encode(text, encoding);
    // It is lenient in both directions, so what was lost is found by going there and back.
    return read(bytes) === text && (text !== "\ufffd" || bytes.length === MAX_CHARACTER_SIZE)
      ? bytes
      : undefined;
  }

  const ascii = Buffer.from(Array.from({ length: 0x80 }, (_, byte) => byte));
  return {
    keepsAscii: encode(ascii.toString())?.equals(ascii) ?? false,
    encode,
    decode(bytes) {
      for (let size = 1; size <= Math.min(bytes.length, MAX_CHARACTER_SIZE); size++) {
        const own = bytes.subarray(0, size);
        const text = read(own);
        if (text === "") continue;
        // It reads some character even from those of GB18030's four bytes that stand for none.
        const isValid = size === MAX_CHARACTER_SIZE ? encode(text)?.equals(own) : !text.includes("\ufffd");
        return isValid && text.isWellFormed() ? { text, size } : null;
      }
      return bytes.length < MAX_CHARACTER_SIZE ? undefined : null;
    },
  };
}

export async function loadCodePage(name: string): Promise<CodePage> {
  return createCodePage((await import("iconv-lite")).default, name);
}
