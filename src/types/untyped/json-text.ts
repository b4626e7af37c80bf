// JSON values are kept as text, so that `1.50` and `12345678901234567890` keep their spelling. Apart from
// `isJson`, these functions take text that is known to be valid, and allow white space around it.
import { checkItems } from "../../core/limits.js";

export type JsonKind = "object" | "array" | "string" | "number" | "boolean" | "null";

/** How deep arrays and objects may nest. */
export const MAX_JSON_DEPTH = 500;

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;

const opens = (code: number): boolean => code === 0x7b || code === 0x5b;
const closes = (code: number): boolean => code === 0x7d || code === 0x5d;

function skipSpace(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= 0x20) at++;
  return at;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (let code; at < text.length && (code = text.charCodeAt(at)) !== QUOTE;)
    at += code === BACKSLASH ? 2 : 1;
  return at + 1;
}

/** Gives -1 for a value that nests deeper than `limit`. */
function endOfValue(text: string, start: number, limit = Infinity): number {
  let at = start;
  for (let depth = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (depth === 0 && (code <= 0x20 || code === COMMA || closes(code))) break;
    at = code === QUOTE ? endOfString(text, at) : at + 1;
    if (opens(code) && ++depth > limit) return -1;
    if (closes(code)) depth--;
  }
  return at;
}

/** Whether the text is one JSON value that nests no deeper than `MAX_JSON_DEPTH`. */
export function isJson(text: string): boolean {
  if (endOfValue(text, skipSpace(text, 0), MAX_JSON_DEPTH) < 0) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function jsonKind(source: string): JsonKind {
  switch (source[skipSpace(source, 0)]) {
    case "{":
      return "object";
    case "[":
      return "array";
    case '"':
      return "string";
    case "t":
    case "f":
      return "boolean";
    case "n":
      return "null";
    default:
      return "number";
  }
}

/** The content of a JSON string. A lone surrogate, escaped or not, stays one. */
export function jsonString(source: string): string {
  if (source.includes("\\")) return JSON.parse(source) as string;
  return source.slice(source.indexOf('"') + 1, source.lastIndexOf('"'));
}

/** Where a value lies in the text of an array or an object. */
export interface Place {
  readonly start: number;
  readonly end: number;
}

export interface Member extends Place {
  readonly name: string;
  readonly keyStart: number;
}

export function locateMembers(source: string): Member[] {
  const members: Member[] = [];
  let at = skipSpace(source, skipSpace(source, 0) + 1);
  while (source.charCodeAt(at) === QUOTE) {
    const nameEnd = endOfString(source, at);
    const start = skipSpace(source, skipSpace(source, nameEnd) + 1);
    const end = endOfValue(source, start);
    checkItems(members.push({ name: jsonString(source.slice(at, nameEnd)), keyStart: at, start, end }), 1);
    at = skipSpace(source, skipSpace(source, end) + 1);
  }
  return members;
}

/** An object's members, each name once. As with `JSON.parse`, a repeated name has its last value. */
export function jsonMembers(source: string): [name: string, source: string][] {
  return [...new Map(locateMembers(source).map(({ name, start, end }) => [name, source.slice(start, end)]))];
}

export const jsonElements = (source: string): string[] =>
  mapElements(source, (start, end) => source.slice(start, end));

export const locateElements = (source: string): Place[] =>
  mapElements(source, (start, end) => ({ start, end }));

function mapElements<T>(source: string, make: (start: number, end: number) => T): T[] {
  const elements: T[] = [];
  let at = skipSpace(source, skipSpace(source, 0) + 1);
  while (at < source.length && !closes(source.charCodeAt(at))) {
    const end = endOfValue(source, at);
    checkItems(elements.push(make(at, end)), 1);
    at = skipSpace(source, skipSpace(source, end) + 1);
  }
  return elements;
}

/** The object with one member replaced in its place, or added last. Everything else keeps its spelling. */
export function withJsonMember(source: string, name: string, valueSource: string): string {
  const members = locateMembers(source);
  const member = members.findLast((candidate) => candidate.name === name);
  if (member) return source.slice(0, member.start) + valueSource + source.slice(member.end);
  const at = members.at(-1)?.end ?? source.indexOf("{") + 1;
  const comma = members.length > 0 ? "," : "";
  return `${source.slice(0, at)}${comma}${JSON.stringify(name)}:${valueSource}${source.slice(at)}`;
}
