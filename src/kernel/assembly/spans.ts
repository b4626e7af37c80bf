import { CONSTANT_BYTES, CONSTANT_HANDLES, NEXT_BYTE, NEXT_HANDLE, REGISTER_BYTES, SLACK } from "./layout";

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
  return (
    load<i32>(NEXT_BYTE) + size + SLACK <= REGISTER_BYTES &&
    (load<i32>(NEXT_HANDLE) + 3) << 2 <= CONSTANT_BYTES
  );
}

export function setSpan(handle: i32, start: i32, end: i32): i32 {
  store<i32>(handle << 2, start - 1);
  store<i32>(handle << 2, end, 4);
  return handle;
}

/** Makes a handle of the scratch bytes from `start` to `end`. */
export function claim(start: i32, end: i32, kind: i32): i32 {
  const handle = setSpan(load<i32>(NEXT_HANDLE), start, end);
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
