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
      this.memory.copy(this.own, 0, 0, this.length);
      this.memory = this.own;
    }
    this.length += source.copy(this.memory, this.length, start, end);
  }

  bytes(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }
}
