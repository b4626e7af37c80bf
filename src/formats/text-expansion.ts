import { blockRangeOf, type Expansion } from "../fills/batch/expansion.js";
import { ByteList } from "../kernel/byte-list.js";
import { asBuffer } from "./feed.js";

/** Puts blank records into the bytes of blocks. */
export class TextExpansion {
  private readonly list = new ByteList();

  /**
   * `starts` says where each of the block's records starts. What stands between two records goes with the first.
   * The result is good until the next call.
   */
  expand(
    block: Uint8Array,
    expansion: Expansion,
    starts: Int32Array,
    blankFor: (record: number) => Uint8Array,
  ): Uint8Array {
    const { list } = this;
    const { records, passed, isLast } = expansion;
    const [first, end] = blockRangeOf(expansion);
    const bytes = asBuffer(block);
    let from = first === 0 && passed === 0 ? 0 : starts[first];
    list.reset();
    for (let index = 0; index < records.length; index++) {
      if (records[index] >= 0) continue;
      const record = ~records[index];
      const blank = asBuffer(blankFor(record));
      list.append(bytes, from, (from = starts[record]));
      for (list.append(blank); records[index + 1] === ~record; index++) list.append(blank);
    }
    list.append(bytes, from, isLast ? bytes.length : starts[end]);
    return list.bytes();
  }
}
