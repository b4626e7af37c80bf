// Finds the parts that a nested path leads to in a valid JSON value, and makes a copy of it with some of them edited.
import { NEXT_BYTE, SPELLED } from "../../../kernel/assembly/layout";
import { copyBytes } from "../../../kernel/assembly/registers";
import { claim, endOf, hasRoom, startOf } from "../../../kernel/assembly/spans";
import { skipSpaceBack } from "./omit-nulls";
import * as layout from "./parts-layout";
import {
  byteAt,
  COMMA,
  finishString,
  isContainer,
  nextSpecial,
  OPEN_OBJECT,
  QUOTE,
  skipContainer,
  skipScalar,
  skipSpace,
} from "./scan";

export const OPEN_ARRAY: u32 = 0x5b;
export const LETTER_N: u32 = 0x6e;

let route: usize = 0;
let levels = 0;
/** The next part's place. It holds the trail so far, which each part hands on to the next. */
let next: usize = 0;
let listLimit: usize = 0;

export function skipValue(at: usize): usize {
  return isContainer(at) ? skipContainer(at, 1) : inline.always(skipScalar(at));
}

/** False if the list is full. */
function add(start: usize, end: usize, key: usize): bool {
  const stride = (layout.TRAIL + levels) << 2;
  if (next + 2 * stride > listLimit) return false;
  store<i32>(next, start - 1);
  store<i32>(next, end, 4);
  store<i32>(next, layout.KEEP, layout.EDIT << 2);
  store<i32>(next, key, layout.KEY << 2);
  for (let word = layout.TRAIL << 2; word < stride; word += 4)
    store<i32>(next + stride + word, load<i32>(next + word));
  next += stride;
  return true;
}

/** These give the address after the value, or 0 for what JavaScript must look at. */
function visit(at: usize, depth: i32, key: usize): usize {
  const byte = byteAt(at);
  if (depth == levels) {
    const end = inline.always(skipValue(at));
    if (byte != LETTER_N && load<i32>(route, layout.ONLY_NULLS << 2)) return end;
    return add(at, end, key) ? end : 0;
  }
  const level = route + ((layout.LEVELS + 2 * depth) << 2);
  const size = load<i32>(level);
  if (size == layout.ELEMENTS) {
    if (byte == OPEN_ARRAY) return visitElements(at, depth);
  } else if (byte == OPEN_OBJECT) return visitMembers(at, depth, route + load<i32>(level, 4), size);
  return byte == LETTER_N || depth >= load<i32>(route, layout.LENIENT_FROM << 2) ? skipValue(at) : 0;
}

function visitElements(at: usize, depth: i32): usize {
  at = inline.always(skipSpace(at + 1));
  if (byteAt(at) == OPEN_ARRAY + 2) return at + 1;
  let index = 0;
  while (true) {
    store<i32>(next + (depth << 2), index++, layout.TRAIL << 2);
    if ((at = visit(at, depth + 1, 0)) == 0) return 0;
    if (byteAt((at = inline.always(skipSpace(at)))) != COMMA) return at + 1;
    at = inline.always(skipSpace(at + 1));
  }
}

export function isSame(a: usize, b: usize, size: i32): bool {
  for (let done = 0; done < size; done += 16) {
    const differing = ~i8x16.bitmask(i8x16.eq(v128.load(a + done), v128.load(b + done)));
    if (ctz(differing) < min(size - done, 16)) return false;
  }
  return true;
}

/** A name is compared by its bytes, so a key that is escaped is left to JavaScript, and so is one that is repeated. */
function visitMembers(object: usize, depth: i32, name: usize, size: i32): usize {
  let end = object + 1;
  let at = inline.always(skipSpace(end));
  let isFound = size == layout.ANY_FIELD;
  while (byteAt(at) == QUOTE) {
    const key = at;
    at = inline.always(nextSpecial(key + 1));
    let isChosen = size == layout.ANY_FIELD;
    if (!isChosen) {
      if (byteAt(at) != QUOTE) return 0;
      isChosen = i32(at - key) - 1 == size && inline.always(isSame(key + 1, name, size));
      if (isChosen && isFound) return 0;
    }
    at = byteAt(at) == QUOTE ? at + 1 : finishString(at);
    at = inline.always(skipSpace(inline.always(skipSpace(at)) + 1));
    if (isChosen) {
      isFound = true;
      store<i32>(next + (depth << 2), key, layout.TRAIL << 2);
      end = visit(at, depth + 1, key);
    } else end = inline.always(skipValue(at));
    if (end == 0) return 0;
    if (byteAt((at = inline.always(skipSpace(end)))) == COMMA) at = inline.always(skipSpace(at + 1));
  }
  if (isFound || depth + 1 < levels) return at + 1;
  return add(end, end, end == object + 1 ? layout.ABSENT_ALONE : layout.ABSENT) ? at + 1 : 0;
}

/** Lists the parts of a handle's value from `list` on, and gives their number, or -1 to leave it to JavaScript. */
export function listParts(whole: i32, routeAt: usize, list: usize, limit: usize): i32 {
  route = routeAt;
  levels = load<i32>(route, layout.LEVEL_COUNT << 2);
  next = list;
  listLimit = limit;
  return visit(startOf(whole), 0, 0) == 0 ? -1 : i32(next - list) / ((layout.TRAIL + levels) << 2);
}

/**
 * Gives a scratch handle to the value with the edits of its listed parts, or 0 if there is no room. `lead` is the
 * handle of what stands before a new member's value: a comma, the key and a colon.
 */
export function spliceParts(whole: i32, list: usize, listEnd: usize, stride: i32, lead: i32): i32 {
  const first = load<i32>(NEXT_BYTE);
  let out = first;
  let copied = startOf(whole);
  for (let part = list; part < listEnd; part += stride) {
    const edit = load<i32>(part, layout.EDIT << 2);
    if (edit == layout.KEEP) continue;
    const start = load<i32>(part) + 1;
    const key = load<i32>(part, layout.KEY << 2);
    const added = edit == layout.REMOVE ? 0 : endOf(edit) - startOf(edit) + endOf(lead) - startOf(lead);
    if (!hasRoom(out - first + start - copied + added)) return 0;
    out = copyBytes(out, copied, edit == layout.REMOVE ? key : start);
    copied = load<i32>(part, 4);
    if (edit == layout.REMOVE) {
      // A member goes with the comma before it; the first has none, and takes the one after it.
      const before = skipSpaceBack(out) - 1;
      if (byteAt(before) == COMMA) out = i32(skipSpaceBack(before));
      else if (byteAt(skipSpace(copied)) == COMMA) copied = i32(skipSpace(skipSpace(copied) + 1));
      continue;
    }
    if (key == layout.ABSENT || key == layout.ABSENT_ALONE)
      out = copyBytes(out, startOf(lead) + i32(key == layout.ABSENT_ALONE), endOf(lead));
    out = copyBytes(out, startOf(edit), endOf(edit));
  }
  if (!hasRoom(out - first + endOf(whole) - copied)) return 0;
  return claim(first, copyBytes(out, copied, endOf(whole)), SPELLED);
}
