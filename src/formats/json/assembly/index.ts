import { findKey, UNKNOWN } from "./keys";
import {
  breaks,
  byteAt,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  finishString,
  forgetBreaks,
  isContainer,
  nextSpecial,
  OPEN_OBJECT,
  QUOTE,
  skipContainer,
  skipScalar,
  skipSpace,
} from "./scan";

export * from "../../assembly/shared";
export { addKey, placeKeys } from "./keys";
export { allowBreaks } from "./scan";

/**
 * Validates the object at `at` and gives its end. It gives 0 for whatever JavaScript must look at: invalid
 * text, a wanted key that is repeated, and an escaped key that has not been added.
 *
 * The words at `state` are the address at which hits are listed, which it advances; the count of line feeds
 * in the object; and for each of the `wanted` keys the handle of its value, or 0. ../members.ts describes hits.
 */
export function scan(at: usize, state: usize, wanted: u32): usize {
  if (byteAt(at) != OPEN_OBJECT) return 0;
  const found = state + 8;
  for (let done: u32 = 0; done < wanted; done += 4) v128.store(found + (done << 2), i32x4.splat(0));
  let hit = load<u32>(state);
  forgetBreaks();

  at = inline.always(skipSpace(at + 1));
  if (byteAt(at) != CLOSE_OBJECT) {
    while (true) {
      const key = at;
      if (byteAt(key) != QUOTE) return 0;
      at = inline.always(nextSpecial(key + 1));
      const escaped = byteAt(at) != QUOTE;
      if (!escaped) at++;
      else if ((at = finishString(at)) == 0) return 0;
      const id = inline.always(findKey(key + 1, u32(at - key - 2)));
      if (escaped && id == UNKNOWN) return 0;

      if (byteAt(at) != COLON && byteAt((at = skipSpace(at))) != COLON) return 0;
      const value = inline.always(skipSpace(at + 1));
      at = isContainer(value) ? skipContainer(value, 2) : inline.always(skipScalar(value));
      if (at == 0) return 0;
      if (id >= 0) {
        if (load<u32>(found + (id << 2)) != 0) return 0;
        store<u32>(found + (id << 2), (hit >> 2) + 2);
        store<i32>(hit, id);
        store<u32>(hit, key, 4);
        store<u32>(hit, value - 1, 8);
        store<u32>(hit, at, 12);
        hit += 16;
      }
      if (byteAt(at) != COMMA && byteAt((at = skipSpace(at))) != COMMA) break;
      at = inline.always(skipSpace(at + 1));
    }
    if (byteAt(at) != CLOSE_OBJECT) return 0;
  }
  store<u32>(state, hit);
  store<i32>(state, breaks, 4);
  return at + 1;
}
