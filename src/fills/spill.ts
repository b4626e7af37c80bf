/** Data that waits outside memory. Either `take` or `discard` is called, once. */
export interface SpillHandle<T> {
  /** Its typed arrays lie in `room`, if they fit. */
  take(room?: Uint8Array): T;
  /** The same, but the data stays. */
  read(room?: Uint8Array): T;
  discard(): void;
}

/** Where fills put what does not fit in memory. The engine supplies it, since this layer does no I/O. */
export interface Spill {
  /** How many bytes of waiting records one pass may keep in memory. */
  readonly budget: number;
  /** The data must survive a structured clone. */
  put<T>(data: T): SpillHandle<T>;
}
