/** Values on their way from one producer to one consumer, each of which can wait for the other. */
export class Queue<T> {
  /** Set when nothing more will be pushed. */
  ending: { readonly failed: boolean; readonly error?: unknown } | undefined;
  private items: (T | undefined)[] = [];
  private start = 0;
  private closed = false;
  /** A queue is never full and empty at once, so at most one side waits. */
  private wake: (() => void) | undefined;

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.items.length - this.start;
  }

  get full(): boolean {
    return this.size >= this.capacity;
  }

  get first(): T {
    return this.items[this.start] as T;
  }

  push(item: T): void {
    this.items.push(item);
    this.notify();
  }

  shift(): T {
    const item = this.first;
    this.items[this.start++] = undefined;
    if (this.start >= this.size) {
      this.items = this.items.slice(this.start);
      this.start = 0;
    }
    this.notify();
    return item;
  }

  end(): void {
    this.ending ??= { failed: false };
    this.notify();
  }

  /** The consumer gets the error after the values that came before it. */
  fail(error: unknown): void {
    this.ending ??= { failed: true, error };
    this.notify();
  }

  /** Ends or fails as the producer does. */
  follow(producer: Promise<void>): void {
    producer.then(
      () => this.end(),
      (error) => this.fail(error),
    );
  }

  /** Makes whoever waits, now or later, throw. */
  close(): void {
    this.closed = true;
    this.notify();
  }

  async waitForRoom(): Promise<void> {
    while (this.full) await this.change();
  }

  /** Whether there is a value to take. False at the end. */
  async waitForValue(): Promise<boolean> {
    while (this.size === 0 && !this.ending) await this.change();
    if (this.size === 0 && this.ending?.failed) throw this.ending.error;
    return this.size > 0;
  }

  private change(): Promise<void> {
    if (this.closed) throw new Error("The queue is closed.");
    return new Promise((resolve) => (this.wake = resolve));
  }

  private notify(): void {
    this.wake?.();
    this.wake = undefined;
  }
}
