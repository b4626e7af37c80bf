// Matches regular expressions by backtracking. A search that goes deep or takes long is left to JavaScript, and so is
// one that might match a character beyond ASCII.
import * as layout from "./regex-layout";
import { bufferOf, CAPACITY, copyBytes, isAscii, lanes } from "./registers";
import { endOf, setSpan, startOf } from "./spans";

const MAX_DEPTH = 200;
const MAX_BRANCHES = 20000;
/** The start and the end of each group; both are 0 for one that has not matched. */
const GROUPS = memory.data(layout.MAX_GROUPS * 8, 16);

// Whatever gives the place of a match gives one of these in its stead.
const FAILED = 0;
const GAVE_UP = -1;

let textStart = 0;
let textEnd = 0;
let branchesLeft = 0;
let matchEnd = 0;

/** One bit for each of the next 16 bytes of the text that is in the instruction's set. */
function members(instruction: i32, at: i32): i32 {
  const bytes = v128.load(at);
  const rows = i8x16.swizzle(v128.load(instruction, layout.SET), v128.and(bytes, i8x16.splat(15)));
  const bits = i8x16.swizzle(i64x2(0x8040201008040201, 0), i8x16.shr_u(bytes, 4));
  return i8x16.bitmask(i8x16.ne(v128.and(rows, bits), i8x16.splat(0))) & lanes(textEnd - at);
}

function runLength(instruction: i32, at: i32, most: i32): i32 {
  let length = 0;
  let found: i32;
  do length += found = ctz(~inline.always(members(instruction, at + length)));
  while (found == 16 && length < most);
  return min(length, most);
}

function isWordEdge(instruction: i32, at: i32): bool {
  const before = at > textStart ? members(instruction, at - 1) : 0;
  return ((before ^ members(instruction, at)) & 1) != 0;
}

/** Where the match that goes on from this instruction and this place ends. */
function matchFrom(instruction: i32, at: i32, depth: i32): i32 {
  if (depth > MAX_DEPTH || --branchesLeft < 0) return GAVE_UP;
  while (true) {
    const kind = load<i32>(instruction);
    const operand = load<i32>(instruction, 4);
    let next = instruction + layout.INSTRUCTION_SIZE;
    if (kind == layout.RUN) {
      let length = inline.always(runLength(instruction, at, load<i32>(instruction, 8)));
      if (length < operand) return FAILED;
      if (load<i32>(next) == layout.MATCH) return at + length;
      for (; length > operand; length--) {
        const end = matchFrom(next, at + length, depth + 1);
        if (end != FAILED) return end;
      }
      at += length;
    } else if (kind == layout.EITHER) {
      const end = matchFrom(instruction + operand * layout.INSTRUCTION_SIZE, at, depth + 1);
      if (end != FAILED) return end;
      next = instruction + load<i32>(instruction, 8) * layout.INSTRUCTION_SIZE;
    } else if (kind == layout.SAVE) {
      const before = load<i32>(GROUPS + (operand << 2));
      store<i32>(GROUPS + (operand << 2), at);
      const end = matchFrom(next, at, depth + 1);
      if (end == FAILED) store<i32>(GROUPS + (operand << 2), before);
      return end;
    } else if (kind == layout.MATCH) return at;
    else if (kind == layout.JUMP) next = instruction + operand * layout.INSTRUCTION_SIZE;
    else if (kind == layout.TEXT_START) {
      if (at != textStart) return FAILED;
    } else if (kind == layout.WORD_EDGE) {
      if (i32(isWordEdge(instruction, at)) != operand) return FAILED;
    } else if (at != textEnd)
      return kind == layout.LAST_LINE_END && load<i8>(textEnd - 1) < 0x20 ? GAVE_UP : FAILED;
    instruction = next;
  }
}

/** Where the first match from `at` on starts. */
function search(program: i32, at: i32): i32 {
  const first = program + layout.INSTRUCTION_SIZE;
  for (let group = 1; group < load<i32>(program, 4); group++) store<u64>(GROUPS + (group << 3), 0);
  const last = load<i32>(first) == layout.TEXT_START ? textStart : textEnd;
  for (; at <= last; at += 16) {
    let starts =
      (load<i32>(program, 8) & layout.MAY_BE_EMPTY ? -1 : inline.always(members(program, at))) &
      lanes(last + 1 - at);
    for (; starts; starts &= starts - 1) {
      const start = at + ctz(starts);
      matchEnd = matchFrom(first, start, 0);
      if (matchEnd == FAILED) continue;
      store<i32>(GROUPS, start);
      store<i32>(GROUPS, matchEnd, 4);
      return matchEnd == GAVE_UP ? GAVE_UP : start;
    }
  }
  return FAILED;
}

function firstMatch(text: i32, regex: i32): i32 {
  textStart = startOf(text);
  textEnd = endOf(text);
  branchesLeft = MAX_BRANCHES;
  const suits = load<i32>(startOf(regex), 8) & layout.SUITS_ANY_TEXT || isAscii(text);
  return suits ? search(startOf(regex), textStart) : GAVE_UP;
}

export function regexTest(text: i32, regex: i32): f64 {
  const start = firstMatch(text, regex);
  return start == GAVE_UP ? NaN : f64(start != FAILED);
}

export function regexExtract(register: i32, text: i32, regex: i32, group: i32): i32 {
  const found = firstMatch(text, regex);
  if (found == GAVE_UP) return 0;
  const start = found == FAILED ? 0 : load<i32>(GROUPS + (group << 3));
  return start
    ? setSpan(register, start, load<i32>(GROUPS + (group << 3), 4))
    : setSpan(register, textEnd, textEnd);
}

/** Gives 0 once the output would pass `limit`, and for an `out` of 0. */
function append(out: i32, limit: i32, start: i32, end: i32): i32 {
  return out && out + end - start <= limit ? copyBytes(out, start, end) : 0;
}

function appendReplacement(out: i32, limit: i32, replacement: i32): i32 {
  for (let at = startOf(replacement); at < endOf(replacement); at++) {
    if (load<u8>(at) == layout.GROUP_MARK) {
      const group = GROUPS + (i32(load<u8>(++at)) << 3);
      out = append(out, limit, load<i32>(group), load<i32>(group, 4));
    } else out = inline.always(append(out, limit, at, at + 1));
  }
  return out;
}

export function regexReplace(register: i32, text: i32, regex: i32, replacement: i32): i32 {
  const first = bufferOf(register);
  const limit = first + CAPACITY;
  let out = first;
  let copied = startOf(text);
  for (
    let start = firstMatch(text, regex);
    start != FAILED;
    start = search(startOf(regex), max(copied, start + 1))
  ) {
    if (start == GAVE_UP) return 0;
    out = appendReplacement(inline.always(append(out, limit, copied, start)), limit, replacement);
    copied = matchEnd;
  }
  out = append(out, limit, copied, textEnd);
  return out ? setSpan(register, first, out) : 0;
}
