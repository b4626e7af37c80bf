import { findKey, UNKNOWN } from "./keys";
import {
  allowBreaks,
  breaks,
  byteAt,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  finishString,
  isContainer,
  nextSpecial,
  OPEN_OBJECT,
  QUOTE,
  setBreaks,
  skipContainer,
  skipScalar,
  skipSpace,
} from "./scan";

// A lead is what stands before a member's value: the brace or comma, the key, the colon and any white space.
// Records are much alike, so the lead of each member is guessed to be the one that was last seen in its place.
// A right guess is one comparison, and lets the processor start on the value without waiting for the key.
// There are 256 guesses of 64 bytes: the lead's first 32 bytes, and then these words.
const LAST_GUESS: usize = 255 * 64;
/** A bit for each of the 32 bytes that lies beyond the lead. */
const IGNORED = 32;
/** 0 for a lead that is too long to be guessed. */
const SIZE = 36;
const ID = 40;
const KEY_OFFSET = 44;
const LEAD_BREAKS = 48;

let state: usize = 0;
let guesses: usize = 0;
let met: usize = 0;
let reportsNew = false;

/**
 * The words at `stateAt` are the address at which hits are listed, which `scan` advances; the count of line
 * feeds in the last object; and for each numbered key the handle of its value there, or 0.
 */
export function prepare(stateAt: usize, guessesAt: usize, metAt: usize, multiline: bool): void {
  state = stateAt;
  guesses = guessesAt;
  met = metAt;
  allowBreaks(multiline);
}

/** Whether `scan` hands a record to JavaScript when it has a key that has not been added. */
export function reportNewKeys(report: bool): void {
  reportsNew = report;
}

/** Reads the lead at `start`, whose first byte is at `mark`, into `guess`. Gives the address of the value, or 0. */
function readLead(start: usize, mark: usize, guess: usize, breaksBefore: i32): usize {
  const key = inline.always(skipSpace(mark + 1));
  if (byteAt(key) != QUOTE) return 0;
  let at = inline.always(nextSpecial(key + 1));
  const escaped = byteAt(at) != QUOTE;
  if (!escaped) at++;
  else if ((at = finishString(at)) == 0) return 0;
  const id = inline.always(findKey(key + 1, u32(at - key - 2)));
  if (id == UNKNOWN && (escaped || reportsNew)) return 0;
  if (byteAt((at = inline.always(skipSpace(at)))) != COLON) return 0;
  at = inline.always(skipSpace(at + 1));

  const size = u32(at - start);
  v128.store(guess, v128.load(start));
  v128.store(guess, v128.load(start, 16), 16);
  store<u32>(guess, ~u32(0) << size, IGNORED);
  store<u32>(guess, size < 32 ? size : 0, SIZE);
  store<i32>(guess, id, ID);
  store<u32>(guess, key - start, KEY_OFFSET);
  store<i32>(guess, breaks - breaksBefore, LEAD_BREAKS);
  return at;
}

/**
 * Validates the object at `start`, lists its hits as ../indexer.ts describes them, and gives its end. It gives
 * 0 for whatever JavaScript must look at: invalid text, a numbered key that is repeated, and a key that has not
 * been added if it is escaped or new keys are reported. `keys` is how many are numbered.
 */
export function scan(start: usize, keys: u32): usize {
  if (byteAt(start) != OPEN_OBJECT) return 0;
  const found = state + 8;
  for (let done: u32 = 0; done < keys; done += 4) v128.store(found + (done << 2), i32x4.splat(0));
  const lastGuess = guesses + LAST_GUESS;
  let hit = load<u32>(state);
  let at = start;
  setBreaks(0);

  for (let guess = guesses; ; guess = min(guess + 64, lastGuess)) {
    const lead = at;
    const same =
      i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(guess))) |
      (i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(guess, 16))) << 16);
    const size = load<u32>(guess, SIZE);
    if ((same | load<i32>(guess, IGNORED)) == -1 && size != 0) {
      setBreaks(breaks + load<i32>(guess, LEAD_BREAKS));
      at = inline.always(skipSpace(at + size));
    } else {
      const breaksBefore = breaks;
      if (lead == start) {
        if (byteAt((at = inline.always(skipSpace(start + 1)))) == CLOSE_OBJECT) break;
        setBreaks(0);
        at = start;
      } else if (byteAt((at = inline.always(skipSpace(at)))) != COMMA) break;
      if ((at = readLead(lead, at, guess, breaksBefore)) == 0) return 0;
    }

    const value = at;
    at = isContainer(value) ? skipContainer(value, 2) : inline.always(skipScalar(value));
    if (at == 0) return 0;
    const id = load<i32>(guess, ID);
    store<u8>(met + id, 1);
    if (id < 0) continue;
    if (load<u32>(found + (id << 2)) != 0) return 0;
    store<u32>(found + (id << 2), (hit >> 2) + 2);
    store<i32>(hit, id);
    store<u32>(hit, lead + load<u32>(guess, KEY_OFFSET), 4);
    store<u32>(hit, value - 1, 8);
    store<u32>(hit, at, 12);
    hit += 16;
  }
  if (byteAt(at) != CLOSE_OBJECT) return 0;
  store<u32>(state, hit);
  store<i32>(state, breaks, 4);
  return at + 1;
}
