// Reads and sets one member or element of a valid JSON value. A function that gives a handle gives -1 for null,
// and 0 for what it leaves to JavaScript.
import { matches, quoteJson } from "../../../kernel/assembly/escapes";
import { NEXT_BYTE, SPELLED } from "../../../kernel/assembly/layout";
import { copyBytes, lanes, sizeOf } from "../../../kernel/assembly/registers";
import { claim, endOf, hasRoom, isOpaque, setSpan, startOf } from "../../../kernel/assembly/spans";
import { isSame, LETTER_N, OPEN_ARRAY, skipValue } from "./parts";
import { byteAt, COLON, COMMA, isContainer, nextSpecial, OPEN_OBJECT, QUOTE, skipSpace } from "./scan";

const NULL = -1;

// What `findMember` found: the member's value, whose start is 0 if it is absent, and the end of the last member.
let valueStart: usize = 0;
let valueEnd: usize = 0;
let membersEnd: usize = 0;

function opensWith(handle: i32, bracket: u32): bool {
  return !isOpaque(handle) && byteAt(startOf(handle)) == bracket;
}

/** A table reads a value of several lines as one, which changes the white space in its parts too. */
function hasLineBreak(handle: i32): bool {
  let found = 0;
  for (let at = startOf(handle); at < endOf(handle); at += 16)
    found |= i8x16.bitmask(matches(v128.load(at), 0x0a)) & lanes(endOf(handle) - at);
  return found != 0;
}

/** A scratch handle to bytes that stay where they are. */
function partAt(start: usize, end: usize): i32 {
  if (byteAt(start) == LETTER_N) return NULL;
  if (!hasRoom(0)) return 0;
  const free = load<i32>(NEXT_BYTE);
  return setSpan(claim(free, free, SPELLED), i32(start), i32(end));
}

/** The last member of a name counts. False if a key is escaped, since names are compared by their bytes. */
function findMember(object: i32, name: i32): bool {
  if (!opensWith(object, OPEN_OBJECT)) return false;
  valueStart = 0;
  membersEnd = startOf(object) + 1;
  let at = inline.always(skipSpace(membersEnd));
  while (byteAt(at) == QUOTE) {
    const key = at + 1;
    if (byteAt((at = inline.always(nextSpecial(key)))) != QUOTE) return false;
    const isChosen = i32(at - key) == sizeOf(name) && isSame(key, startOf(name), sizeOf(name));
    at = inline.always(skipSpace(inline.always(skipSpace(at + 1)) + 1));
    if ((membersEnd = inline.always(skipValue(at))) == 0) return false;
    if (isChosen) {
      valueStart = at;
      valueEnd = membersEnd;
    }
    if (byteAt((at = inline.always(skipSpace(membersEnd)))) == COMMA) at = inline.always(skipSpace(at + 1));
  }
  return true;
}

export function readMember(object: i32, name: i32): i32 {
  if (!findMember(object, name)) return 0;
  if (!valueStart) return NULL;
  return isContainer(valueStart) && hasLineBreak(object) ? 0 : partAt(valueStart, valueEnd);
}

/** The start of the element after the one at `at`; 1 if that was the last, and 0 if it is too deep. */
function nextElement(at: usize): usize {
  if ((at = inline.always(skipValue(at))) == 0) return 0;
  return byteAt((at = inline.always(skipSpace(at)))) == COMMA ? inline.always(skipSpace(at + 1)) : 1;
}

function firstElement(array: i32): usize {
  if (!opensWith(array, OPEN_ARRAY)) return 0;
  const at = skipSpace(startOf(array) + 1);
  return byteAt(at) == OPEN_ARRAY + 2 ? 1 : at;
}

export function readElement(array: i32, index: i32): i32 {
  let at = firstElement(array);
  for (; index > 0 && at > 1; index--) at = nextElement(at);
  if (at <= 1 || (isContainer(at) && hasLineBreak(array))) return 0;
  const end = skipValue(at);
  return end ? partAt(at, end) : 0;
}

export function countElements(array: i32): f64 {
  let count = 0;
  let at = firstElement(array);
  for (; at > 1; count++) at = nextElement(at);
  return at ? f64(count) : NaN;
}

/** A copy of the object in which the member is replaced in its place, or added last. A `value` of 0 is null. */
export function withMember(object: i32, name: i32, value: i32): i32 {
  if (!findMember(object, name) || hasLineBreak(object) || hasLineBreak(value)) return 0;
  if (!hasRoom(sizeOf(object) + 6 * sizeOf(name) + sizeOf(value) + 8)) return 0;
  const first = load<i32>(NEXT_BYTE);
  let out = copyBytes(first, startOf(object), i32(valueStart ? valueStart : membersEnd));
  if (!valueStart) {
    if (i32(membersEnd) > startOf(object) + 1) store<u8>(out++, COMMA);
    out = quoteJson(out, startOf(name), endOf(name));
    store<u8>(out++, COLON);
  }
  // The word is "null".
  store<u32>(out, 0x6c6c756e);
  out = value ? copyBytes(out, startOf(value), endOf(value)) : out + 4;
  return claim(first, copyBytes(out, i32(valueStart ? valueEnd : membersEnd), endOf(object)), SPELLED);
}
