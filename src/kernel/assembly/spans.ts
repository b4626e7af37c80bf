import {
  CONSTANT_BYTES,
  CONSTANT_HANDLES,
  COPIES,
  NEXT_BYTE,
  NEXT_HANDLE,
  PIECES,
  SLACK,
  SPECIAL,
  TEXT,
} from "./layout";

export function startOf(handle: i32): i32 {
  return load<i32>(handle << 2) + 1;
}

export function endOf(handle: i32): i32 {
  return load<i32>(handle << 2, 4);
}

export function isOpaque(handle: i32): bool {
  return handle < CONSTANT_HANDLES >> 2;
}

/** Whether the scratch area can take one more value of this many bytes. */
export function hasRoom(size: i32): bool {
  return load<i32>(NEXT_BYTE) + size + SLACK <= COPIES && (load<i32>(NEXT_HANDLE) + 3) << 2 <= CONSTANT_BYTES;
}

/** Makes a handle of the scratch bytes from `start` to `end`. */
export function claim(start: i32, end: i32, kind: i32): i32 {
  const handle = load<i32>(NEXT_HANDLE);
  store<i32>(handle << 2, start - 1);
  store<i32>(handle << 2, end, 4);
  store<i32>(handle << 2, kind, 8);
  store<i32>(NEXT_HANDLE, handle + 3);
  store<i32>(NEXT_BYTE, end);
  return handle;
}

let gathered = 0;

/** Where the last `gather` stopped writing. */
export function gatheredEnd(): i32 {
  return gathered;
}

/** Copies the listed spans to `out` until one does not fit, and gives the address of that one. */
export function gather(list: i32, listEnd: i32, out: i32, outEnd: i32): i32 {
  for (; list < listEnd; list += 8) {
    const start = load<i32>(list);
    const size = load<i32>(list, 4) - start;
    if (out + size > outEnd) break;
    // Whole vectors are copied whatever the size, since a branch on it would be mispredicted.
    let done = 0;
    do {
      v128.store(out + done, v128.load(start + done));
      v128.store(out + done, v128.load(start + done, 16), 16);
      v128.store(out + done, v128.load(start + done, 32), 32);
      v128.store(out + done, v128.load(start + done, 48), 48);
      done += 64;
    } while (done < size);
    out += size;
  }
  gathered = out;
  return list;
}

/** Adds a span to the scratch text that ends at `out`. Gives the new end, or 0 if the span is not plain text. */
function append(handle: i32, out: i32): i32 {
  const end = endOf(handle);
  let at = startOf(handle);
  if (isOpaque(handle) || !hasRoom(out - load<i32>(NEXT_BYTE) + end - at)) return 0;
  let special = 0;
  for (; at < end; at++) {
    const byte = load<u8>(at);
    special |= load<u8>(byte, SPECIAL);
    store<u8>(out++, byte);
  }
  return special ? 0 : out;
}

/** Joins the first `count` PIECES, with `separator` between them unless it is 0. Gives 0 if it cannot. */
export function join(count: i32, separator: i32): i32 {
  const start = load<i32>(NEXT_BYTE);
  let out = start;
  for (let piece = 0; piece < count && out; piece++) {
    if (piece && separator) out = append(separator, out);
    if (out) out = append(load<i32>(piece << 2, PIECES), out);
  }
  return out > start ? claim(start, out, TEXT) : 0;
}

/** Whether two spans hold the same text: 1 or 0, or -1 if either is not plain text. */
export function sameText(a: i32, b: i32): i32 {
  const size = endOf(a) - startOf(a);
  if (isOpaque(a) || isOpaque(b) || load<u8>(startOf(a)) == 0x22 || load<u8>(startOf(b)) == 0x22) return -1;
  if (size != endOf(b) - startOf(b)) return 0;
  for (let at = 0; at < size; at++) if (load<u8>(startOf(a) + at) != load<u8>(startOf(b) + at)) return 0;
  return 1;
}
