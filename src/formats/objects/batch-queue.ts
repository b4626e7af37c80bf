import type { CellBatch } from "../../fills/batch/cell-batch.js";

/** Hands settled batches on in order, and makes each only when its turn has come, since a gap may be long. */
export class BatchQueue {
  /** Those that had to be made early, from `next` on, and then those that are still to be made. */
  private made: CellBatch[] = [];
  private next = 0;
  private rest: Iterator<CellBatch> | undefined;
  private isDelivering = false;

  /** Before a batch that is still to be made, it stops if the consumer `isFull`. */
  constructor(
    private readonly finish: (batch: CellBatch) => void,
    private readonly isFull: (() => boolean) | undefined,
  ) {}

  /** Must come before the operators get another batch, as they do when a subscriber pushes a record from inside `emit`. */
  makeAll(): void {
    for (let batch; (batch = this.makeNext());) this.made.push(batch);
  }

  add(batches: Iterable<CellBatch>): void {
    if (Array.isArray(batches)) for (const batch of batches as CellBatch[]) this.made.push(batch);
    else this.rest = batches[Symbol.iterator]();
    this.deliver();
  }

  /** Whether it has stopped for a consumer that is full. */
  get isPaused(): boolean {
    return this.rest !== undefined && !this.isDelivering;
  }

  deliver(): void {
    if (this.isDelivering) return;
    this.isDelivering = true;
    try {
      for (let batch; (batch = this.take());) this.finish(batch);
    } catch (error) {
      this.rest = undefined;
      throw error;
    } finally {
      // Setting the length would free the array's memory.
      while (this.made.length > 0) this.made.pop();
      this.next = 0;
      this.isDelivering = false;
    }
  }

  clear(): void {
    this.made = [];
    this.rest = undefined;
  }

  private take(): CellBatch | undefined {
    if (this.next < this.made.length) return this.made[this.next++];
    return this.rest && !this.isFull?.() ? this.makeNext() : undefined;
  }

  private makeNext(): CellBatch | undefined {
    const result = this.rest?.next();
    if (result?.done !== false) return (this.rest = undefined);
    return result.value;
  }
}
