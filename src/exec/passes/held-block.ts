import type { BatchOrigin } from "../../fills/batch/cell-batch.js";
import type { Spill, SpillHandle } from "../../fills/spill.js";
import type { Block } from "../../formats/format.js";
import { copyBytes } from "../../kernel/byte-list.js";
import { BlockAllocator, BufferPool, type LeasedBlock } from "../threads/buffer-pool.js";

/** A block between its reading and its writing. If it must wait long, it does so on disk, as raw bytes. */
export class HeldBlock implements BatchOrigin {
  private spilled?: SpillHandle<Pick<Block, "bytes" | "data">>;

  constructor(
    private leased: LeasedBlock | undefined,
    private readonly buffers: BufferPool,
    private readonly blockSize: number,
  ) {}

  /** Its memory may have been touched to the end by earlier blocks, however few bytes it has. */
  get size(): number {
    return this.leased ? Math.max(this.blockSize, this.leased.block.bytes.length) * 2 : 0;
  }

  spill(spill: Spill): void {
    if (!this.leased) return;
    const { bytes, data } = this.leased.block;
    const spilled = spill.put({ bytes, data });
    this.free();
    this.spilled = spilled;
  }

  /** The block, back in memory if need be. */
  get(): LeasedBlock["block"] {
    if (this.spilled) {
      const { bytes, data } = this.spilled.take();
      const allocator = new BlockAllocator(this.buffers, this.blockSize);
      const memory = allocator.allocate(Math.max(this.blockSize, bytes.length)).subarray(0, bytes.length);
      copyBytes(bytes, memory);
      this.leased = allocator.claim({ bytes: memory, data });
      this.spilled = undefined;
    }
    return (this.leased as LeasedBlock).block;
  }

  free(): void {
    this.leased?.free();
    this.spilled?.discard();
    this.leased = this.spilled = undefined;
  }
}
