import { programError, quoteForMessage } from "../../core/errors.js";

/** Plain data, so it can cross threads. */
export interface TextEncoding {
  /** `utf-8`, `utf-16le`, `utf-16be`, `utf-32le`, `utf-32be`, or a name that iconv-lite knows. */
  readonly name: string;
  /** Whether the text starts with a byte-order mark. */
  readonly bom: boolean;
}

export const UTF8: TextEncoding = { name: "utf-8", bom: false };

export const isUtf8Encoding = ({ name }: TextEncoding): boolean => name === UTF8.name;

/** The bytes with which an input spells a character of its code page. */
export interface Spelling {
  readonly text: string;
  readonly bytes: Buffer;
}

/** For UTF-16 and UTF-32: how many bytes a unit has, and whether the highest comes first. */
export function unitsOf(name: string): { readonly width: number; readonly isBig: boolean } | undefined {
  const match = /^utf-(16|32)([lb])e$/.exec(name);
  return match ? { width: Number(match[1]) / 8, isBig: match[2] === "b" } : undefined;
}

/** The length of UTF-8 without a last character that is cut short. */
export function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

export const outputEncoding = (name: string): Promise<TextEncoding> => findEncoding(name, "--out-encoding");

/** `utf-16` and `utf-32` without a byte order have a mark, and so does any Unicode name that ends in `-bom`. */
export async function findEncoding(name: string, flag: string): Promise<TextEncoding> {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const unicode = /^utf(?:8|(16|32)(le|be)?)(bom|sig)?$/.exec(
    plain.replace("ucs2", "utf16").replace("ucs4", "utf32"),
  );
  if (unicode) {
    const [, width, order, mark] = unicode as (string | undefined)[];
    if (!width) return { ...UTF8, bom: mark !== undefined };
    return { name: `utf-${width}${order ?? "le"}`, bom: mark !== undefined || order === undefined };
  }
  const { default: iconv } = await import("iconv-lite");
  // iconv-lite also offers these, which are not character sets or have many spellings of one text.
  const unsuitable = /^(base64|hex|cesu8|(unicode11)?utf7.*)$/.test(plain);
  if (!unsuitable && iconv.encodingExists(name)) return { name, bom: false };
  throw programError("INVALID_OPTION", `${flag} does not know the encoding ${quoteForMessage(name)}.`, {
    hint: "Use a name such as utf-8, utf-16, windows-1252, iso-8859-2, shift_jis, gbk or big5.",
  });
}
