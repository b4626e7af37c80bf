// Each test here reads only until it can decide, and looks only at bytes that it would have waited for.
// So a slow pipe is not held up, and the way in which the input was chunked cannot change an answer.
import type { Feed } from "../../formats/feed.js";
import type { FormatName } from "../../formats/format.js";
import type { TextEncoding } from "../encoding/encoding.js";

const WINDOW = 1024;
const LF = 10;
const CR = 13;

const BOMS = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** -1 past the end. */
async function byteAt(feed: Feed, index: number): Promise<number> {
  while (feed.head.length <= index) if (!(await feed.more())) return -1;
  return feed.head[index];
}

export async function startsWith(feed: Feed, bytes: string): Promise<boolean> {
  for (let i = 0; i < bytes.length; i++) if ((await byteAt(feed, i)) !== bytes.charCodeAt(i)) return false;
  return true;
}

/** Takes the byte-order mark, if there is one. */
export async function takeBom(feed: Feed): Promise<TextEncoding | undefined> {
  for (const [mark, name] of BOMS) {
    if (!(await startsWith(feed, mark))) continue;
    feed.take(mark.length);
    return { name, bom: true };
  }
  return undefined;
}

/** The start of the first line with its line end, one character for each byte. */
export async function firstLine(feed: Feed): Promise<string> {
  // A JSON array may be one endless line, and two bytes are enough to show that it is text.
  const json = (await startsWith(feed, "[")) || (await startsWith(feed, "{"));
  const limit = json && (await byteAt(feed, 1)) > 0 ? 2 : WINDOW;
  let length = 0;
  while (length < limit) {
    const byte = feed.head[length] ?? (await byteAt(feed, length));
    if (byte < 0) break;
    length++;
    if (byte === LF || byte === CR) break;
  }
  return feed.head.toString("latin1", 0, length);
}

/** For an input with a zero byte in its first line: the byte order in which that line is UTF-16 text. */
export async function utf16WithoutBom(feed: Feed): Promise<TextEncoding | undefined> {
  let little = "";
  let big = "";
  for (let i = 0; i < WINDOW && (await byteAt(feed, i + 1)) >= 0; i += 2) {
    const [first, second] = feed.head.subarray(i, i + 2);
    little += String.fromCharCode(first | (second << 8));
    big += String.fromCharCode((first << 8) | second);
    if (first * second === 0 && (first + second === LF || first + second === CR)) break;
  }
  const score = (text: string): number => {
    if (/[^\t\n\r -\ufffd]/.test(text)) return 0;
    return /^[ -~]+$/.test(text) ? text.length : text.split(/[\t\n\r,;|"]/).length - 1;
  };
  if (score(little) === score(big)) return undefined;
  return { name: score(little) > score(big) ? "utf-16le" : "utf-16be", bom: false };
}

/** Tells JSON from a CSV header that only starts like it, such as `[id],name` or `{x},y`. */
export async function textFormat(feed: Feed): Promise<FormatName> {
  let at = 0;
  const next = async (blank = " \t\r\n"): Promise<string> => {
    for (;;) {
      const byte = feed.head[at] ?? (await byteAt(feed, at));
      at++;
      if (byte < 0 || at > WINDOW * WINDOW) return "";
      if (!blank.includes(String.fromCharCode(byte))) return String.fromCharCode(byte);
    }
  };
  const endsLine = async (): Promise<boolean> => "\r\n".includes(await next(" "));
  const first = await next();
  if (first !== "{" && first !== "[") return "csv";
  const start = at - 1;
  const second = await next();
  if (first === "{") return second === '"' || (second === "}" && (await endsLine())) ? "jsonl" : "csv";
  if (second === "" || /[\r\n]/.test(feed.head.toString("latin1", start, at))) return "json";
  if (second === "{") return '"}'.includes(await next()) ? "json" : "csv";
  // An array of other things is not a table, but the JSON reader is the one to say so.
  while (!(await endsLine()));
  try {
    JSON.parse(feed.head.toString("utf8", start, at));
    return "json";
  } catch {
    return "csv";
  }
}
