// A register is a handle to text: valid UTF-8, with no quotes or escapes. Each call that gives a string owns one,
// with a buffer to write in, so nothing is allocated. The text may also lie elsewhere, as a part of a cell does.
// A function that gives a handle gives 0 for a value that it leaves to JavaScript, and one that gives a
// number gives NaN.
import { OPAQUE_HANDLES, REGISTER_BYTES, REGISTER_HANDLES, REGISTER_SIZE } from "./layout";
import { endOf, startOf } from "./spans";

/** The most bytes that a buffer takes. Vector stores may run past them. */
export const CAPACITY = REGISTER_SIZE - 64;
/** The register that the kernel keeps for itself. */
export const TEMPORARY = REGISTER_HANDLES >> 2;

export function isRegister(handle: i32): bool {
  return handle < OPAQUE_HANDLES >> 2;
}

export function bufferOf(register: i32): i32 {
  return REGISTER_BYTES + (register - TEMPORARY) * (REGISTER_SIZE >> 1);
}

export function sizeOf(handle: i32): i32 {
  return endOf(handle) - startOf(handle);
}

/** One bit for each of the first `count` bytes of a vector. */
export function lanes(count: i32): i32 {
  return (1 << min(count, 16)) - 1;
}

export function isAscii(text: i32): bool {
  const end = endOf(text);
  let high = 0;
  for (let at = startOf(text); at < end; at += 16) high |= i8x16.bitmask(v128.load(at)) & lanes(end - at);
  return high == 0;
}

/** Copies bytes to `out` in whole vectors, and gives where they end there. */
export function copyBytes(out: i32, start: i32, end: i32): i32 {
  let done = 0;
  do {
    v128.store(out + done, v128.load(start + done));
    done += 16;
  } while (done < end - start);
  return out + end - start;
}
