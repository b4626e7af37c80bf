import type { BatchOrigin } from "../../fills/batch/cell-batch.js";
import type { Spill, SpillHandle } from "../../fills/spill.js";
import type { Block } from "../../formats/format.js";
import { copyBytes } from "../../kernel/byte-list.js";
import { BlockAllocator, BufferPool, type LeasedBlock } from "../threads/buffer-pool.js";

/** A block between its reading and its writing. If it must wait long, it does so on disk, as raw bytes. */
export class HeldBlock implements BatchOrigin {
  private spilled?: {
    readonly handle: SpillHandle<Pick<Block, "bytes" | "data">>;
    readonly length: number;
    readonly hasData: boolean;
  };
  private stage = 0;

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
    const handle = spill.put({ bytes, data });
    this.free();
    this.spilled = { handle, length: bytes.length, hasData: data !== undefined };
  }

  restore(): Uint8Array | undefined {
    return this.forStage(this.stage).cellRoom;
  }

  copy(): HeldBlock {
    const { bytes, data } = this.get();
    const { block, free } = this.lease(bytes.length);
    copyBytes(bytes, block.bytes);
    const copy = new HeldBlock({ block: { ...block, data }, free }, this.buffers, this.blockSize);
    copy.stage = this.stage;
    return copy;
  }

  /** A loop reads the batch of the stage before while it makes its own, so stages take turns at two halves of the room. */
  forStage(stage: number): LeasedBlock["block"] {
    const { cellRoom, ...block } = this.get();
    const half = (cellRoom?.length ?? 0) / 2;
    const start = ((this.stage = stage) % 2) * half;
    return { ...block, cellRoom: cellRoom?.subarray(start, start + half) };
  }

  /** The block, back in memory if need be. */
  private get(): LeasedBlock["block"] {
    if (this.spilled) {
      const { handle, length, hasData } = this.spilled;
      const { block, free } = this.lease(length);
      // The room is about to be written, so it serves only for what is copied out of it at once.
      const { bytes, data } = handle.take(hasData ? undefined : block.room);
      copyBytes(bytes, block.bytes);
      this.leased = { block: { ...block, data }, free };
      this.spilled = undefined;
    }
    return (this.leased as LeasedBlock).block;
  }

  private lease(length: number): LeasedBlock {
    const allocator = new BlockAllocator(this.buffers, this.blockSize);
    return allocator.claim({
      bytes: allocator.allocate(Math.max(this.blockSize, length)).subarray(0, length),
    });
  }

  free(): void {
    this.leased?.free();
    this.spilled?.handle.discard();
    this.leased = this.spilled = undefined;
  }
}
