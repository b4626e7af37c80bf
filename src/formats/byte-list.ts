/** Below this, the call into Node costs more than the copy. */
const SHORT_COPY = 256;

/** `copy` and `set` go a byte at a time when one side is shared memory and the two are not aligned alike. `fill` calls memcpy. */
export function copyBytes(source: Uint8Array, target: Uint8Array, at = 0): void {
  if (source.length < SHORT_COPY) target.set(source, at);
  else Buffer.from(target.buffer, target.byteOffset + at, source.length).fill(source);
}

/** Bytes that are collected for one block of output. Its memory is used again for the next. */
export class ByteList {
  private own: Buffer = Buffer.alloc(0);
  private memory: Buffer = this.own;
  private length = 0;

  /** Starts afresh: in `room` for as long as it fits, if there is one. */
  reset(room?: Uint8Array): void {
    this.memory = room ? Buffer.from(room.buffer, room.byteOffset, room.length) : this.own;
    this.length = 0;
  }

  append(source: Buffer, start = 0, end = source.length): void {
    const needed = this.length + end - start;
    if (needed > this.memory.length) {
      if (needed > this.own.length) this.own = Buffer.allocUnsafeSlow(needed * 2);
      if (this.memory !== this.own) copyBytes(this.bytes(), this.own);
      this.memory = this.own;
    }
    copyBytes(source.subarray(start, end), this.memory, this.length);
    this.length = needed;
  }

  bytes(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }
}
