// Reads the parts of a Java regular expression that match one character.
import { type CharacterSet, complement, intersection, range, union } from "./character-set.js";
import type { RegexCursor } from "./cursor.js";
import { property, shorthand } from "./properties.js";

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };
const SURROGATE_PAIR = /^u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/;

/** Reads what follows a backslash. */
function readEscape(cursor: RegexCursor): number | CharacterSet {
  let match;
  if ((match = cursor.takeRaw(/^(?:([dswhv])|p(?:\{([^}]+)\}|([A-Z])))/i))) {
    const members = match[1]
      ? shorthand(match[1].toLowerCase(), cursor.has("U"))
      : property(match[2] ?? match[3], cursor);
    return /^[A-Z]/.test(match[0]) ? complement({ members }) : { members };
  }
  if ((match = cursor.takeRaw(SURROGATE_PAIR))) {
    return String.fromCharCode(parseInt(match[1], 16), parseInt(match[2], 16)).codePointAt(0)!;
  }
  if ((match = cursor.takeRaw(/^(?:x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|u([\da-fA-F]{4}))/))) {
    const code = parseInt(match[1] ?? match[2] ?? match[3], 16);
    return code <= 0x10ffff ? code : cursor.invalid(`has \\${match[0]}, which is beyond Unicode`);
  }
  if ((match = cursor.takeRaw(/^0([0-3][0-7]{2}|[0-7]{1,2})/))) return parseInt(match[1], 8);
  if ((match = cursor.takeRaw(/^c(.)/su))) return match[1].codePointAt(0)! ^ 64;
  if (cursor.takeRaw(/^N\{/))
    return cursor.unsupported("a character's name", String.raw`Write \x{...} with its number.`);
  const character = cursor.takeRaw(/^./su)?.[0] ?? cursor.invalid("ends with a backslash");
  if (!/[a-zA-Z\d]/.test(character)) return character.codePointAt(0)!;
  return CONTROLS[character] ?? cursor.invalid(`has the bad escape \\${character}`);
}

function readCharacter(cursor: RegexCursor): number | CharacterSet {
  const character = cursor.take(/^./su)?.[0] ?? cursor.invalid("has a [ that never closes");
  return character === "\\" ? readEscape(cursor) : character.codePointAt(0)!;
}

const spanning = (first: number, last: number, cursor: RegexCursor): CharacterSet =>
  range(first, last, !cursor.has("i") ? "none" : cursor.has("u") || cursor.has("U") ? "unicode" : "ascii");

function readMember(cursor: RegexCursor): CharacterSet {
  if (cursor.take(/^\[/)) return readClass(cursor);
  const first = readCharacter(cursor);
  if (typeof first !== "number") return first;
  const last = cursor.take(/^-(?![[\]])/) ? readCharacter(cursor) : first;
  if (typeof last !== "number" || last < first) return cursor.invalid("has a range that runs backwards");
  return spanning(first, last, cursor);
}

/** Reads what follows a `[`. Classes nest, `&&` intersects, and a `]` that comes first is itself. */
function readClass(cursor: RegexCursor): CharacterSet {
  const negated = cursor.takeRaw(/^\^/);
  const sides: CharacterSet[][] = [[]];
  do {
    if (cursor.take(/^&&/)) sides.push([]);
    else sides[sides.length - 1].push(readMember(cursor));
  } while (!cursor.take(/^\]/));
  if (sides.some((side) => side.length === 0)) cursor.unsupported("&& with nothing on one side");
  const set = sides.map(union).reduce(intersection);
  return negated ? complement(set) : set;
}

/** Reads a class, an escape or a plain character. */
export function readSet(cursor: RegexCursor): CharacterSet {
  if (cursor.take(/^\[/)) return readClass(cursor);
  const one = readCharacter(cursor);
  return typeof one === "number" ? spanning(one, one, cursor) : one;
}
