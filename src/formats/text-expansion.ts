import { withRoom } from "../core/arrays.js";
import { byteRangeOf, type Expansion } from "../fills/batch/expansion.js";
import { copyBytes } from "../kernel/byte-list.js";

/** Puts blank records into the bytes of blocks. */
export class TextExpansion {
  /** The block, and after it the result. Copies within one array make no views, which would cost more than they do. */
  private memory = new Uint8Array(0);
  private length = 0;

  /** `starts` says where each of the block's records starts. The result is good until the next call. */
  expand(
    block: Uint8Array,
    expansion: Expansion,
    starts: Int32Array,
    blankFor: (record: number) => Uint8Array,
  ): Uint8Array {
    const { records } = expansion;
    const [start, end] = byteRangeOf(expansion, starts, block.length);
    let from = start;
    this.length = 0;
    copyBytes(block, this.extend(block.length));
    for (let index = 0; index < records.length; index++) {
      if (records[index] >= 0) continue;
      const record = ~records[index];
      this.copy(from, (from = starts[record]));
      const blank = blankFor(record);
      for (this.append(blank); records[index + 1] === ~record; index++) this.append(blank);
    }
    this.copy(from, end);
    return this.memory.subarray(block.length, this.length);
  }

  private copy(start: number, end: number): void {
    const at = this.length;
    this.extend(end - start).copyWithin(at, start, end);
  }

  private append(bytes: Uint8Array): void {
    const at = this.length;
    this.extend(bytes.length).set(bytes, at);
  }

  private extend(size: number): Uint8Array {
    return (this.memory = withRoom(this.memory, (this.length += size)));
  }
}
