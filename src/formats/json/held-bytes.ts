import type { Spill, SpillHandle } from "../../fills/spill.js";

const MAX_IN_MEMORY = 1 << 20;

/** Bytes that wait to be written. Past the first mebibyte they wait on disk. They can be taken once. */
export class HeldBytes {
  private readonly pieces: (Uint8Array | SpillHandle<Uint8Array>)[] = [];
  private size = 0;

  constructor(private readonly spill: Spill) {}

  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    const copy = new Uint8Array(bytes);
    this.pieces.push(this.size <= MAX_IN_MEMORY ? copy : this.spill.put(copy));
  }

  *take(): Generator<Uint8Array> {
    for (const piece of this.pieces.splice(0)) yield piece instanceof Uint8Array ? piece : piece.take();
  }
}
